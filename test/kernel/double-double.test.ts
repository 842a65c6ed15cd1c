import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FineTetrahedron } from '../../kernel/double-double.js';
import { exactPoint, exactVolume, roundPoint } from '../../kernel/homogeneous.js';
import { awkwardPoints } from './oracle.js';

test('the determinant is within its bound of the exact one, for doubles and for rational points', () => {
  const fine = new FineTetrahedron();
  fc.assert(
    fc.property(awkwardPoints(4), fc.constantFrom(1n, 3n, 7n), (positions, divisor) => {
      const corners = [0, 1, 2, 3].map((i) => exactPoint(positions, i)).map(([x, y, z, w]) => [x, y, z, w * divisor]);
      corners.forEach((corner, i) => roundPoint(corner, positions, i));
      fine.measure(positions, new Map(divisor > 1n ? corners.entries() : []), 0, 1, 2, 3);
      const exact = 6 * exactVolume(...corners).toNumber();
      expect(fine.doubt).toBeLessThanOrEqual(1e-24 * fine.squares);
      expect(Math.abs(fine.determinant - exact)).toBeLessThanOrEqual(fine.doubt + 1e-15 * Math.abs(exact));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
