import { CREASE, SMOOTH } from '../../../envelope/creases.js';
import { interpolate } from '../../../kernel/vectors.js';
import { NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot } from '../../mesh/faces.js';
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
  const { mesh, trial } = editor;
  const { a, b, tets, vertices, places } = ring;
  if (editor.pinned[a] && editor.pinned[b]) return -1;
  interpolate(mesh.positions, a, b, t, point);
  editor.tryAt(point);
  // Where the ends' targets were cut for the sake of quality, the new vertex shares that.
  const size = (editor.sizes[trial] = Math.min(constraints.sizeAt(point), (editor.sizes[a] + editor.sizes[b]) / 2));
  for (let i = 0; clearance > 0 && places.length === 0 && i < tets.length; i++)
    if (editor.squaredLength(trial, vertices.items[i]) < (clearance * size) ** 2) return -1;
  const middle = mesh.vertexCount;
  if (planSplit(editor, [a, b], tets.view(), middle, limit, trial) === Infinity) return -1;
  editor.addVertex(point, size, ring.isCrease() ? CREASE : SMOOTH);
  editor.commit();
  return middle;
}

/**
 * Describes to the editor the split of a face or an edge by a vertex that is not yet in use, and need not lie on it
 * exactly; `tets` are all those on it. Returns the worst cost that it would make, or infinity if that inverts an element
 * or reaches `limit` in the solid. Otherwise the change may be committed. Costs are taken at the vertex `standIn`.
 */
export function planSplit(
  editor: Editor,
  simplex: number[],
  tets: ArrayLike<number>,
  added: number,
  limit: number = Infinity,
  standIn: number = added,
): number {
  const { mesh } = editor;
  let worst = 0;
  editor.begin();
  for (let i = 0; i < tets.length; i++) {
    editor.remove(tets[i]);
    for (let j = 0; j < simplex.length; j++) {
      const slot = mesh.slotOf(tets[i], simplex[j]);
      const cost = editor.costWith(slot, standIn, Infinity);
      if (!(cost < (mesh.regions[tets[i]] === OUTSIDE ? Infinity : limit))) return Infinity;
      editor.addWith(slot, added, cost);
      worst = Math.max(worst, cost);
      // The faces of the surface that hold the simplex are split with it.
      for (let k = 1; k < 4; k++) {
        const source = mesh.sources[otherSlot(slot, k)];
        if (source === NO_SOURCE || simplex.includes(mesh.corners[otherSlot(slot, k)])) continue;
        editor.tag(
          added,
          mesh.corners[otherSlot(slot, (k % 3) + 1)],
          mesh.corners[otherSlot(slot, ((k + 1) % 3) + 1)],
          source,
        );
      }
    }
  }
  return worst;
}
