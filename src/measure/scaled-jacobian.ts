import { CORNER_TETRAHEDRA } from '../mesh/cells.js';

/** For each axis of a hexahedron, the sign of each corner. */
// prettier-ignore
const AXIS_SIGNS = [[-1, 1, 1, -1, -1, 1, 1, -1], [-1, -1, 1, 1, -1, -1, 1, 1], [-1, -1, -1, -1, 1, 1, 1, 1]];
const axes = new Float64Array(12);

/** The determinant of the unit vectors from a to b, c and d: 1 at the corner of a box, 0 at a flat one. */
export function cornerJacobian(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  const wx = p[3 * d] - p[3 * a];
  const wy = p[3 * d + 1] - p[3 * a + 1];
  const wz = p[3 * d + 2] - p[3 * a + 2];
  const determinant = (uy * vz - uz * vy) * wx + (uz * vx - ux * vz) * wy + (ux * vy - uy * vx) * wz;
  const squares = (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz) * (wx * wx + wy * wy + wz * wz);
  return determinant / Math.sqrt(squares) || 0;
}

/** The least `cornerJacobian` of a cell, and for a hexahedron that at its centre too. */
export function scaledJacobian(p: Float64Array, shape: 'hexahedron' | 'prism', v: ArrayLike<number>): number {
  let least = 1;
  for (const k of CORNER_TETRAHEDRA[shape])
    least = Math.min(least, cornerJacobian(p, v[k[0]], v[k[1]], v[k[2]], v[k[3]]));
  if (shape === 'prism') return least;
  axes.fill(0);
  for (let axis = 0; axis < 3; axis++)
    for (let corner = 0; corner < 8; corner++)
      for (let k = 0; k < 3; k++) axes[3 * axis + 3 + k] += AXIS_SIGNS[axis][corner] * p[3 * v[corner] + k];
  return Math.min(least, cornerJacobian(axes, 0, 1, 2, 3));
}
