// Exact predicates on points whose coordinates are doubles. They hold while no product of five coordinate
// differences under- or overflows, which is why input is scaled to a size near one.
import { insphere, orient2d, orient3d } from 'robust-predicates';
import { tetrahedronVolume } from './vectors.js';

/** Half the spacing of doubles at one: the relative error of one rounding. */
export const ROUNDING = 2 ** -53;

/** 1 if a, b, c run anticlockwise seen from d (a right-handed tetrahedron), -1 if clockwise, 0 if coplanar. */
export function orient(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  const wx = p[3 * d] - p[3 * a];
  const wy = p[3 * d + 1] - p[3 * a + 1];
  const wz = p[3 * d + 2] - p[3 * a + 2];
  const determinant = wx * (uy * vz - uz * vy) + wy * (uz * vx - ux * vz) + wz * (ux * vy - uy * vx);
  const permanent =
    Math.abs(wx) * (Math.abs(uy * vz) + Math.abs(uz * vy)) +
    Math.abs(wy) * (Math.abs(uz * vx) + Math.abs(ux * vz)) +
    Math.abs(wz) * (Math.abs(ux * vy) + Math.abs(uy * vx));
  if (Math.abs(determinant) > 8 * ROUNDING * permanent) return determinant > 0 ? 1 : -1;
  return permanent === 0 || d === a || d === b || d === c ? 0 : orientAdaptively(p, 3 * a, 3 * b, 3 * c, 3 * d);
}

function orientAdaptively(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  const value = orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2]);
  return value < 0 ? 1 : value > 0 ? -1 : 0;
}

/** As `orient` for any points that these are the doubles of, to a unit in the last place; 0 where that is not sure. */
export function orientRounded(p: Float64Array, a: number, b: number, c: number, d: number): number {
  let size = 0;
  let reach = 0;
  for (let k = 0; k < 3; k++) {
    const own = p[3 * a + k];
    size = Math.max(size, Math.abs(own));
    reach = Math.max(reach, Math.abs(p[3 * b + k] - own), Math.abs(p[3 * c + k] - own), Math.abs(p[3 * d + k] - own));
  }
  const shift = 8 * ROUNDING * (size + reach);
  const volume = tetrahedronVolume(p, a, b, c, d);
  return Math.abs(volume) > 4 * shift * (reach + shift) ** 2 ? Math.sign(volume) : 0;
}

export function collinear(p: Float64Array, a: number, b: number, c: number): boolean {
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    if (orient2d(p[3 * a + i], p[3 * a + j], p[3 * b + i], p[3 * b + j], p[3 * c + i], p[3 * c + j]) !== 0)
      return false;
  }
  return true;
}

/** 1 if e lies inside the sphere through the right-handed tetrahedron abcd, -1 if outside, 0 if on it. */
export function inSphere(p: Float64Array, a: number, b: number, c: number, d: number, e: number): number {
  const ex = p[3 * e];
  const ey = p[3 * e + 1];
  const ez = p[3 * e + 2];
  const ax = p[3 * a] - ex;
  const ay = p[3 * a + 1] - ey;
  const az = p[3 * a + 2] - ez;
  const bx = p[3 * b] - ex;
  const by = p[3 * b + 1] - ey;
  const bz = p[3 * b + 2] - ez;
  const cx = p[3 * c] - ex;
  const cy = p[3 * c + 1] - ey;
  const cz = p[3 * c + 2] - ez;
  const dx = p[3 * d] - ex;
  const dy = p[3 * d + 1] - ey;
  const dz = p[3 * d + 2] - ez;
  const ab = ax * by - bx * ay;
  const bc = bx * cy - cx * by;
  const cd = cx * dy - dx * cy;
  const da = dx * ay - ax * dy;
  const ac = ax * cy - cx * ay;
  const bd = bx * dy - dx * by;
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const cc = cx * cx + cy * cy + cz * cz;
  const dd = dx * dx + dy * dy + dz * dz;
  const determinant =
    cc * (dz * ab + az * bd + bz * da) -
    dd * (az * bc - bz * ac + cz * ab) +
    (aa * (bz * cd - cz * bd + dz * bc) - bb * (cz * da + dz * ac + az * cd));
  // The permanent is at most 6 |a||b||c||d| (|a| + |b| + |c| + |d|), and the error 17 roundings of that.
  const bound = (256 * ROUNDING) ** 2 * aa * bb * cc * dd * (aa + bb + cc + dd);
  if (bound > 0 && determinant * determinant > bound) return determinant > 0 ? 1 : -1;
  return inSphereAdaptively(p, 3 * a, 3 * b, 3 * c, 3 * d, 3 * e);
}

function inSphereAdaptively(p: Float64Array, a: number, b: number, c: number, d: number, e: number): number {
  // prettier-ignore
  const value = insphere(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2], p[e], p[e + 1], p[e + 2]);
  return value > 0 ? 1 : value < 0 ? -1 : 0;
}

/**
 * Decides whether e is inside the sphere of the right-handed abcd when it lies exactly on it, as if each point were
 * lifted off the paraboloid by an amount that is vanishingly small, and vastly larger for a higher index. Lifting e
 * puts it outside; lifting a corner puts e inside if e's barycentric weight for that corner is positive.
 */
export function breakSphereTie(p: Float64Array, a: number, b: number, c: number, d: number, e: number): boolean {
  for (let limit = Infinity; ;) {
    const top = Math.max(a < limit ? a : -1, b < limit ? b : -1, c < limit ? c : -1, d < limit ? d : -1, e);
    if (top === e) return false;
    const weight = orient(p, top === a ? e : a, top === b ? e : b, top === c ? e : c, top === d ? e : d);
    if (weight !== 0) return weight > 0;
    limit = top;
  }
}
