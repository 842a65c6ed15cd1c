import { describe, expect, it } from 'vitest';
import { type ImplicitOptions, type ImplicitShape, meshImplicit } from '../../../src/index.js';
import { type Field, areasOf, expectWithin, pointsOf, tilted, topologyOf } from './measures.js';

const COARSE: ImplicitOptions = { cellSize: '3%', edgeLength: '15%', epsilon: '0.3%' };
const boxed = (field: Field, reach: number = 1): ImplicitShape => ({
  field,
  min: [-reach, -reach, -reach],
  max: [reach, reach, reach],
});
const cube: Field = (x, y, z) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) - 0.5;
const ball: Field = (x, y, z) => Math.hypot(x, y, z) - 0.8;

describe('meshImplicit', () => {
  it('meshes a sphere from a function that is no distance, refining a coarse grid to epsilon', async () => {
    const epsilon = 0.005;
    const mesh = await meshImplicit(
      boxed((x, y, z) => 7 * (x * x + y * y + z * z - 1), 1.5),
      { ...COARSE, cellSize: 0.6, epsilon },
    );
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
    expectWithin(mesh.report.volume, (4 * Math.PI) / 3, 3 * 1.2 * epsilon);
    for (const point of pointsOf(mesh.positions, mesh.boundary))
      expect(Math.abs(Math.hypot(...point) - 1)).toBeLessThan(1.2 * epsilon);
    expect(mesh.tags.names).toEqual(['surface']);
  });

  it('meshes a torus', async () => {
    const mesh = await meshImplicit(
      boxed(
        tilted((x, y, z) => Math.hypot(Math.hypot(x, y) - 2, z) - 0.8),
        3,
      ),
      COARSE,
    );
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 0 });
    expectWithin(mesh.report.volume, 2 * Math.PI ** 2 * 2 * 0.8 ** 2, (2 * mesh.report.epsilon) / 0.8);
  });

  it('meshes a gyroid, cut flat at the box', async () => {
    const { sin, cos, PI } = Math;
    const gyroid: Field = (x, y, z) => sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x);
    const mesh = await meshImplicit(boxed(gyroid, PI), COARSE);
    // A point reflection swaps the two sides of the gyroid, so each has half the box, and half of each pair of its sides.
    expectWithin(mesh.report.volume, 4 * PI ** 3, 0.003);
    const areas = areasOf(mesh);
    for (const axis of 'xyz') expectWithin(areas[`${axis}-min`] + areas[`${axis}-max`], 4 * PI ** 2, 0.01);
    expectWithin(areas.surface, 3.0917 * 4 * PI ** 2, 0.01);
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 * eulerOfSamples(gyroid, PI, 41) });
  });

  it('keeps a cavity, and pieces that are apart', async () => {
    const hollow: Field = (x, y, z) => Math.abs(Math.hypot(x, y, z) - 0.55) - 0.2;
    const field: Field = (x, y, z) => Math.min(hollow(x, y, z), Math.hypot(x - 0.75, y - 0.75, z - 0.75) - 0.2);
    expect(topologyOf(await meshImplicit(boxed(field), COARSE))).toEqual({ pieces: 2, euler: 6 });
  });

  it('finds the creases and corners of a tilted cube', async () => {
    const mesh = await meshImplicit(boxed(tilted(cube)), COARSE);
    expectWithin(mesh.report.volume, 1, mesh.report.epsilon);
    const corners = pointsOf(mesh.positions, mesh.boundary).filter(
      (point) => Math.hypot(...point) > Math.sqrt(0.75) - 1e-6,
    );
    expect(corners).toHaveLength(8);
  });

  it('follows the curved creases of a drilled cube', async () => {
    const mesh = await meshImplicit(
      boxed(tilted((x, y, z) => Math.max(cube(x, y, z), 0.3 - Math.hypot(x, y)))),
      COARSE,
    );
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 0 });
    expectWithin(areasOf(mesh).surface, 6 - 2 * Math.PI * 0.09 + 2 * Math.PI * 0.3, 0.004);
  });

  it.each([
    ['3.23%', 0.313],
    ['3.92%', 0.313],
    ['3.92%', 0.326],
  ] as const)(
    'leaves no handle where fitting folds the contour over a crease: cells of %s, radius %f',
    async (cellSize, radius) => {
      const field = tilted((x, y, z) => Math.max(cube(x, y, z), radius - Math.hypot(x, y)));
      expect(topologyOf(await meshImplicit(boxed(field), { ...COARSE, cellSize }))).toEqual({ pieces: 1, euler: 0 });
    },
  );

  it('takes a box that fits the shape tightly, and never looks outside it', async () => {
    const mesh = await meshImplicit(
      boxed((x, y, z) => (cube(x, y, z) > 0 ? NaN : cube(x, y, z)), 0.5),
      { ...COARSE, cellSize: '20%' },
    );
    expect(mesh.report.volume).toBeCloseTo(1, 9);
    expect(mesh.tags.names).toEqual(['x-min', 'x-max', 'y-min', 'y-max', 'z-min', 'z-max']);
  });

  it('takes a function that gives only its sign, far from the origin', async () => {
    const field: Field = (x, y, z) => (ball(x - 1000, y, z) < 0 ? -Infinity : Infinity);
    const mesh = await meshImplicit({ field, min: [999, -1, -1], max: [1001, 1, 1] }, COARSE);
    expectWithin(mesh.report.volume, (4 * Math.PI * 0.8 ** 3) / 3, 0.03);
  });

  it.each<[ImplicitShape, object, string, RegExp]>([
    [boxed(() => 1), {}, 'no-solid', /nowhere negative/],
    [boxed((x) => Math.sqrt(x)), {}, 'bad-input', /gives NaN at \(-1, -1, -1\)/],
    [boxed(ball, -1), {}, 'bad-input', /min below max/],
    [{ min: [0, 0, 0] } as never, {}, 'bad-input', /no `field`/],
    [boxed(ball), { cellSize: 0 }, 'bad-option', /cellSize is 0/],
    [boxed(ball), { cellSize: 1e-9 }, 'too-large', /raise cellSize/],
    [boxed(ball), { inside: 'flood' }, 'bad-option', /inside is for triangles/],
    [boxed(ball), { signal: AbortSignal.abort() }, 'stopped', /cancelled/],
  ])('says what is wrong with request %#', async (shape, options, code, message) => {
    await expect(meshImplicit(shape, { ...COARSE, ...options })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

/** The Euler number of the solid, by counting the points, edges, squares and cubes of a grid that lie wholly in it. */
function eulerOfSamples(field: Field, reach: number, count: number): number {
  const at = (i: number): number => reach * ((2 * i + 0.01) / (count - 1) - 1);
  const isIn = (i: number, j: number, k: number): boolean =>
    Math.max(i, j, k) < count && field(at(i), at(j), at(k)) < 0;
  const bits = [0, 1, 2, 3, 4, 5, 6, 7];
  const signs = [1, -1, -1, 1, -1, 1, 1, -1];
  let euler = 0;
  for (let node = 0; node < count ** 3; node++) {
    const [i, j, k] = [node % count, Math.floor(node / count) % count, Math.floor(node / count ** 2)];
    const corners = bits.map((bit) => isIn(i + (bit & 1), j + ((bit >> 1) & 1), k + (bit >> 2)));
    for (const span of bits) if (bits.every((bit) => bit & ~span || corners[bit])) euler += signs[span];
  }
  return euler;
}
