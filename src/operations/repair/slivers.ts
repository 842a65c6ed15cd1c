import { squaredDistance, triangleArea } from '../../../kernel/vectors.js';

/** A triangle with less area than this share of its longest side squared is a sliver. */
const SLIVER_SHARE = 0.005;

/**
 * Starts each triangle at its widest angle, where a reader that works out its normal in 32 bits loses least. Of those
 * that are `spared`, only slivers are turned so.
 */
export function startAtWidest(p: Float64Array, c: Int32Array, isSpared?: (triangle: number) => boolean): void {
  for (let at = 0; at < c.length; at += 3) {
    const a = c[at];
    const b = c[at + 1];
    const d = c[at + 2];
    const longest = Math.max(squaredDistance(p, a, b), squaredDistance(p, b, d), squaredDistance(p, d, a));
    if (isSpared?.(at / 3) && triangleArea(p, a, b, d) > SLIVER_SHARE * longest) continue;
    if (longest === squaredDistance(p, d, a)) c.set([b, d, a], at);
    else if (longest === squaredDistance(p, a, b)) c.set([d, a, b], at);
  }
}
