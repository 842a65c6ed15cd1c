import { squaredDistance } from '../../../kernel/vectors.js';

/** Starts each triangle at its widest angle, where a reader that works out its normal in 32 bits loses least. */
export function startAtWidest(p: Float64Array, c: Int32Array): void {
  for (let at = 0; at < c.length; at += 3) {
    const a = c[at];
    const b = c[at + 1];
    const d = c[at + 2];
    const longest = Math.max(squaredDistance(p, a, b), squaredDistance(p, b, d), squaredDistance(p, d, a));
    if (longest === squaredDistance(p, d, a)) c.set([b, d, a], at);
    else if (longest === squaredDistance(p, a, b)) c.set([d, a, b], at);
  }
}
