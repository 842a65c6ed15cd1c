import { CREASE, SMOOTH } from '../../../envelope/creases.js';
import { interpolate } from '../../../kernel/vectors.js';
import { NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot } from '../../mesh/faces.js';
import type { Constraints } from './constraints.js';
import type { Editor } from './editor.js';
import type { Ring } from './ring.js';

const point = new Float64Array(3);
const quad = new Int32Array(4);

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
  if (planSplit(editor, [a, b], tets.view(), middle, limit, trial, vertices.items) === Infinity) return -1;
  editor.addVertex(point, size, ring.isCrease() ? CREASE : SMOOTH);
  editor.commit();
  return middle;
}

/**
 * Describes to the editor the split of a face or an edge by a vertex that is not yet in use, and need not lie on it
 * exactly; `tets` are all those on it. Returns the worst cost that it would make, or infinity if that inverts an element
 * or reaches `limit` in the solid. Otherwise the change may be committed. Costs are taken at the vertex `standIn`.
 * Where the vertices `around` an edge are given, the parts list their corners as the ring does.
 */
export function planSplit(
  editor: Editor,
  simplex: number[],
  tets: ArrayLike<number>,
  added: number,
  limit: number = Infinity,
  standIn: number = added,
  around?: Int32Array,
): number {
  const { mesh, measure } = editor;
  let worst = 0;
  editor.begin();
  for (let i = 0; i < tets.length; i++) {
    const region = mesh.regions[tets[i]];
    for (let k = 0; k < 4; k++)
      quad[k] = !around ? mesh.corners[4 * tets[i] + k] : k < 2 ? simplex[k] : around[i + k - 2];
    editor.remove(tets[i]);
    for (let k = 3; k >= 0; k--) {
      const replaced = quad[k];
      if (!simplex.includes(replaced)) continue;
      quad[k] = standIn;
      const cost = measure.of(quad[0], quad[1], quad[2], quad[3], region !== OUTSIDE, Infinity);
      if (!(cost < (region === OUTSIDE ? Infinity : limit))) return Infinity;
      worst = Math.max(worst, cost);
      quad[k] = added;
      editor.add(quad[0], quad[1], quad[2], quad[3], region, cost);
      // The faces of the surface that hold the simplex are split with it.
      for (let face = 0; face < 4; face++) {
        if (face === k || simplex.includes(quad[face])) continue;
        const source = mesh.sources[mesh.slotOf(tets[i], quad[face])];
        if (source !== NO_SOURCE)
          editor.tag(quad[otherSlot(face, 1)], quad[otherSlot(face, 2)], quad[otherSlot(face, 3)], source);
      }
      quad[k] = replaced;
    }
  }
  return worst;
}
