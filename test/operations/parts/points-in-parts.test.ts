import { expect, test } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { planPoints } from '../../../src/operations/parts/points-in-parts.js';
import { type PointsInput, delaunay } from '../../../src/operations/points/delaunay.js';
import { inMemory, wholeOf } from './harness.js';

const random = seededRandom(7);
const cloud = (count: number) => Array.from({ length: 3 * count }, random);
const grid = (x: number, y: number, z: number) =>
  Array.from({ length: x * y * z }, (_, i) => [i % x, Math.floor(i / x) % y, Math.floor(i / x / y)]);
const ball = grid(21, 21, 21).map((point) => point.map((x) => x - 10));

const CASES: Record<string, PointsInput> = {
  'random points': { positions: cloud(1500) },
  'a grid': { positions: grid(11, 9, 8).flat() },
  'a grid in tenths, far from the origin': {
    positions: grid(8, 8, 8).flatMap((point) => point.map((x) => 1000 + x / 10)),
  },
  'points on one sphere': { positions: ball.filter(([x, y, z]) => x * x + y * y + z * z === 101).flat() },
  'a grid that is given twice': { positions: [...grid(7, 7, 7), ...grid(7, 7, 7).reverse()].flat() },
  'a plane and one point off it': { positions: [...grid(12, 12, 1).flat(), 3, 3, 1] },
  'fewer points than parts': { positions: cloud(5) },
  'weights that hide some points': {
    positions: cloud(2000),
    weights: cloud(2000)
      .slice(-2000)
      .map((x) => 0.02 * x),
  },
  'a grid with weights': {
    positions: grid(9, 9, 9).flat(),
    weights: grid(9, 9, 9).map(([x, y, z]) => (x + y + z) % 3),
  },
};

function setOf(corners: Uint32Array, size: number) {
  return Array.from({ length: corners.length / size }, (_, i) =>
    corners
      .slice(size * i, size * i + size)
      .sort()
      .join(),
  ).sort();
}

async function inParts(points: PointsInput, parts: number) {
  const plan = planPoints(points, parts);
  return plan.run(inMemory(plan.input));
}

test.each(Object.entries(CASES))('gives the tetrahedra of a single run for %s', async (_, points) => {
  const single = delaunay(points);
  for (const parts of [2, 7]) {
    const { mesh, indices } = await inParts(points, parts);
    const whole = wholeOf(mesh);
    expect(indices.join()).toBe(single.indices.join());
    expect(whole.positions.join()).toBe(single.positions.join());
    expect(setOf(whole.tetrahedra, 4).join(' ')).toBe(setOf(single.tetrahedra, 4).join(' '));
    expect(setOf(whole.boundary, 3)).toEqual(setOf(single.boundary, 3));
    expect(checkValidity(whole.positions, whole.tetrahedra).faults.inverted.count).toBe(0);
  }
});

test('triangulates only the border again', async () => {
  const plan = planPoints({ positions: cloud(12_000) }, 2);
  const place = inMemory(plan.input);
  await plan.run(place);
  expect(place.read<{ ranks: Int32Array }>('triangulated-0', 'border').ranks.length).toBeLessThan(2000);
});

test('refuses points in a plane', async () => {
  await expect(inParts({ positions: grid(9, 9, 1).flat() }, 3)).rejects.toThrow('the points enclose nothing');
});
