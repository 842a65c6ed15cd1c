import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encroachesEdge, encroachesFace, hasNegativeArea, hasNegativeCorner } from '../../kernel/encroachment.js';
import { awkwardPoints, cross, dot, minus, pointOf, sign } from './oracle.js';

it('decides encroachment as decimal arithmetic does, on points that are degenerate or nearly', () => {
  fc.assert(
    fc.property(awkwardPoints(4), (p) => {
      const [u, v, w] = [1, 2, 3].map((i) => minus(pointOf(p, i), pointOf(p, 0)));
      const n = cross(u, v);
      // Twice the circumcentre, times n squared.
      const [left, right] = [cross(v, n), cross(n, u)];
      const centre = left.map((x, k) => x.times(dot(u, u)).plus(right[k].times(dot(v, v))));
      expect(encroachesEdge(p, 0, 1, 2)).toBe(sign(dot(v, minus(v, u))) < 0);
      if (sign(dot(n, n)) === 0) return;
      expect(encroachesFace(p, 0, 1, 2, 3)).toBe(dot(w, w).times(dot(n, n)).lt(dot(w, centre)));
      // The corner's piece has the diagonals from it to the circumcentre, and between the middles of its sides.
      expect(hasNegativeCorner(p, 0, 1, 2)).toBe(sign(dot(cross(centre, minus(v, u)), n)) < 0);
    }),
    { seed: 1, numRuns: 150 },
  );
});

it('gives the sign of a Voronoi area that is zero but for the last bit', () => {
  const wedge = (reach: number) => Float64Array.of(-1, 0, 0, 1, 0, 0, 0, reach, 0, 0, 0, 2);
  // With square faces the Voronoi face is a rectangle, whose side along y has the sign of reach less one.
  const reaches = [0.5, 1 - 2 ** -53, 1, 1 + 2 ** -52, 2];
  expect(reaches.map((reach) => hasNegativeArea(wedge(reach), 0, 1, [2, 3]))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});
