import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { tetrahedralize } from '../../../src/index.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { type Triangles, box, cubes, quad, soup, sphere, together } from '../../measure/shapes.js';
import { halfReversed, mapped, meshed, remade, reversed, turned } from '../../soups.js';

const cube = box([0, 0, 0], [1, 1, 1], 2);
const beside = box([2, 0, 0], [3, 1, 1]);
const hollow = together(cube, reversed(box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75], 2)));
const slabs = together(...[0, 1, 2].map((i) => box([0, 0, i / 4], [1, 1, (i + 1) / 4], i + 1)));
const cells = cubes(Array.from({ length: 27 }, (_, i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]));
const cellFaces = Array.from(cells.tetrahedra, (_, slot) =>
  [1, 2, 3]
    .map((k) => cells.tetrahedra[slot ^ k])
    .sort()
    .join(),
);
const honeycomb = {
  positions: cells.positions,
  triangles: Uint32Array.from([...new Set(cellFaces)].join().split(','), Number),
};
const twoSided = (shape: Triangles) => remade(shape, (t) => [t, t.toReversed()]);
const shrunk = (shape: Triangles, share: number) =>
  remade(shape, (t) => [t.map((p) => p.map((x, k) => x + share * ((t[0][k] + t[1][k] + t[2][k]) / 3 - x)))]);
const componentsOf = (mesh) => checkValidity(mesh.positions, mesh.tetrahedra).components;

describe('the default rule gives the solid that was meant', () => {
  test.each<[string, Triangles, number, number]>([
    ['all normals reversed', reversed(cube), 1, 1],
    ['half of them reversed', halfReversed(cube), 1, 1],
    ['one of two parts reversed', together(cube, reversed(beside)), 2, 2],
    [
      'one of two overlapping parts reversed',
      together(cube, reversed(box([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]))),
      1.125,
      1,
    ],
    ['every face repeated', together(cube, cube), 1, 1],
    ['every face drawn from both sides', twoSided(cube), 1, 1],
    [
      'both sides drawn, across other diagonals',
      together(
        box([0, 0, 0], [1, 1, 1]),
        mapped(box([0, 0, 0], [1, 1, 1]), ([x, y, z]) => [1 - x, y, z]),
      ),
      1,
      1,
    ],
    ['all the faces of a volume mesh', honeycomb, 27, 1],
    ['a cavity', hollow, 0.875, 1],
    ['a cavity in a file that is inside out', reversed(hollow), 0.875, 1],
    ['a cavity among random normals', halfReversed(hollow), 0.875, 1],
    ['a cavity drawn from both sides', twoSided(hollow), 0.875, 1],
    ['a part inside another', together(cube, box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75])), 1, 1],
    [
      'a loose sheet inside',
      together(cube, quad([0.1, 0.1, 0.5], [0.9, 0.1, 0.4], [0.9, 0.9, 0.5], [0.1, 0.9, 0.4])),
      1,
      1,
    ],
    ['overlapping parts with coplanar sides', together(cube, box([0.5, 0, 0], [1.5, 1, 0.5])), 1.25, 1],
    ['the same, turned', turned(together(cube, box([0.5, 0, 0], [1.5, 1, 0.5])), 1), 1.25, 1],
    ['a copy turned by a billionth of a radian', together(cube, turned(cube, 1e-9)), 1, 1],
    ['slabs that share walls', slabs, 0.75, 1],
    ['the same, turned', turned(slabs, 2), 0.75, 1],
    [
      'slabs that share the very triangles, with random normals',
      halfReversed(together(cube, box([1, 0, 0], [2, 1, 1], 2))),
      2,
      1,
    ],
    ['parts that touch along an edge', together(cube, box([1, 1, 0], [2, 2, 1])), 2, 2],
    ['parts that touch at a point', together(cube, box([1, 1, 1], [2, 2, 2])), 2, 2],
    [
      'cavities that touch at a point',
      together(cube, reversed(box([0.2, 0.2, 0.2], [0.5, 0.5, 0.5])), reversed(box([0.5, 0.5, 0.5], [0.8, 0.8, 0.8]))),
      0.946,
      1,
    ],
    ['hairline cracks between all triangles', shrunk(cube, 1e-4), 1, 1],
    ['wide cracks between all triangles', shrunk(cube, 0.02), 1, 1],
    ['cracks and random normals', halfReversed(shrunk(cube, 0.02)), 1, 1],
    ['map coordinates', mapped(turned(cube, 1), ([x, y, z]) => [x + 4.2e6, y + 5.7e6, z + 300]), 1, 1],
  ])('%s', async (_, shape, volume, components) => {
    const mesh = await meshed(shape);
    expect(Math.abs(mesh.report.volume / volume - 1)).toBeLessThan(2e-3);
    expect(componentsOf(mesh)).toBe(components);
    expect(mesh.report.lost).toEqual([]);
    expect(mesh.report.quality.energy.max).toBeLessThan(10);
  });

  test.each([1e-12, 1e12])('at a size of %s', async (size) => {
    const mesh = await meshed(mapped(hollow, (p) => p.map((x) => x * size)));
    expect(mesh.report.volume / size ** 3).toBeCloseTo(0.875, 9);
  });

  test('hundreds of separate small parts', async () => {
    const random = seededRandom(1);
    const parts = Array.from({ length: 216 }, (_, i) => {
      const low = [i % 6, Math.floor(i / 6) % 6, Math.floor(i / 36)].map((x) => x + 0.3 * random());
      return box(low as [number, number, number], low.map((x) => x + 0.25) as [number, number, number]);
    });
    const mesh = await meshed(together(...parts));
    expect(componentsOf(mesh)).toBe(216);
    expect(mesh.report.volume).toBeCloseTo(216 / 64, 6);
  });

  test.each<[string, Triangles]>([
    ['a plate', box([0, 0, 0], [1, 0.5, 0.002])],
    ['a fin', together(cube, box([0.9, 0.2, 0.5], [1.6, 0.8, 0.503]))],
    ['a needle', together(cube, box([0.9, 0.5, 0.5], [2, 0.503, 0.503]))],
  ])('%s thinner than epsilon stays in the mesh', async (_, shape) => {
    const mesh = await meshed(turned(shape, 1), { epsilon: 0.01 });
    expect(mesh.report.distances.inputToSolid).toBeLessThan(0.0101);
    expect(componentsOf(mesh)).toBe(1);
    expect(mesh.report.quality.energy.max).toBeLessThan(10);
  });
});

