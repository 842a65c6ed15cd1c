import { squaredDistance, triangleArea } from '../../kernel/vectors.js';

/** At the working scale. Points this near a line are off it only by the rounding of doubles, as in sin(pi) = 1e-16. */
const LEAST_HEIGHT = 1e-12;

/** Over the longest side. */
export function heightOf(p: Float64Array, a: number, b: number, c: number): number {
  const longest = Math.max(squaredDistance(p, a, b), squaredDistance(p, b, c), squaredDistance(p, c, a));
  return (2 * triangleArea(p, a, b, c)) / Math.sqrt(longest);
}

/** Whether a triangle has no area, or next to none. The height is far more exact than the limit, so none is missed. */
export function isDegenerate(positions: Float64Array, corners: Int32Array, t: number): boolean {
  return !(heightOf(positions, corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]) > LEAST_HEIGHT);
}
