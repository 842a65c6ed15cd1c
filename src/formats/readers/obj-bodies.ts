import { IndexTable } from '../../../kernel/index-table.js';
import { triangleArea } from '../../../kernel/vectors.js';
import { distinctNames, selectLabels, UNNAMED_BODY } from '../../base/labels.js';
import type { Labels, Surface } from '../../base/types.js';
import { weld } from '../../mesh/weld.js';

/**
 * Groups may be whole bodies, or patches of one such as an inlet and a wall. A group is a body if no other group goes on
 * from its rim, and that rim is no more than a small hole. Gives a part for each body and one for the rest, or nothing
 * if that tells no triangles apart.
 */
export function bodiesAmong(groups: Labels, surface: Surface): Labels | undefined {
  if (groups.names.length < 2) return undefined;
  const { positions: p, triangles } = weld(surface.positions, surface.triangles);
  const areas = new Float64Array(groups.names.length);
  const edges = new IndexTable(triangles.length / 2);
  /** At the first corner of a group that starts an edge: whether the group has that edge an odd number of times. */
  const isRim = new Uint8Array(triangles.length);
  const endsOf = (corner: number): [low: number, high: number] => {
    const [a, b] = [triangles[corner], triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
    return a < b ? [a, b] : [b, a];
  };
  groups.ids.forEach((group, t) => {
    areas[group] += triangleArea(p, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) isRim[edges.claim(...endsOf(corner), group, corner)] ^= 1;
  });

  const rimLengths = new Float64Array(areas.length);
  const owners = new IndexTable(areas.length);
  isRim.forEach((flag, corner) => {
    if (!flag) return;
    const [a, b] = endsOf(corner);
    const group = groups.ids[Math.floor(corner / 3)];
    rimLengths[group] += Math.hypot(p[3 * a] - p[3 * b], p[3 * a + 1] - p[3 * b + 1], p[3 * a + 2] - p[3 * b + 2]);
    const other = owners.claim(a, b, 0, group);
    if (other !== group && a !== b) rimLengths[group] = rimLengths[other] = Infinity;
  });
  // The square of a disc's rim is 4π times its area, and that of a box without one triangle about twice.
  const isBody = (group: number): boolean => rimLengths[group] ** 2 < Math.PI * areas[group];
  const all = {
    ids: groups.ids.map((group) => (isBody(group) ? group : areas.length)),
    names: [...groups.names, UNNAMED_BODY].map(distinctNames(' ')),
  };
  const parts = selectLabels(all, Uint32Array.from(all.ids.keys()));
  return parts.names.length > 1 ? parts : undefined;
}
