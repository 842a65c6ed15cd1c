// Which way a vertex must go to get away from all the planes around it: the axis of the cone that encloses their normals.
import { planeThrough } from '../../../kernel/homogeneous.js';
import { quotient } from '../../../kernel/rational.js';
import { dot, normalise, triangleNormal } from '../../../kernel/vectors.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { otherSlot } from '../../mesh/faces.js';

/** A normal counts as outside a cone only if it is so by more than rounding. */
const SLACK = 1e-14;

/** The plane of the face opposite a vertex: its unit normal toward the vertex, and how far away that is. */
export interface Wall {
  normal: Float64Array;
  distance: number;
}

/** From exact coordinates, since a face may be too small for doubles to tell which way it looks. */
export function wallOpposite(mesh: TetMesh, slot: number): Wall {
  const { corners, positions } = mesh;
  const [a, b, c] = [1, 3, 2].map((k) => mesh.exactVertex(corners[otherSlot(slot, k)]));
  const exact = planeThrough(a, b, c).slice(0, 3);
  const size = exact.reduce((sum, x) => sum + (x < 0n ? -x : x), 0n);
  const normal = Float64Array.from(exact, (x) => quotient(x, size));
  normalise(normal);
  const offset = normal.map(
    (_, k) => positions[3 * corners[slot] + k] - positions[3 * corners[otherSlot(slot, 1)] + k],
  );
  return { normal, distance: dot(normal, offset) };
}

/**
 * The unit vector that leads away fastest from all of some planes: the axis of the narrowest cone around their unit
 * normals, which at most three of them fix. It means nothing unless they all lie in a half-space.
 */
export function awayFromAll(normals: Float64Array[]): Float64Array {
  const enclose = (count: number, onRim: Float64Array[]): Cone => {
    let cone = coneThrough(onRim);
    for (let i = 0; i < count && onRim.length < 3; i++)
      if (dot(cone.axis, normals[i]) < cone.cosine - SLACK) cone = enclose(i, [...onRim, normals[i]]);
    return cone;
  };
  return enclose(normals.length, []).axis;
}

interface Cone {
  axis: Float64Array;
  cosine: number;
}

function coneThrough(rim: Float64Array[]): Cone {
  const axis = new Float64Array(3);
  if (rim.length === 0) return { axis, cosine: 1 };
  if (rim.length === 3) triangleNormal(Float64Array.of(...rim[0], ...rim[1], ...rim[2]), 0, 1, 2, axis);
  else for (const normal of rim) for (let k = 0; k < 3; k++) axis[k] += normal[k];
  if (dot(axis, rim[0]) < 0) for (let k = 0; k < 3; k++) axis[k] = -axis[k];
  normalise(axis);
  return { axis, cosine: dot(axis, rim[0]) };
}
