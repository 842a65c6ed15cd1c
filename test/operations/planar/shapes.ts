import { expect } from 'vitest';
import type { Curve, Shape, TriangleMesh } from '../../../src/base/drawing.js';
import { ellipticArc, polyline } from '../../../src/formats/drawings/curves.js';
import { checkTriangles } from '../../../src/measure/triangle-validity.js';
import type { PlanarResult } from '../../../src/index.js';

export const polygon = (...xy: number[]): Curve[] =>
  polyline(
    Array.from({ length: xy.length / 2 }, (_, i) => [xy[2 * i], xy[2 * i + 1]]),
    true,
  );
export const box = (x0, y0, x1, y1): Curve[] => polygon(x0, y0, x1, y0, x1, y1, x0, y1);
export const circle = (x, y, r, start = 0): Curve[] => ellipticArc([r, 0, 0, r, x, y], start, 2 * Math.PI);
export const filled = (fill: string, ...paths: Curve[][]): Shape => ({ fill, paths });
export const drawn = (...paths: Curve[][]): Shape[] => paths.map((path) => ({ paths: [path] }));

export const pointOf = ({ positions }: TriangleMesh, vertex: number) => [
  positions[3 * vertex],
  positions[3 * vertex + 1],
];

/** The area of each region by its corners alone. */
export function areasOf(mesh: TriangleMesh): Record<string, number> {
  const areas = Object.fromEntries(mesh.regions.names.map((name) => [name, 0]));
  mesh.regions.ids.forEach((id, t) => {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(mesh, mesh.triangles[3 * t + k]));
    areas[mesh.regions.names[id]] += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  });
  return areas;
}

/** The length of the edges with each tag. */
export function lengthsOf(mesh: TriangleMesh): Record<string, number> {
  const lengths = Object.fromEntries(mesh.tags.names.map((name) => [name, 0]));
  mesh.tags.ids.forEach((id, edge) => {
    const [a, b] = [0, 1].map((k) => pointOf(mesh, mesh.boundary[2 * edge + k]));
    lengths[mesh.tags.names[id]] += Math.hypot(b[0] - a[0], b[1] - a[1]);
  });
  return lengths;
}

/** The same keys, and each value to within a share of it. */
export function expectNear(found: Record<string, number>, wanted: Record<string, number>, share = 1e-12): void {
  expect(Object.keys(found).sort()).toEqual(Object.keys(wanted).sort());
  for (const key in wanted) expect(Math.abs(found[key] / wanted[key] - 1), `${key}: ${found[key]}`).toBeLessThan(share);
}

/** Returns the number of parts and of holes, the latter from Euler's formula. */
export function expectValid(mesh: TriangleMesh): [parts: number, holes: number] {
  const { faults, unusedVertices, components, boundary } = checkTriangles(mesh);
  expect(Object.entries(faults).filter(([, { count }]) => count > 0)).toEqual([]);
  expect(unusedVertices).toBe(0);
  const pairs = (ends) =>
    Array.from({ length: boundary.length / 2 }, (_, i) => `${ends[2 * i]} ${ends[2 * i + 1]}`).sort();
  expect(pairs(mesh.boundary)).toEqual(pairs(boundary));
  const triangles = mesh.triangles.length / 3;
  const euler = new Set(mesh.triangles).size - (3 * triangles + boundary.length / 2) / 2 + triangles;
  return [components, components - euler];
}

export const codesOf = ({ report }: PlanarResult) => report.warnings.map(({ code }) => code);
