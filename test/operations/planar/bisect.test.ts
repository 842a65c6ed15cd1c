import { expect, test } from 'vitest';
import { type TriangleMesh, refine, triangulate } from '../../../src/index.js';
import { areasOf, box, expectNear, expectValid, filled, lengthsOf, pointOf } from './shapes.js';

const DEGREE = Math.PI / 180;

function anglesOf(mesh: TriangleMesh, triangle: number): number[] {
  const corners = [0, 1, 2].map((k) => pointOf(mesh, mesh.triangles[3 * triangle + k]));
  const angles = corners.map(([x, y], k) => {
    const [[ux, uy], [vx, vy]] = [1, 2].map((step) => corners[(k + step) % 3]).map((p) => [p[0] - x, p[1] - y]);
    return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) / DEGREE;
  });
  return angles.sort((a, b) => b - a);
}

// Table 1 of Rivara and Iribarren (1996): two angles of a triangle, and how many dissimilar ones its partitions hold.
test.each([
  [32.595, 1.95, 15],
  [5.423, 0.605, 11],
  [8.572, 1.527, 8],
  [54.9, 10.475, 4],
  [27.127, 22.332, 3],
  [60, 60, 2],
  [60, 30, 1],
])('angles of %f and %f degrees give %i shapes', (beta, alpha, count) => {
  const side = Math.sin(beta * DEGREE) / Math.sin((alpha + beta) * DEGREE);
  const pending = [[0, 0, 0, 1, 0, 0, side * Math.cos(alpha * DEGREE), side * Math.sin(alpha * DEGREE), 0]];
  const shapes: number[][] = [];
  for (const positions of pending) {
    const fine = refine({ positions, triangles: [0, 1, 2] }, { elements: [0] });
    expect(fine.parents).toHaveLength(4);
    for (let child = 0; child < 4; child++) {
      const angles = anglesOf(fine, child);
      if (shapes.some((known) => known.every((angle, k) => Math.abs(angle - angles[k]) < 1e-6))) continue;
      shapes.push(angles);
      pending.push([0, 1, 2].flatMap((k) => [...pointOf(fine, fine.triangles[3 * child + k]), 0]));
    }
  }
  expect(shapes).toHaveLength(count);
  expect(Math.min(...shapes.flat())).toBeGreaterThanOrEqual(alpha / 2 - 1e-9);
});

const coarse = await triangulate(
  { shapes: [filled('a', box(0, 0, 2, 1)), { ...filled('b', box(1, 0, 2, 1)), tag: 'b' }] },
  { edgeLength: 0.4 },
);

test('local refinement is conforming and nested, and keeps labels and linear fields', () => {
  const u = coarse.positions.filter((_, i) => i % 3 === 0);
  const fine = refine(coarse, {
    sizing: { sources: [{ type: 'point', at: [1, 0, 0], length: 0.002 }] },
    fields: { u },
  });
  expectValid(fine);
  expectNear(areasOf(fine), { a: 1, b: 1 });
  expectNear(lengthsOf(fine), { boundary: 3, b: 4 });
  expect(fine.positions.subarray(0, coarse.positions.length)).toEqual(coarse.positions);
  expect(fine.fields.u).toEqual(fine.positions.filter((_, i) => i % 3 === 0));
  expect(fine.regions.ids).toEqual(fine.parents.map((parent) => coarse.regions.ids[parent]));
  expect(fine.parents.length).toBeGreaterThan(coarse.report.triangles + 100);
  expect(fine.parents.length).toBeLessThan(2000);
  expect(Math.min(...Array.from(fine.parents, (_, t) => anglesOf(fine, t)[2]))).toBeGreaterThan(
    coarse.report.quality.angle.min / 2,
  );
});

test('no edge is left longer than edgeLength', () => {
  const fine = refine(coarse, { edgeLength: 0.09 });
  const lengths = Array.from(fine.triangles, (vertex, i) => {
    const [a, b] = [vertex, fine.triangles[i - (i % 3) + ((i + 1) % 3)]].map((each) => pointOf(fine, each));
    return Math.hypot(b[0] - a[0], b[1] - a[1]);
  });
  expect(Math.max(...lengths)).toBeLessThanOrEqual(0.09);
});

test('a clockwise mesh is turned, and a folded or a lifted one refused', () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0];
  expectValid(refine({ positions, triangles: [0, 2, 1, 1, 2, 3] }, { elements: [0] }));
  expect(() => refine({ positions, triangles: [0, 1, 2, 1, 2, 3] }, { elements: [0] })).toThrow(/inverted/);
  expect(() => refine({ positions: positions.with(2, 1), triangles: [0, 1, 2] }, { elements: [0] })).toThrow(/plane/);
  expect(() => refine(coarse, { edgeLength: 1e-6 })).toThrow(/limit/);
});

test('quadrilaterals are refused, and not left out', () => {
  const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0];
  const mesh = { positions, triangles: [1, 4, 2], quadrilaterals: [0, 1, 2, 3] };
  expect(() => refine(mesh, { elements: [0] })).toThrow(/has quadrilaterals/);
});
