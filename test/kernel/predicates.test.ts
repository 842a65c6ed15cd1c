import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactCubedEnergy } from '../../kernel/energy.js';
import { type ExactPoint, exactPoint, exactVolume } from '../../kernel/homogeneous.js';
import { PointSet } from '../../kernel/point-set.js';
import { breakSphereTie, collinear, inSphere, orient, orientRounded } from '../../kernel/predicates.js';
import { Rational, quotient } from '../../kernel/rational.js';
import { type Vector, awkwardPoints, big, cross, dot, minus, pointOf, sign, volume } from './oracle.js';

const pointsOf = (p: Float64Array) => Array.from({ length: p.length / 3 }, (_, i) => pointOf(p, i));

test('orientation agrees with the oracle, in doubles and in rationals', () => {
  const seen = new Set<number>();
  fc.assert(
    fc.property(awkwardPoints(4), (p) => {
      const [a, b, c, d] = pointsOf(p);
      const expected = sign(volume(a, b, c, d));
      seen.add(expected);
      expect(orient(p, 0, 1, 2, 3)).toBe(expected);
      expect([0, expected]).toContain(orientRounded(p, 0, 1, 2, 3));
      expect(exactVolume(exactPoint(p, 0), exactPoint(p, 1), exactPoint(p, 2), exactPoint(p, 3)).sign).toBe(expected);
      expect(collinear(p, 0, 1, 2)).toBe(cross(minus(b, a), minus(c, a)).every((x) => x.eq(0)));
    }),
    { seed: 1, numRuns: 600 },
  );
  expect(seen.size).toBe(3);
});

test('the sphere test agrees with the oracle', () => {
  const seen = new Set<number>();
  fc.assert(
    fc.property(awkwardPoints(5), (p) => {
      fc.pre(orient(p, 0, 1, 2, 3) > 0);
      const all = pointsOf(p);
      const lift = (q: Vector) => dot(q, q);
      // e is inside where the corners' lifts, blended by e's barycentric weights, lie above its own.
      const weights = [0, 1, 2, 3].map((i) =>
        volume(...(all.slice(0, 4).with(i, all[4]) as [Vector, Vector, Vector, Vector])),
      );
      const expected = sign(
        dot(
          weights,
          all.slice(0, 4).map((q) => lift(q).minus(lift(all[4]))),
        ),
      );
      seen.add(expected);
      expect(inSphere(p, 0, 1, 2, 3, 4)).toBe(expected);
    }),
    { seed: 2, numRuns: 300 },
  );
  expect(seen.size).toBe(3);
});

test('a tie on a sphere is broken the same way from both sides of a face', () => {
  const octahedron = [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, 0, 1, 0, 0, -1];
  const p = Float64Array.from(octahedron);
  expect([orient(p, 0, 1, 2, 3), orient(p, 1, 0, 2, 4), inSphere(p, 0, 1, 2, 3, 4)]).toEqual([1, 1, 0]);
  expect(breakSphereTie(p, 0, 1, 2, 3, 4)).toBe(breakSphereTie(p, 1, 0, 2, 4, 3));
});

