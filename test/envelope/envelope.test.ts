import { expect, test } from 'vitest';
import { closestOnTriangle } from '../../envelope/closest-point.js';
import { Envelope } from '../../envelope/envelope.js';
import { InputSurface } from '../../envelope/input-surface.js';
import { WindingNumber } from '../../envelope/winding.js';
import { CoverageSamples } from '../../envelope/coverage-samples.js';
import { seededRandom } from '../../kernel/random.js';
import { weld } from '../../src/mesh/weld.js';
import { box, quad, sphere, together } from '../measure/shapes.js';
import { remade, treeOf, turned } from '../soups.js';
import { FaceList } from '../../envelope/face-list.js';
import { isSameSurface } from '../../envelope/same-surface.js';

const scratch = new Float64Array(3);
const bruteDistance = (point: Float64Array, coordinates: Float64Array) => {
  let best = Infinity;
  for (let at = 0; at < coordinates.length; at += 9)
    best = Math.min(best, closestOnTriangle(point, coordinates, at, scratch));
  return Math.sqrt(best);
};
const randomPoint = (random: () => number, size: number) =>
  Float64Array.from([0, 1, 2], () => size * (2 * random() - 1));

function* samples(face: ArrayLike<number>, steps: number) {
  for (let i = 0; i <= steps; i++)
    for (let j = 0; i + j <= steps; j++)
      yield Float64Array.from(
        [0, 1, 2],
        (k) => (i * face[k] + j * face[3 + k] + (steps - i - j) * face[6 + k]) / steps,
      );
}

test('the closest point of a triangle, degenerate or not, is as near as any sample of it', () => {
  const random = seededRandom(1);
  for (let i = 0; i < 200; i++) {
    const [a, b, c, point] = [0, 1, 2, 3].map(() => randomPoint(random, 1));
    const face = Float64Array.of(...a, ...b, ...(i % 4 === 0 ? b : c));
    const sampled = Math.min(...Array.from(samples(face, 30), (q) => Math.hypot(...q.map((x, k) => x - point[k]))));
    const distance = bruteDistance(point, face);
    expect(distance).toBeLessThanOrEqual(sampled + 1e-12);
    expect(distance).toBeGreaterThan(sampled - 0.08);
  }
});

test('the tree finds what brute force finds', () => {
  const tree = treeOf(together(sphere(1, 6), turned(box([0, 0, 0], [2, 0.1, 1]), 1)));
  const random = seededRandom(2);
  for (let i = 0; i < 300; i++) {
    const point = randomPoint(random, 2);
    tree.nearest(point, i % 2 ? i : -1);
    expect(tree.distance).toBe(bruteDistance(point, tree.coordinates));
  }
});

test('a ray stops at the first triangle within its reach', () => {
  const tree = treeOf(together(box([1, -1, -1], [2, 1, 1]), box([4, -1, -1], [5, 1, 1])));
  const [origin, along] = [Float64Array.of(0, 0.1, 0.3), Float64Array.of(1, 0, 0)];
  expect(tree.cast(origin, along)).toBeGreaterThanOrEqual(0);
  expect(tree.distance).toBe(1);
  expect(tree.cast(origin, along, 0.9)).toBe(-1);
  expect(tree.cast(origin, Float64Array.of(-1, 0, 0))).toBe(-1);
});

test.each([
  ['a ball', sphere(1, 8)],
  ['a turned brick', turned(box([-1, -0.5, -0.3], [1, 0.5, 0.3], 3), 0.7)],
  ['a sheet with rims', quad([-1, -1, 0], [1, -1, 0], [1, 1, 2], [-1, 1, 0])],
  ['a brick full of holes', remade(box([-1, -1, -1], [1, 1, 1], 6), (t, i) => (i % 7 ? [t] : []))],
])('around %s, no face that leaves the envelope is accepted, and none well inside it is refused', (_, shape) => {
  const radius = 0.04;
  const { positions, triangles } = weld(shape.positions, shape.triangles);
  const inputSurface = new InputSurface(positions, triangles, 2 * radius);
  const { tree } = inputSurface;
  const envelope = new Envelope(inputSurface, new Float32Array(tree.count).fill(radius));
  const random = seededRandom(3);
  const verdicts = [0, 0];
  for (let i = 0; i < 400; i++) {
    const hint = tree.nearest(randomPoint(random, 1.2));
    const centre = tree.closest.slice();
    const corners = [0, 1, 2].map(() => {
      tree.nearest(randomPoint(random, 0.35).map((x, k) => x + centre[k]));
      return [...randomPoint(random, 0.6 * radius).map((x, k) => x + tree.closest[k])];
    });
    const face = Float64Array.from(corners.flat());
    const farthest = Math.max(...Array.from(samples(face, 24), (q) => (tree.nearest(q), tree.distance)));
    const accepted = envelope.contains(face, 0, hint) >= 0;
    verdicts[Number(accepted)]++;
    if (farthest > radius) expect(accepted).toBe(false);
    if (farthest < 0.7 * radius) expect(accepted).toBe(true);
  }
  expect(verdicts[1]).toBeGreaterThan(50);
  expect(verdicts[0]).toBeGreaterThan(0);
});

