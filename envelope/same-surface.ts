// Many changes only draw other triangles on the same flat faces. What held for the old ones then holds for the new.
import { dot, normalise, squaredDistance, triangleNormal } from '../kernel/vectors.js';
import type { FaceList } from './face-list.js';

/** At the working scale, a point this near a plane lies in it. A million such steps stay within the envelope's margin. */
const IN_PLANE = 1e-13;
/** Two planes whose normals have a smaller cosine are the sides of something with no thickness. */
const OPPOSED = -0.99;

const normals = [new Float64Array(3), new Float64Array(3)];
const origins = [new Float64Array(3), new Float64Array(3)];
const normal = new Float64Array(3);

/**
 * Whether a fan covers the same points with another apex, which is the first corner of each face. It does if it is closed,
 * all faces lie in two planes, and those in one plane face one way, since the two sets together then enclose nothing and neither folds over itself.
 */
export function isSameSurface(before: FaceList, after: FaceList): boolean {
  let planes = 0;
  for (let face = 0; face < before.count; face++) {
    if (liesInPlanes(before.coordinates, face, planes) || !findNormal(before.coordinates, face)) continue;
    if (planes === 2 || (planes === 1 && dot(normal, normals[0]) < OPPOSED)) return false;
    for (let k = 0; k < 3; k++) {
      normals[planes][k] = normal[k];
      origins[planes][k] = before.coordinates[9 * face + k];
    }
    // The new apex must be in both planes, and mostly it is not.
    if (!isInPlane(after.coordinates, 0, planes++)) return false;
  }
  for (let face = 0; face < before.count; face++) if (!liesInPlanes(before.coordinates, face, planes)) return false;
  for (let face = 0; face < after.count; face++) if (!liesInPlanes(after.coordinates, face, planes)) return false;
  return isClosed(before);
}

/** Whether as many faces of a fan start at each neighbour as end there. */
function isClosed({ coordinates: c, count }: FaceList): boolean {
  for (let end = 2; end < 3 * count; end += 3) {
    let balance = 0;
    for (let start = 1; start < 3 * count; start += 3)
      balance += +(squaredDistance(c, end, start) === 0) - +(squaredDistance(c, end, start + 1) === 0);
    if (balance !== 0) return false;
  }
  return true;
}

/** Sets `normal`, and returns whether the face is wide enough to have one. */
function findNormal(c: Float64Array, face: number): boolean {
  const a = 3 * face;
  triangleNormal(c, a, a + 1, a + 2, normal);
  const twiceArea = normalise(normal);
  return twiceArea * twiceArea > IN_PLANE * IN_PLANE * (squaredDistance(c, a, a + 1) + squaredDistance(c, a, a + 2));
}

function liesInPlanes(c: Float64Array, face: number, planes: number): boolean {
  for (let plane = 0; plane < planes; plane++)
    if (isInPlane(c, 9 * face, plane) && isInPlane(c, 9 * face + 3, plane) && isInPlane(c, 9 * face + 6, plane))
      return !findNormal(c, face) || dot(normal, normals[plane]) > 0;
  return false;
}

function isInPlane(c: Float64Array, at: number, plane: number): boolean {
  const n = normals[plane];
  const o = origins[plane];
  return Math.abs(n[0] * (c[at] - o[0]) + n[1] * (c[at + 1] - o[1]) + n[2] * (c[at + 2] - o[2])) <= IN_PLANE;
}
