import { tetOf } from '../../mesh/faces.js';
import { HOLE, NO_SOURCE } from '../../mesh/tet-mesh.js';
import type { Operations } from './operations.js';
import { copyFace } from '../../mesh/geometry.js';

/** Hands tetrahedra over to a region. A face that this bares is marked as closing a hole, unless the envelope holds it. */
export function changeRegion(operations: Operations, tets: Int32Array, region: number): void {
  const { mesh, editor } = operations;
  for (const tet of tets) mesh.regions[tet] = region;
  mesh.stars.clear();
  for (const tet of tets) {
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) mesh.setSource(slot, sourceOfBared(operations, slot));
    editor.costs[tet] = editor.costOf(tet);
    editor.touch(tet);
  }
}

function sourceOfBared({ mesh, constraints }: Operations, slot: number): number {
  if (mesh.regionBeyond(slot) === mesh.regions[tetOf(slot)]) return NO_SOURCE;
  const face = new Float64Array(9);
  copyFace(mesh, slot, face);
  const source = constraints.guard.envelope.contains(face, 0, -1);
  return source >= 0 ? source : HOLE;
}
