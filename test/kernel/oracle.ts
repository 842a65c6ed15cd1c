// Exact geometry in big.js decimals, which share nothing with the kernel. Only sums and products are used.
import Big from 'big.js';
import fc from 'fast-check';
import { big } from '../../scripts/judge/geometry.js';

export type Vector = Big[];

export { big };
export const pointOf = (p: ArrayLike<number>, i: number) => [0, 1, 2].map((k) => big(p[3 * i + k]));
export const minus = (u: Vector, v: Vector) => u.map((x, k) => x.minus(v[k]));
export const dot = (u: Vector, v: Vector) => u.reduce((sum, x, k) => sum.plus(x.times(v[k])), new Big(0));
export const cross = (u: Vector, v: Vector) =>
  [0, 1, 2].map((k) => u[(k + 1) % 3].times(v[(k + 2) % 3]).minus(u[(k + 2) % 3].times(v[(k + 1) % 3])));
export const sign = (x: Big) => x.cmp(0) || 0;
export const volume = (a: Vector, b: Vector, c: Vector, d: Vector) => dot(cross(minus(b, a), minus(c, a)), minus(d, a));

/** Points on a tiny grid, which are degenerate; on one of tenths, which nearly are; or nudged by a few last bits. */
export const awkwardPoints = (count: number) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.integer({ min: 0, max: 2 }), fc.constantFrom(0, 0, 0, 0, 1, -1)), {
        minLength: 3 * count,
        maxLength: 3 * count,
      }),
      fc.constantFrom(1, 0.1),
      fc.constantFrom(0, 0, 2 ** -50),
      fc.constantFrom(0, 0.75, 4096),
    )
    .map(([cells, step, nudge, offset]) =>
      Float64Array.from(cells, ([cell, bits]) => offset + cell * step + bits * nudge),
    );
