import fc from 'fast-check';
import { expect, test } from 'vitest';
import { triangleNormal } from '../../kernel/vectors.js';
import { triangulate } from '../../src/mesh/polygon.js';
import { sum } from '../formats/fixtures.js';

function trianglesOf(points: number[][]): number[][] {
  const corners = triangulate(Float64Array.from(points.flat()), Uint32Array.from(points.keys()));
  return Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
}

test.each([
  ['a dart', 2, '0,0 2,1 4,0 2,2'],
  ['a U with collinear corners', 7, '0,0 1,0 2,0 3,0 3,3 2,3 2,1 1,1 1,3 0,3'],
  ['a square joined to its hole', 8, '0,0 3,0 3,3 0,3 0,0 1,1 1,2 2,2 2,1 1,1'],
])('%s is covered once, from either side and in any plane', (_name, area, outline) => {
  const normal = new Float64Array(3);
  for (const axis of [0, 1, 2]) {
    for (const side of [1, -1]) {
      const flat = outline.split(' ').map((pair) => [5, ...pair.split(',').map(Number)]);
      const points = (side > 0 ? flat : flat.reverse()).map((point) => point.map((_, k) => point[(k + 3 - axis) % 3]));
      const areas = trianglesOf(points).map(([a, b, c]) => {
        triangleNormal(Float64Array.from(points.flat()), a, b, c, normal);
        return (side * normal[axis]) / 2;
      });
      expect(sum(areas)).toBe(area);
      expect(sum(areas.map(Math.abs))).toBe(area);
    }
  }
});

test('any loop of n corners gives n - 2 triangles whose rim is the loop', () => {
  const point = fc.array(fc.nat(3), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(point, { minLength: 3, maxLength: 14 }), (points) => {
    const triangles = trianglesOf(points);
    const edges = triangles.flatMap(([a, b, c]) => [
      [a, b],
      [b, c],
      [c, a],
    ]);
    const rim = edges.filter(([a, b]) => !edges.some(([c, d]) => c === b && d === a));
    expect(triangles).toHaveLength(points.length - 2);
    expect(rim.sort(([a], [b]) => a - b)).toEqual(points.map((_, i) => [i, (i + 1) % points.length]));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
const split = (...corners: number[][]) => triangulate(Float64Array.from(corners.flat()), Uint32Array.of(0, 1, 2, 3));

test('a bent quadrilateral keeps its first diagonal, even where it looks concave along an axis', () => {
  expect(split([0, 0, 0], [1, 0.1, 1], [2, 0, 0], [1, 3, 0])).toEqual([0, 1, 2, 0, 2, 3]);
});

test('a flat dart takes the diagonal that lies inside it', () => {
  const triangles = split([0, 0, 0], [1, 0.5, 0], [2, 0, 0], [1, 3, 0]);
  expect([triangles.slice(0, 3), triangles.slice(3)].every((t) => t.includes(1) && t.includes(3))).toBe(true);
});