test('a coverage sample forbids the change that would leave it behind, and no other', () => {
  const coverage = new CoverageSamples(Float64Array.of(1, 0, 0), Float64Array.of(0.1));
  const reaching = (x: number) => {
    const faces = new FaceList();
    faces.add(Float64Array.of(0, -1, 0, 0, 1, 0, x, 0, 0), 0, 1, 2);
    return faces;
  };
  expect(coverage.stayNear(reaching(1), reaching(0.95), 1)).toBe(true);
  expect(coverage.stayNear(reaching(1), reaching(0.8), 1)).toBe(false);
  expect(coverage.stayNear(reaching(0.5), reaching(0.2), 1)).toBe(true);
});

test('the hierarchical winding number is near the sum over all triangles', () => {
  const dish = remade(sphere(1, 12), (t) => (t[0][2] < 0.3 ? [t] : []));
  const winding = new WindingNumber(treeOf(dish));
  const random = seededRandom(4);
  for (let i = 0; i < 200; i++) {
    const point = randomPoint(random, 1.5);
    expect(Math.abs(winding.at(point) - winding.at(point, Infinity))).toBeLessThan(0.04);
    expect(Math.abs(winding.at(point, 4) - winding.at(point, Infinity))).toBeLessThan(0.01);
  }
});

test('the winding number is the share of the view that a surface fills', () => {
  const lid = new WindingNumber(treeOf(quad([-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1])));
  expect(lid.at(new Float64Array(3), Infinity)).toBeCloseTo(1 / 6, 7);
  const twice = new WindingNumber(treeOf(box([-1, -1, -1], [1, 1, 1])), new Int32Array(12).fill(2));
  expect(twice.at(Float64Array.of(0.3, 0.2, 0.1))).toBeCloseTo(2, 6);
});

test('a list of faces finds near just the points that a closest point says are', () => {
  const random = seededRandom(5);
  let near = 0;
  for (let round = 0; round < 300; round++) {
    const positions = Float64Array.from({ length: 12 }, random);
    const faces = new FaceList();
    for (const [a, b, c] of [
      [0, 1, 2],
      [0, 2, 3],
      [1, 3, 3],
    ])
      faces.add(positions, a, b, c);
    const point = Float64Array.from({ length: 3 }, random);
    const isNear = bruteDistance(point, faces.coordinates.subarray(0, 27)) <= 0.25;
    expect(faces.isNear(Float64Array.of(...point, 0.25 ** 2))).toBe(isNear);
    near += +isNear;
  }
  expect(near).toBeGreaterThan(50);
  expect(near).toBeLessThan(250);
});

const FLAT_RING = [
  [1, 0, 0],
  [0, 1, 0],
  [-1, 0, 0],
  [0, -1, 0],
];
const BENT_RING = [
  [1, 0, 0],
  [0, 1, 0],
  [-1, 0, 0],
  [0, 0, -1],
];

test.each([
  ['within its plane', FLAT_RING, [0.2, 0.3, 0], 4, true],
  ['out of its plane by a hair', FLAT_RING, [0.2, 0.3, 1e-9], 4, false],
  ['past its neighbours', FLAT_RING, [0.8, 0.8, 0], 4, false],
  ['onto a neighbour', FLAT_RING, [1, 0, 0], 4, true],
  ['in from a rim', FLAT_RING, [0, 0.3, 0], 2, false],
  ['along a crease', BENT_RING, [0.4, 0, 0], 4, true],
  ['off a crease', BENT_RING, [0.4, 0.1, 0], 4, false],
])('a fan whose apex moves %s', (_, ring, apex, count, isSame) => {
  const positions = Float64Array.from([...ring, [0, 0, 0], apex].flat());
  const [before, after] = [4, 5].map((vertex) => {
    const faces = new FaceList();
    for (let i = 0; i < count; i++) faces.add(positions, vertex, i, (i + 1) % 4);
    return faces;
  });
  expect(isSameSurface(before, after)).toBe(isSame);
});