test('the side of a constructed point agrees with the oracle', () => {
  const seen = new Set<string>();
  const corner = fc.integer({ min: 0, max: 6 });
  fc.assert(
    fc.property(
      awkwardPoints(7),
      fc.array(fc.tuple(corner, corner, corner), { minLength: 4, maxLength: 4 }),
      fc.boolean(),
      (p, triples, onLine) => {
        const all = pointsOf(p);
        const normals = triples.map(([a, b, c]) => cross(minus(all[b], all[a]), minus(all[c], all[a])));
        const offsets = triples.map(([a], i) => dot(normals[i], all[a]));
        const [from, to] = triples[0];
        // The point is x / w.
        const w = onLine ? dot(normals[2], minus(all[to], all[from])) : dot(normals[0], cross(normals[1], normals[2]));
        fc.pre(!w.eq(0));
        const along = offsets[2].minus(dot(normals[2], all[from]));
        const x = [0, 1, 2].map((k) =>
          onLine
            ? all[from][k].times(w).plus(along.times(all[to][k].minus(all[from][k])))
            : dot(
                offsets.slice(0, 3),
                [0, 1, 2].map((i) => cross(normals[(i + 1) % 3], normals[(i + 2) % 3])[k]),
              ),
        );
        const expected = sign(dot(normals[3], x).minus(offsets[3].times(w)).times(w));
        const points = new PointSet(p);
        const planes = triples.map(([a, b, c]) => points.addPlane(a, b, c));
        const point = onLine
          ? points.addCrossing(from, to, planes[2])
          : points.addCrossing(~planes[0], ~planes[1], planes[2]);
        seen.add(`${onLine} ${expected}`);
        expect(points.side(planes[3], point)).toBe(expected);
        expect(points.side(planes[2], point)).toBe(0);
      },
    ),
    { seed: 3, numRuns: 400 },
  );
  expect(seen.size).toBe(6);
});

test('rationals compare rightly whichever part carries the sign', () => {
  expect(new Rational(1n, -2n).compare(new Rational(1n, 3n))).toBe(-1);
  expect(new Rational(-1n, -2n).compare(new Rational(1n, 3n))).toBe(1);
  expect(new Rational(1n, 6n).plus(new Rational(1n, -2n)).times(new Rational(-3n)).reduced().toNumber()).toBe(1);
  expect(() => new Rational(1n, 0n)).toThrow('division by zero');
});

test('a quotient of huge integers is exact where a double can hold it', () => {
  const huge = 7n ** 2000n;
  expect(quotient(huge * 3n, huge * 1024n)).toBe(3 / 1024);
  expect(quotient(-huge, huge << 1000n)).toBe(-(2 ** -1000));
});

test('the energy of a nearly flat tetrahedron is right in any order of its corners', () => {
  // In units of 1e-15. Merely rounding these decimals to doubles changes the energy by a third.
  const corners: ExactPoint[] = [
    [22839558965842590n, 31465988706101620n, 2000000016081439n, 10n ** 15n],
    [22828958618056900n, 31465988706909560n, 2000000016196326n, 10n ** 15n],
    [22852062549682590n, 31465988705148610n, 2000000015945925n, 10n ** 15n],
    [22839558965842590n, 30488015517841090n, 2616041190648805n, 10n ** 15n],
  ];
  for (let turn = 0; turn < 4; turn++) {
    const energy = Math.cbrt(exactCubedEnergy(corners.map((_, i) => corners[i ^ turn])));
    expect(energy / 1.127562687503913e11).toBeCloseTo(1, 13);
  }
  expect(exactCubedEnergy([1, 0, 2, 3].map((i) => corners[i]))).toBe(Infinity);
});

test('exact volumes and energies agree with the oracle to the last digit', () => {
  fc.assert(
    fc.property(awkwardPoints(4), (p) => {
      fc.pre(orient(p, 0, 1, 2, 3) > 0);
      const [a, b, c, d] = pointsOf(p);
      const sixfold = volume(a, b, c, d);
      const edges = [minus(a, b), minus(a, c), minus(a, d), minus(b, c), minus(b, d), minus(c, d)];
      const squares = edges.map((edge) => dot(edge, edge)).reduce((sum, square) => sum.plus(square));
      const isLastDigitOff = (found, right) => found.minus(right).abs().lte(right.times(Number.EPSILON));
      const corners = [0, 1, 2, 3].map((i) => exactPoint(p, i));
      expect(isLastDigitOff(big(exactVolume(...corners).toNumber()).times(6), sixfold)).toBe(true);
      expect(isLastDigitOff(big(exactCubedEnergy(corners)).times(sixfold.pow(2)).times(16), squares.pow(3))).toBe(true);
    }),
    { seed: 4, numRuns: 100 },
  );
});
