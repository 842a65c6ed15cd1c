// The sizes of an existing mesh's own elements, at the working scale.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { otherSlot } from '../../mesh/faces.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { CheckedMesh } from './checked-mesh.js';

/** The mean length of the edges at each vertex, each counted once for each of its elements; zero if it has none. */
export function localSizes({ scaled, tetrahedra }: CheckedMesh): Float64Array {
  const sums = new Float64Array(scaled.length / 3);
  const counts = new Int32Array(sums.length);
  for (let slot = 0; slot < tetrahedra.length; slot++) {
    const vertex = tetrahedra[slot];
    for (let k = 1; k < 4; k++)
      sums[vertex] += Math.sqrt(squaredDistance(scaled, vertex, tetrahedra[otherSlot(slot, k)]));
    counts[vertex] += 3;
  }
  return sums.map((sum, vertex) => sum / (counts[vertex] || 1));
}

/** The size at the nearest vertex that has one. */
export function nearestSize({ scaled }: CheckedMesh, sizes: Float64Array): SizeField {
  const vertices = new Int32Array(sizes.length).map((_, i) => i).filter((vertex) => sizes[vertex] > 0);
  const tree = new TriangleTree(
    scaled,
    new Int32Array(3 * vertices.length).map((_, i) => vertices[(i / 3) | 0]),
  );
  let hint = -1;
  return (point) => sizes[vertices[(hint = tree.nearest(point, hint))]];
}

/** Lowers sizes until none exceeds a neighbour's by more than `slope` times the distance between them. */
export function limitGrowth({ scaled, tetrahedra }: CheckedMesh, sizes: Float64Array, slope: number): void {
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (let slot = 0; slot < tetrahedra.length; slot++)
      for (let k = 1; k < 4; k++) {
        const vertex = tetrahedra[slot];
        const other = tetrahedra[otherSlot(slot, k)];
        const most = sizes[other] + slope * Math.sqrt(squaredDistance(scaled, vertex, other));
        // Gains of under a hundredth would only add rounds.
        hasChanged ||= most < 0.99 * sizes[vertex];
        sizes[vertex] = Math.min(sizes[vertex], most);
      }
  }
}