describe('holes', () => {
  test('a missing side is closed flat, by faces that are marked', async () => {
    const mesh = await meshed(
      remade(cube, (t) => (t.every((p) => p[2] === 1) ? [] : [t])),
      { edgeLength: '10%' },
    );
    expect(mesh.report.volume).toBeCloseTo(1, 2);
    expect(mesh.report.holeArea).toBeGreaterThan(0.95);
    expect(mesh.report.holeArea).toBeLessThan(1.01);
    mesh.sources.forEach((source, face) => {
      expect(mesh.tags.names[mesh.tags.ids[face]]).toBe(source < 0 ? 'hole' : 'surface');
      if (source < 0) expect(Math.abs(mesh.positions[3 * mesh.boundary[3 * face] + 2] - 1)).toBeLessThan(0.02);
    });
    expect(mesh.report.warnings.find(({ code }) => code === 'doubtful-inside')?.message).toContain('--inside');
  });

  test('an open vessel drawn from both sides is filled only if there is no other solid', async () => {
    const vessel = twoSided(remade(cube, (t) => (t.every((p) => p[2] === 1) ? [] : [t])));
    expect((await meshed(vessel)).report.volume).toBeCloseTo(1, 1);
    const { report } = await meshed(together(vessel, box([2, 0, 0], [3, 1, 0.5])));
    expect(report.volume).toBeCloseTo(0.5, 9);
    expect(report.lost[0].area).toBeCloseTo(5, 6);
  });

  test('a shallow tray is filled to its brim', async () => {
    const mesh = await meshed(
      remade(box([0, 0, 0], [1, 1, 0.04]), (t) => (t.every((p) => p[2] === 0) ? [] : [t])),
      { edgeLength: '5%' },
    );
    expect(Math.abs(mesh.report.volume / 0.04 - 1)).toBeLessThan(0.1);
  });

  test('a ball with many small holes keeps its volume', async () => {
    const whole = (await meshed(sphere(1, 6), { epsilon: '0.3%' })).report.volume;
    const mesh = await meshed(
      remade(sphere(1, 6), (t, i) => (i % 23 ? [t] : [])),
      { epsilon: '0.3%' },
    );
    expect(Math.abs(mesh.report.volume / whole - 1)).toBeLessThan(0.01);
  });
});

describe('nothing is lost in silence', () => {
  test('a sheet beside the solid is reported with its area and place', async () => {
    const { report } = await meshed(together(cube, quad([2, 0, 0], [3, 0, 0], [3, 0.5, 0], [2, 0.5, 0])));
    expect(report.volume).toBeCloseTo(1, 9);
    expect(report.lost).toHaveLength(1);
    expect(report.lost[0].area).toBeCloseTo(0.5, 6);
    expect(report.lost[0].at[0]).toBeGreaterThanOrEqual(2);
    expect(report.warnings.map(({ code }) => code)).toContain('lost-input');
  });

  test.each<[string, Triangles]>([
    ['a sheet', turned(quad([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]), 1)],
    [
      'a sheet drawn from both sides, across other diagonals',
      turned(
        together(quad([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]), quad([1, 0, 0], [0, 0, 0], [0, 1, 0], [1, 1, 0])),
        1,
      ),
    ],
    [
      'a line',
      soup([
        [0, 0, 0],
        [1, 1, 1],
        [2, 2, 2],
      ]),
    ],
    [
      'a point',
      soup([
        [1, 1, 1],
        [1, 1, 1],
        [1, 1, 1],
      ]),
    ],
  ])('%s encloses nothing, which is an error', async (_, shape) => {
    await expect(tetrahedralize(shape)).rejects.toMatchObject({
      code: 'no-solid',
      message: expect.stringContaining('encloses nothing'),
    });
  });
});

describe('the other rules', () => {
  const nested = together(cube, box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]));
  const opposed = together(cube, reversed(box([0.5, 0.25, 0.25], [1.5, 0.75, 0.75])));
  test.each([
    ['winding', opposed, 1],
    ['winding', reversed(hollow), 0.875],
    ['flood', hollow, 1],
    ['even-odd', nested, 0.875],
  ] as const)('%s', async (inside, shape, volume) => {
    expect((await meshed(shape, { inside })).report.volume).toBeCloseTo(volume, 2);
  });
});
