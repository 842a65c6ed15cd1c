import { describe, expect, test } from 'vitest';
import { inPowerSphere } from '../../../kernel/power.js';
import { inSphere, orient } from '../../../kernel/predicates.js';
import { seededRandom } from '../../../kernel/random.js';
import { type DelaunayMesh, delaunay } from '../../../src/index.js';
import { nestedOrder } from '../../../src/operations/points/nested-order.js';
import { cells, expectMeasures, expectSound } from '../existing/meshes.js';

const random = seededRandom(11);
const CUBE = cells(2, 2, 2).flat();

/** The determinant by its definition, in whole numbers. */
function determinant(rows: bigint[][]): bigint {
  if (rows.length === 0) return 1n;
  const minor = (skipped: number): bigint =>
    determinant(rows.filter((_, i) => i !== skipped).map((row) => row.slice(1)));
  return rows.reduce((sum, row, i) => sum + (i % 2 ? -1n : 1n) * row[0] * minor(i), 0n);
}

/** For whole coordinates and weights: whether no point lies below the lifted plane of any element. */
function isRegular({ tetrahedra, indices }: DelaunayMesh, positions: number[], weights: number[] = []): boolean {
  const lifted = Array.from({ length: positions.length / 3 }, (_, i) => {
    const [x, y, z] = positions.slice(3 * i, 3 * i + 3).map(BigInt);
    return [x, y, z, x * x + y * y + z * z - BigInt(weights[i] ?? 0)];
  });
  return Array.from({ length: tetrahedra.length / 4 }).every((_, t) => {
    const corners = [0, 1, 2, 3].map((k) => lifted[indices[tetrahedra[4 * t + k]]]);
    return lifted.every((point) => determinant(corners.map((corner) => corner.map((x, k) => x - point[k]))) >= 0n);
  });
}

describe('delaunay', () => {
  test('leaves every circumsphere empty, and fills the hull', () => {
    const positions = [...Array.from({ length: 120 }, () => Math.floor(1000 * random())), ...CUBE.map((x) => 1000 * x)];
    const mesh = delaunay({ positions });
    expectSound(mesh);
    expectMeasures(mesh, { solid: 1e9, surface: 6e6 }, 4);
    expect([...mesh.positions]).toEqual(positions);
    expect(isRegular(mesh, positions)).toBe(true);
  });

  test.each([1, 0.1, 1e-90, 1e90])('has no flat element on a grid of spacing %d', (spacing) => {
    const mesh = delaunay({
      positions: cells(6, 5, 4)
        .flat()
        .map((x) => x * spacing),
    });
    expectSound(mesh);
    expect(mesh.indices).toHaveLength(120);
    expectMeasures({ ...mesh, positions: mesh.positions.map((x) => x / spacing) }, { solid: 60, surface: 94 });
  });

  test('keeps all of some points that lie exactly on one sphere', () => {
    const points = cells(19, 19, 19)
      .map((cell) => cell.map((x) => x - 9))
      .filter(([x, y, z]) => x * x + y * y + z * z === 81);
    const mesh = delaunay({ positions: points.flat() });
    expectSound(mesh);
    expect([points.length, mesh.indices.length, mesh.boundary.length / 3]).toEqual([102, 102, 200]);
  });

  test('keeps the first of repeated points', () => {
    const grid = cells(4, 4, 4).flat();
    const mesh = delaunay({ positions: [...grid, ...grid.toReversed(), ...grid] });
    expectSound(mesh);
    expect([...mesh.indices]).toEqual([...Array(64).keys()]);
    expectMeasures(mesh, { solid: 27, surface: 54 });
  });

  test('hides the centre of a cube just when its weight is below -3', () => {
    const positions = [...CUBE.map((x) => 2 * x), 1, 1, 1];
    const keptWith = (weight: number): number =>
      delaunay({ positions, weights: [...Array(8).fill(0), weight] }).indices.length;
    expect([keptWith(-3 + 1e-15), keptWith(-3 - 1e-15)]).toEqual([9, 8]);
  });

  test('is regular with weights, among ties and repeated points', () => {
    for (let round = 0; round < 10; round++) {
      const positions = [...Array.from({ length: 120 }, () => Math.floor(4 * random())), ...CUBE.map((x) => 3 * x)];
      const weights = Array.from({ length: 48 }, () => Math.floor(4 * random()));
      const mesh = delaunay({ positions, weights });
      expectSound(mesh);
      expectMeasures(mesh, { solid: 27, surface: 54 });
      expect(isRegular(mesh, positions, weights)).toBe(true);
    }
  });

  test.each([
    ['no-solid', { positions: cells(3, 3, 1).flat() }],
    ['no-solid', { positions: Array(15).fill(1) }],
    ['no-solid', { positions: [] }],
    ['bad-input', { positions: CUBE.with(3, Infinity) }],
    ['bad-input', { positions: CUBE, weights: [1] }],
    ['bad-input', { positions: CUBE, weights: Array(8).fill(NaN) }],
  ])('refuses with %s', (code, input) => expect(() => delaunay(input)).toThrow(expect.objectContaining({ code })));
});

test('with equal weights the power test is the sphere test, for points that are cospherical but for rounding', () => {
  for (let round = 0; round < 500; round++) {
    const directions = Array.from({ length: 5 }, () => [random() - 0.5, random() - 0.5, random() - 0.5]);
    const p = Float64Array.from(directions.flatMap((d) => d.map((x) => x / Math.hypot(...d))));
    const [a, b] = orient(p, 0, 1, 2, 3) > 0 ? [0, 1] : [1, 0];
    expect(inPowerSphere(p, new Float64Array(5).fill(0.3), a, b, 2, 3, 4)).toBe(inSphere(p, a, b, 2, 3, 4));
  }
});

test('a cluster is put in spatial order although one point lies far away', () => {
  const positions = Float64Array.from({ length: 3 * 4000 }, (_, i) => (i < 3 ? 1e9 : random()));
  const order = nestedOrder(positions).filter((point) => point > 0);
  expect(new Set(order).size).toBe(3999);
  const steps = Array.from(order.subarray(1), (point, i) => Math.abs(positions[3 * point] - positions[3 * order[i]]));
  // In no order the mean step would be a third.
  expect(steps.reduce((sum, step) => sum + step) / steps.length).toBeLessThan(0.1);
});
