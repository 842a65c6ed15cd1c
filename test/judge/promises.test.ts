// The judge of the other tests, tried on meshes that are wrong in one way each.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orient } from '../../kernel/predicates.js';
import { orientation } from '../../scripts/judge/geometry.js';
import { brokenPromises } from '../../scripts/judge/promises.js';
import { checkValidity } from '../../src/measure/validity.js';
import { awkwardPoints } from '../kernel/oracle.js';
import { box, cubes, quad, together } from '../measure/shapes.js';

const CUBE = box([0, 0, 0], [1, 1, 1], 3);
const cube = cubes([[0, 0, 0]]);

function judged({ positions, tetrahedra }, input = CUBE, lost = []) {
  const { boundary } = checkValidity(positions, tetrahedra);
  const sources = new Int32Array(boundary.length / 3);
  return brokenPromises(input, { positions, tetrahedra, boundary, sources, report: { epsilon: 0.01, lost } }).join();
}

const withCopy = (move) => ({
  positions: Float64Array.of(...cube.positions, ...cube.positions.map(move)),
  tetrahedra: Uint32Array.of(...cube.tetrahedra, ...cube.tetrahedra.map((vertex) => vertex + 8)),
});

test('its orientation is exact', () => {
  fc.assert(
    fc.property(awkwardPoints(4), (p) => {
      expect(orientation(...[0, 3, 6, 9].map((at) => [...p.subarray(at, at + 3)]))).toBe(orient(p, 0, 1, 2, 3));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('it finds each kind of invalid mesh', () => {
  expect(judged(cube)).toBe('');
  expect(judged({ ...cube, positions: cube.positions.map((x) => -x) })).toContain('6 flat or inverted');
  expect(judged({ ...cube, positions: Float64Array.of(...cube.positions, 0, 0, 0) })).toContain('1 unused');
  expect(judged({ ...cube, tetrahedra: Uint32Array.of(...cube.tetrahedra, 0, 1, 2, 3) })).toContain('on one side');
  expect(judged(withCopy((x, i) => x + [0.9, 0.7, 0.6][i % 3]))).toContain('cross another');
  expect(judged(withCopy((x, i) => 0.1 * x + [0.2, 0.4, 0.6][i % 3]))).toContain('within the solid');
  for (const z of [0, 1])
    expect(
      judged(
        cubes([
          [0, 0, 0],
          [1, 1, z],
        ]),
      ),
    ).toContain('not a manifold');
});

test('it finds a boundary that strays between its vertices', () => {
  const dented = (depth) => ({
    ...CUBE,
    positions: CUBE.positions.map((x, i, p) =>
      i % 3 === 2 && x === 1 && p[i - 1] === 1 / 3 && p[i - 2] === 1 / 3 ? x - depth : x,
    ),
  });
  expect(judged(cube, dented(0.0098))).toBe('');
  expect(judged(cube, dented(0.0102))).toMatch(/^the boundary leaves the envelope at \(0\.3\d+, 0\.3\d+, 1\)$/);
});

test('it finds input that sticks out of the solid, unless that is reported', () => {
  const finned = (reach) =>
    together(CUBE, quad([0.2, 0.2, 0.5], [reach, 0.2, 0.5], [reach, 0.8, 0.5], [0.2, 0.8, 0.5]));
  expect(judged(cube, finned(1.009))).toBe('');
  expect(judged(cube, finned(1.011))).toContain('lost in silence');
  expect(judged(cube, finned(1.011), [{ area: 1 }])).toBe('');
});
