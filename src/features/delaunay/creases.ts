import { turnCosine } from '../../../kernel/vectors.js';
import { CREASE_COSINE } from '../../measure/delaunay.js';
import { faceSlot, tetOf } from '../../mesh/faces.js';
import { NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import type { Operations } from '../../stages/improve/operations.js';
import { type Penalty, cosineAt } from './penalty.js';
import { AS_CREASE, FOR_AREA, UNWATCHED } from './watched-edges.js';

/** An edge is watched if it is this near to needing it, which is far beyond rounding. */
const SLACK = 1e-6;
/** A crease is let go only once it turns by less than 30°, or it could come and go for ever. */
const RELEASE_COSINE = Math.cos(Math.PI / 6);

/** Has the penalty watch the edges of the surface that must not be encroached, among those that have changed `since`. */
export function watchEdges(operations: Operations, penalty: Penalty, since: number): void {
  const { mesh, editor, ring } = operations;
  const { changed } = editor;
  const { watched } = penalty;
  const { corners, sources } = mesh;
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (sources[slot] === NO_SOURCE || mesh.regions[tetOf(slot)] <= OUTSIDE) continue;
    for (let k = 0; k < 3; k++) {
      // In each region the faces on an edge run along it both ways, so one of them will do.
      const from = faceSlot(slot, k);
      const to = faceSlot(slot, (k + 1) % 3);
      const a = corners[from];
      const b = corners[to];
      if (a > b || changed[a] < since || changed[b] < since) continue;
      const reason = watched.reasonFor(a, b);
      if (reason === FOR_AREA || !ring.gather(from, to)) continue;
      const isSharp = turnsBy(operations, reason === AS_CREASE ? RELEASE_COSINE : CREASE_COSINE + SLACK);
      const now = isSharp ? AS_CREASE : lacksArea(operations, penalty) ? FOR_AREA : UNWATCHED;
      if (now === reason) continue;
      watched.set(a, b, now);
      for (let i = 0; i < ring.tets.length; i++) penalty.update(ring.tets.items[i]);
    }
  }
}

/** Whether the faces on the gathered edge turn by more than the angle with this cosine, or are not two. */
function turnsBy({ mesh, ring }: Operations, cosine: number): boolean {
  const { a, b, places, vertices } = ring;
  if (places.length !== 2) return true;
  return turnCosine(mesh.positions, a, b, vertices.items[places.items[0]], vertices.items[places.items[1]]) < cosine;
}

/** Whether the Voronoi face of the gathered edge has next to no area in some region, though no face around it is at fault. */
function lacksArea({ mesh, ring }: Operations, penalty: Penalty): boolean {
  const { a, b, places, vertices, tets } = ring;
  const p = mesh.positions;
  for (let side = 0; side < 2; side++) {
    let area = 0;
    let isEncroached = false;
    const start = places.items[side];
    if (mesh.regions[tets.items[start]] === OUTSIDE) continue;
    for (let i = start; i !== places.items[1 - side]; i = (i + 1) % tets.length)
      for (let k = 0; k < 2; k++) {
        const slot = mesh.slotOf(tets.items[i], vertices.items[i + 1 - k]);
        if (penalty.isShallow(slot)) return false;
        const cosine = cosineAt(p, vertices.items[i + k], a, b);
        const depth = penalty.depthOf(slot);
        isEncroached ||= cosine < 0;
        // In half edges, the circumcentre of the face lies cot from the edge's middle, on a circle of radius 1 / sin.
        area += (cosine / (1 - cosine * cosine)) * (depth / Math.sqrt(1 - depth * depth));
      }
    if (isEncroached && area < SLACK) return true;
  }
  return false;
}
