import { copyPoint } from '../../../kernel/vectors.js';
import { spatialOrder } from '../../mesh/spatial-order.js';
import { TetMesh } from '../../mesh/tet-mesh.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { TETS_A_POINT } from '../delaunay/bowyer-watson.js';
import { insertTogether } from '../delaunay/slabs.js';
import { firstTetrahedron, roundsOf, startFrom } from '../delaunay/delaunay.js';
import { ROOM, inStandardOrder } from '../delaunay/standard-order.js';

/**
 * The Delaunay mesh of distinct points, of which the eight from `firstOfBox` on are the corners of a box around the
 * rest. Its tetrahedra are in spatial order, and the same to the bit on any number of threads.
 */
export function* backgroundMesh(
  positions: Float64Array,
  firstOfBox: number,
  pool: WorkerPool,
): Generator<unknown, TetMesh> {
  // Points that are near in space are near in memory while the work is done.
  const order = spatialOrder(positions);
  const sorted = pool.allocate(Float64Array, positions.length);
  const box: number[] = [];
  const others = new Int32Array(order.length - 8);
  for (let i = 0; i < order.length; i++) {
    copyPoint(positions, order[i], sorted, i);
    if (order[i] >= firstOfBox && order[i] < firstOfBox + 8) box.push(i);
    else others[i - box.length] = i;
  }
  const first = firstTetrahedron(sorted, Int32Array.from(box))!;
  const builder = startFrom(first, sorted, undefined, ROOM * TETS_A_POINT * order.length, pool.size > 1);
  for (const corner of box) if (!first.includes(corner)) builder.insert(corner);
  for (const round of roundsOf(others)) yield* insertTogether(builder, round, pool);
  const { room, count } = yield* inStandardOrder(builder, order, pool);
  return TetMesh.within(room, count, positions);
}
