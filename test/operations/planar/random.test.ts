// Holds the meshes of random drawings to the promises, against the plain definition of what a fill paints.
import { expect, test } from 'vitest';
import { triangulate } from '../../../src/index.js';
import { randomDrawing, sampled, windingAndDistance } from './random-drawings.js';
import { expectValid, pointOf } from './shapes.js';

const [FIRST, COUNT] = (process.env.SEEDS ?? '0 24').split(' ').map(Number);
const SAMPLES = 100;

test.each(Array.from({ length: COUNT }, (_, i) => FIRST + i))('random drawing %i', async (seed) => {
  const drawing = randomDrawing(seed);
  const mesh = await triangulate(drawing, { order: ([1, 1, 2, 1, 3] as const)[seed % 5] });
  const { epsilon, quality, distances } = mesh.report;
  expectValid(mesh);
  expect(quality.angle.min).toBeGreaterThan(10);
  expect(distances.boundaryToInput).toBeLessThanOrEqual(epsilon);

  const outlines = drawing.shapes.map(({ paths }) => sampled(paths));
  const some = (count) => [...Array(count).keys()].filter((i) => i % Math.ceil(count / SAMPLES) === 0);
  const middleOf = (vertices) =>
    [0, 1].map((k) => vertices.reduce((sum, v) => sum + pointOf(mesh, v)[k] / vertices.length, 0));
  for (const edge of some(mesh.tags.ids.length)) {
    const [x, y] = middleOf(
      mesh.midNodes
        ? [mesh.midNodes.boundary[(edge * mesh.midNodes.boundary.length) / mesh.tags.ids.length]]
        : [...mesh.boundary.subarray(2 * edge, 2 * edge + 2)],
    );
    expect(windingAndDistance(outlines.flat(), x, y)[1]).toBeLessThan(1.05 * epsilon);
  }
  if (!drawing.shapes[0].fill) return;
  for (const triangle of some(mesh.regions.ids.length)) {
    const [x, y] = middleOf([...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3)]);
    const found = outlines.map((polygons) => windingAndDistance(polygons, x, y));
    if (found.some(([, distance]) => distance < 2 * epsilon)) continue;
    const top = drawing.shapes.findLast(({ fillRule }, i) => (fillRule === 'evenodd' ? found[i][0] % 2 : found[i][0]));
    expect(mesh.regions.names[mesh.regions.ids[triangle]]).toBe(top?.fill);
  }
  for (const { name, area, drawnArea } of mesh.report.regions)
    if (drawnArea > 100 * epsilon ** 2) expect(Math.abs(area / drawnArea - 1), name).toBeLessThan(0.01);
});
