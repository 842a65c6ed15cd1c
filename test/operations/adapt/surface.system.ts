import { expect, test } from 'vitest';
import { type VolumeMesh, adapt, delaunay } from '../../../src/index.js';
import { checkMesh, plainMesh } from '../../../src/operations/existing/checked-mesh.js';
import { cylinder } from '../../features/sizing/edges.js';
import { box, sphere } from '../../measure/shapes.js';
import { halfReversed } from '../../soups.js';
import {
  LABELLED_MEASURES,
  block,
  expectMeasures,
  expectSound,
  facesOf,
  labelledBlock,
  measuresOf,
} from '../existing/meshes.js';
import { uniaxial } from './fit.js';

/** A prism of eight sides in the cylinder of radius 1 and height 2. Its sides meet at what look like creases. */
function octagonalPrism(): VolumeMesh {
  const corner = (i: number) => [Math.cos((i * Math.PI) / 4), Math.sin((i * Math.PI) / 4), 2 * (i >> 3)];
  return delaunay({
    positions: [...Array.from({ length: 16 }, (_, i) => corner(i % 8).with(2, 2 * (i >> 3))).flat(), 0, 0, 1],
  });
}

test('a coarse boundary is brought to the surface, with its rims and without its false creases', async () => {
  const surface = halfReversed(cylinder(1, 2, 200));
  const result = await adapt(octagonalPrism(), { metric: () => 0.3, surface, epsilon: 0.02 });
  expectSound(result);
  expect(result.report.warnings).toEqual([]);
  expect(result.report.volume / (2 * Math.PI)).toBeCloseTo(1, 1.7);
  for (const face of facesOf(result)) {
    const isEnd = [0, 2].some((end) => face.every(([, , z]) => Math.abs(z - end) < 1e-9));
    for (const [x, y] of isEnd ? [] : face) expect(Math.abs(Math.hypot(x, y) - 1)).toBeLessThan(0.02);
  }
  const onOldEdges = facesOf(result)
    .flat()
    .filter(([x, y, z]) => x > 0.9 && Math.abs(y) < 1e-9 && z > 0 && z < 2);
  expect(onOldEdges).toEqual([]);
});

test('rounds do not drift from the surface, as they do without it', async () => {
  const surface = sphere(1, 12);
  const start = delaunay({ positions: sphere(1, 3).positions });
  const farthest = async (options: object) => {
    let mesh: VolumeMesh = start;
    for (const axis of [0, 1, 2])
      mesh = await adapt(mesh, {
        metric: () => uniaxial([0, 0, 0].with(axis, 1), 0.2, 0.6),
        epsilon: 0.04,
        ...options,
      });
    const centres = facesOf(mesh).map((face) => [0, 1, 2].map((k) => (face[0][k] + face[1][k] + face[2][k]) / 3));
    return Math.max(...centres.map((centre) => Math.abs(Math.hypot(...centre) - 1)));
  };
  // The sphere's own triangles lie up to 0.007 inside it.
  expect(await farthest({ surface })).toBeLessThan(0.047);
  expect(await farthest({})).toBeGreaterThan(0.047);
});

test('tags and interfaces that the surface does not have stay where they are', async () => {
  const result = await adapt(labelledBlock(), {
    metric: () => uniaxial([0, 1, 0], 0.5, 2),
    surface: box([0, 0, 0], [6, 6, 6]),
  });
  expectMeasures(result, LABELLED_MEASURES);
  expect(result.report.warnings).toEqual([]);
});

test('a side that the surface lacks is held to the input, with a warning', async () => {
  const { positions, triangles } = box([0, 0, 0], [2, 2, 2]);
  const result = await adapt(block(2), { metric: () => 0.7, surface: { positions, triangles: triangles.slice(6) } });
  expect(measuresOf(plainMesh(checkMesh(result)))).toEqual({
    solid: expect.closeTo(8, 9),
    surface: expect.closeTo(24, 9),
  });
  expect(result.report.warnings).toMatchObject([{ code: 'lost-input', message: expect.stringMatching(/^17% of/) }]);
});

test('a surface in other units is refused', async () => {
  const surface = box([-500, -500, -500], [500, 500, 500]);
  await expect(adapt(block(1), { metric: () => 0.5, surface })).rejects.toThrow(/in the same units/);
});
