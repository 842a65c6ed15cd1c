import { expect, test } from 'vitest';
import { circle, rectangle } from '../../../scripts/examples/solids.js';
import { type PlanarOptions, type Point2, type Shape, triangulate } from '../../../src/index.js';
import { checkTriangles } from '../../../src/measure/triangle-validity.js';

const pathOf = (loop: Point2[]) => loop.map((point, i) => [...point, ...loop[(i + 1) % loop.length]]);
const filled = (fill: string, ...loops: Point2[][]): Shape => ({ fill, fillRule: 'evenodd', paths: loops.map(pathOf) });

async function meshed(shapes: Shape[], options: PlanarOptions, points: Point2[] = []) {
  const mesh = await triangulate({ shapes, points }, { cells: 'hex-dominant', ...options });
  expect(Object.entries(checkTriangles(mesh).faults).filter(([, { count }]) => count > 0)).toEqual([]);
  expect(mesh.report.quadrilateralShare).toBeGreaterThanOrEqual(0.9);
  expect(mesh.report.scaledJacobian).toBeGreaterThanOrEqual(0.3);
  expect(mesh.report.warnings).toEqual([]);
  return mesh;
}

test('a slanted rectangle becomes a grid of squares', async () => {
  const slanted = rectangle(0, 0, 10, 6).map(([x, y]): Point2 => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
  const { report } = await meshed([filled('red', slanted)], { edgeLength: 1 });
  expect(report).toMatchObject({ triangles: 0, quadrilaterals: 60, vertices: 77 });
  expect(report.scaledJacobian).toBeGreaterThan(0.99);
});

test('no quadrilateral crosses from one region to another, and a point of the drawing stays a vertex', async () => {
  const shapes = [filled('red', rectangle(0, 0, 10, 6)), filled('blue', circle(2, 4, 3))];
  const { positions, quadrilaterals, triangles, regions } = await meshed(shapes, { edgeLength: 0.5 }, [[8.3, 1.7]]);
  const radiusOf = (v: number) => Math.hypot(positions[3 * v] - 4, positions[3 * v + 1] - 3);
  quadrilaterals!.forEach((vertex, i) => {
    const isBlue = regions.names[regions.ids[triangles.length / 3 + (i >> 2)]] === 'blue';
    expect((radiusOf(vertex) - 2) * (isBlue ? 1 : -1)).toBeLessThan(0.03);
  });
  expect(positions.some((x, i) => i % 3 === 0 && Math.hypot(x - 8.3, positions[i + 1] - 1.7) < 1e-9)).toBe(true);
});

test('triangles that cannot be paired are cut into quadrilaterals', async () => {
  const { report, tags } = await meshed([filled('red', circle(1, 0, 0, 3))], { edgeLength: 5 });
  expect(report).toMatchObject({
    triangles: 0,
    quadrilaterals: 3,
    vertices: 7,
    area: expect.closeTo(0.75 * Math.sqrt(3)),
  });
  expect(tags.ids).toHaveLength(6);
});

test('boundary layers keep their height among quadrilaterals', async () => {
  const options = { edgeLength: 1, boundaryLayers: 2, firstLayer: 0.05 };
  const { positions, report } = await meshed([filled('red', rectangle(0, 0, 10, 6))], options);
  expect(positions.filter((y, i) => i % 3 === 1 && Math.abs(y - 0.05) < 1e-9)).toHaveLength(11);
  expect(report.area).toBeCloseTo(60, 9);
});
