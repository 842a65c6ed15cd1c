// Size fields for an existing mesh, at the working scale.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { faceSlot, otherSlot, tetOf } from '../../mesh/faces.js';
import { requestOf } from '../request.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { Sizing } from '../../options/sizing-options.js';
import { Sizer } from '../../features/sizing/sizer.js';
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

/** The lengths that a sizing asks for. Its parts are the mesh's regions, and `edgeLength` is what they grow back to. */
export function sizingField(mesh: CheckedMesh, sizing: Sizing, edgeLength: number, maxElements: number): SizeField {
  const { positions, tetrahedra, slots, neighbours, regions, tags, frame } = mesh;
  if (sizing.metric)
    throw new TetsmithError('bad-option', 'sizing has a metric, which bisection cannot follow; use adapt');
  // Each region gets a closed surface of its own. The two sides of an inner face cancel in the whole.
  const faces = [...slots.keys(), ...[...slots.keys()].slice(mesh.outerCount)];
  const sides = faces.map((face, i) => (i < slots.length ? slots[face] : neighbours[slots[face]]));
  const surface = {
    positions,
    triangles: sides.flatMap((slot) => [0, 1, 2].map((k) => tetrahedra[faceSlot(slot, k)])),
    parts: { ids: sides.map((slot) => regions.ids[tetOf(slot)]), names: regions.names },
    tags: { ids: faces.map((face) => tags.ids[face]), names: tags.names },
  };
  const request = requestOf(surface, { edgeLength: edgeLength / frame.scale, inside: 'winding', maxElements });
  const work = new Sizer(request, { sizing }).jobFor(edgeLength);
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value.sizes.sizeAt;
}
