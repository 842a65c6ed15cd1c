import { selectAppearance } from '../../base/appearance.js';
import type { Point, Surface } from '../../base/types.js';

/** A change of place. Scaling comes first, then rotation, then translation; or a `matrix` stands for them all. */
export interface Transform {
  scale?: number | Point;
  /** Degrees about x, then y, then z; or about one axis through the origin. Anticlockwise seen from the axis's tip. */
  rotate?: Point | { axis: Point; angle: number };
  translate?: Point;
  /** Three rows of four numbers, in one list, which act on the column (x, y, z, 1). A fourth row must be 0, 0, 0, 1. */
  matrix?: number[];
}

/** Three rows of four. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** The matrix that applies `first` and then `second`. */
export function multiply(second: Matrix, first: Matrix): Matrix {
  return second.map((own, i) => {
    const [row, column] = [i & ~3, i & 3];
    const product =
      second[row] * first[column] + second[row + 1] * first[4 + column] + second[row + 2] * first[8 + column];
    return column === 3 ? product + own : product;
  });
}

export function determinant(m: Matrix): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
}

export function matrixOf({ scale = 1, rotate = [0, 0, 0], translate = [0, 0, 0], matrix }: Transform): Matrix {
  if (matrix) return matrix.slice(0, 12);
  const scaling = IDENTITY.map((x, i) => x * (typeof scale === 'number' ? scale : scale[i >> 2]));
  const turns = Array.isArray(rotate)
    ? rotate.map((angle, k) => rotation(IDENTITY.slice(4 * k, 4 * k + 3), angle))
    : [rotation(rotate.axis, rotate.angle)];
  const turned = turns.reduce((all, turn) => multiply(turn, all), scaling);
  return turned.map((x, i) => ((i & 3) === 3 ? translate[i >> 2] : x));
}

/** Rodrigues' formula. Quarter turns are exact, so that faces which should coincide still do. */
function rotation(axis: readonly number[], degrees: number): Matrix {
  const [x, y, z] = axis.map((component) => component / Math.hypot(...axis));
  const exact = degrees % 90 === 0 ? Math.round : Number;
  const [c, s] = [Math.cos, Math.sin].map((f) => exact(f(((degrees % 360) * Math.PI) / 180)));
  const t = 1 - c;
  // prettier-ignore
  return [
    t * x * x + c, t * x * y - s * z, t * x * z + s * y, 0,
    t * x * y + s * z, t * y * y + c, t * y * z - s * x, 0,
    t * x * z - s * y, t * y * z + s * x, t * z * z + c, 0,
  ];
}

/** A mirrored surface has its triangles turned, so that they still face the way they did. */
export function transformed(surface: Surface, m: Matrix): Surface {
  const { positions: p, triangles: t } = surface;
  const positions = p.map((_, i) => {
    const [at, row] = [i - (i % 3), 4 * (i % 3)];
    return m[row] * p[at] + m[row + 1] * p[at + 1] + m[row + 2] * p[at + 2] + m[row + 3];
  });
  if (determinant(m) > 0) return { ...surface, positions };
  const all = new Uint32Array(t.length / 3).map((_, i) => i);
  const appearance = surface.appearance && selectAppearance(surface.appearance, all, [2, 1, 0]);
  return {
    ...surface,
    positions,
    triangles: t.map((_, i) => t[i + 2 - 2 * (i % 3)]),
    ...(appearance && { appearance }),
  };
}
