import { CREASE, SMOOTH } from '../../../envelope/creases.js';
import { interpolate } from '../../../kernel/vectors.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { Constraints } from './constraints.js';
import type { Editor } from './editor.js';
import type { Ring } from './ring.js';

const point = new Float64Array(3);

/**
 * Splits a ring's edge at the share `t` of the way from a to b, and returns the new vertex; or -1 if, once rounded, it
 * would leave an element as costly as `limit`, or lie within the share `clearance` of its target length of another.
 * The parts of a face in the envelope are in it too.
 */
export function split(
  editor: Editor,
  constraints: Constraints,
  ring: Ring,
  t: number,
  limit: number,
  clearance: number = 0,
): number {
  const { mesh, measure, trial } = editor;
  const { a, b, tets, vertices, places } = ring;
  if (editor.pinned[a] && editor.pinned[b]) return -1;
  interpolate(mesh.positions, a, b, t, point);
  editor.tryAt(point);
  // Where the ends' targets were cut for the sake of quality, the new vertex shares that.
  const size = (editor.sizes[trial] = Math.min(constraints.sizeAt(point), (editor.sizes[a] + editor.sizes[b]) / 2));
  for (let i = 0; clearance > 0 && places.length === 0 && i < tets.length; i++)
    if (editor.squaredLength(trial, vertices.items[i]) < (clearance * size) ** 2) return -1;
  const middle = mesh.vertexCount;
  editor.begin();
  for (let i = 0; i < tets.length; i++) {
    const region = mesh.regions[tets.items[i]];
    const c = vertices.items[i];
    const d = vertices.items[i + 1];
    const first = measure.of(a, trial, c, d, region !== OUTSIDE, Infinity);
    const second = measure.of(trial, b, c, d, region !== OUTSIDE, Infinity);
    if (!(Math.max(first, second) < (region === OUTSIDE ? Infinity : limit))) return -1;
    editor.remove(tets.items[i]);
    editor.add(a, middle, c, d, region, first);
    editor.add(middle, b, c, d, region, second);
  }
  for (let i = 0; i < places.length; i++) {
    editor.tag(a, middle, vertices.items[places.items[i]], ring.sources.items[i]);
    editor.tag(middle, b, vertices.items[places.items[i]], ring.sources.items[i]);
  }
  editor.addVertex(point, size, ring.isCrease() ? CREASE : SMOOTH);
  editor.commit();
  return middle;
}
