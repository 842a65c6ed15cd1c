import { expect, test } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { embed } from '../../../src/features/embedding/embed.js';
import { block, meshOfCubes, sum } from '../../formats/fixtures.js';

test('the weights give each point back, and are not negative inside', () => {
  const mesh = block(4);
  const random = seededRandom(3);
  const points = Float64Array.from([...Array.from({ length: 900 }, () => 6 * random() - 1), ...mesh.positions]);
  const { tetrahedra, weights } = embed(mesh, points);
  tetrahedra.forEach((element, i) => {
    const point = points.subarray(3 * i, 3 * i + 3);
    const own = [...weights.subarray(4 * i, 4 * i + 4)];
    point.forEach((value, axis) => {
      expect(
        sum(own.map((weight, k) => weight * mesh.positions[3 * mesh.tetrahedra[4 * element + k] + axis])),
      ).toBeCloseTo(value, 10);
    });
    expect(sum(own)).toBeCloseTo(1, 12);
    expect(Math.min(...own) > -1e-12).toBe(point.every((value) => value >= 0 && value <= 4));
  });
});

test('a point outside gets the element that holds the nearest point of the mesh', () => {
  const mesh = meshOfCubes([
    [0, 0, 0],
    [3, 0, 0],
    [3, 1, 0],
  ]);
  const outside = [1.9, 0.2, 0.7, 2.1, 0.2, 0.7, 3.3, 1.6, 50];
  const justInside = [0.999, 0.2, 0.7, 3.001, 0.2, 0.7, 3.3, 1.6, 0.999];
  expect(embed(mesh, outside).tetrahedra).toEqual(embed(mesh, justInside).tetrahedra);
});

test('senseless input is refused', () => {
  expect(() => embed(block(1), [0, NaN, 0])).toThrow('point 0 is not finite');
  expect(() => embed(block(1), [0, 0])).toThrow('three numbers');
  expect(() => embed(meshOfCubes([]), [0, 0, 0])).toThrow('no tetrahedra');
});
