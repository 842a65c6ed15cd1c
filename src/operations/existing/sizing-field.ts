import { TetsmithError } from '../../base/errors.js';
import { Sizer } from '../../features/sizing/sizer.js';
import { faceSlot, tetOf } from '../../mesh/faces.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { Sizing } from '../../options/sizing-options.js';
import { requestOf } from '../request.js';
import type { CheckedMesh } from './checked-mesh.js';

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
