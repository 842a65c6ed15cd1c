// Rough measures of a mesh's elements, from the doubles.
import { copyPoint, tetrahedronVolume, triangleArea, triangleCentre } from '../../kernel/vectors.js';
import { otherSlot } from './faces.js';
import type { TetMesh } from './tet-mesh.js';

export function volumeOf({ positions, corners: c }: TetMesh, tet: number): number {
  return Math.max(0, tetrahedronVolume(positions, c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3]));
}

export function areaOf({ positions, corners: c }: TetMesh, slot: number): number {
  return triangleArea(positions, c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]);
}

export function totalAreaOf(mesh: TetMesh, tet: number): number {
  return areaOf(mesh, 4 * tet) + areaOf(mesh, 4 * tet + 1) + areaOf(mesh, 4 * tet + 2) + areaOf(mesh, 4 * tet + 3);
}

export function centreOf(
  { positions: p, corners: c }: Pick<TetMesh, 'positions' | 'corners'>,
  tet: number,
  out: Float64Array,
): void {
  const at = 4 * tet;
  for (let k = 0; k < 3; k++)
    out[k] = (p[3 * c[at] + k] + p[3 * c[at + 1] + k] + p[3 * c[at + 2] + k] + p[3 * c[at + 3] + k]) / 4;
}

export function faceCentreOf(mesh: TetMesh, slot: number, out: Float64Array): void {
  triangleCentre(mesh.positions, mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2), out);
}

/** The nine coordinates of a face's corners. */
export function copyFace(mesh: TetMesh, slot: number, out: Float64Array): void {
  for (let k = 0; k < 3; k++) copyPoint(mesh.positions, mesh.faceVertex(slot, k), out, k);
}
