import { describe, expect, it } from 'vitest';
import { type MeshOptions, assemble, subtract, tetrahedralize } from '../../src/index.js';
import { measured, where } from '../features/compose/measures.js';
import { cylinder } from '../features/sizing/edges.js';
import { type Triangles, box, quad, soup, sphere, together } from '../measure/shapes.js';
import { mapped, meshed, reversed, turned } from '../soups.js';

const within = (actual: number, right: number) => expect(Math.abs(actual / right - 1)).toBeLessThan(0.01);
const prismVolume = (radius: number, height: number, sides: number) =>
  (sides / 2) * radius ** 2 * Math.sin((2 * Math.PI) / sides) * height;

/** It makes epsilon about 0.2, so that a shape beside it can be far thinner than that and still take few elements. */
const BLOCK = box([0, 0, 0], [100, 100, 100]);

async function besideBlock(shape: Triangles, options: MeshOptions = {}) {
  const moved = mapped(shape, ([x, y, z]) => [x + 105, y, z]);
  const { report } = await meshed(turned(together(BLOCK, moved), 0.7), options);
  return { volume: report.volume - 1e6, report };
}

describe('a thin solid', () => {
  it('keeps its thickness as a plate', async () => {
    const { volume, report } = await besideBlock(box([0, 0, 0], [3, 2, 0.05]));
    within(volume, 0.3);
    expect(report.stretched.elements).toBe(0);
    expect(report.quality.dihedral.min).toBeGreaterThan(15);
  });

  it('keeps its volume as a round rod, however few its sides', async () => {
    const { report } = await meshed(turned(cylinder(1, 250, 32), 0.4));
    within(report.volume, prismVolume(1, 250, 32));
  });

  it('keeps its corners on the input with ten-node elements, which follow the curve', async () => {
    const { positions, boundary, report } = await tetrahedralize(cylinder(1, 60, 64), { order: 2, edgeLength: '20%' });
    const radii = Array.from(boundary, (v) => Math.hypot(positions[3 * v], positions[3 * v + 1]));
    expect(radii.filter((radius) => radius > 1 + 1e-9).length).toBeLessThan(0.05 * radii.length);
    within(report.shape.regions[0].volume, prismVolume(1, 60, 64));
    expect(report.volume).toBeLessThan(0.99 * prismVolume(1, 60, 64));
  });

  it('thickens only on request, and the report says so', async () => {
    // The diagonal is that of two flakes far apart, which keeps the mesh small.
    const flakes = together(box([0, 0, 0], [3, 2, 0.04]), box([100, 0, 0], [103, 2, 0.04]));
    for (const options of [{ defeature: 0.1 }, { epsilon: '0.15%' as const }]) {
      const { report } = await meshed(flakes, options);
      expect(report.volume).toBeGreaterThan(1.2 * 0.48);
      expect(report.shape.defeatured[0].volume).toBeCloseTo(report.volume - 0.48, 3);
      expect(report.warnings.map(({ code }) => code)).not.toContain('shape-changed');
    }
  });

  it('is refused at once where it may not be stretched and regular elements would be countless', async () => {
    await expect(tetrahedralize(box([0, 0, 0], [100, 100, 0.001]), { maxStretch: 1 })).rejects.toMatchObject({
      code: 'too-large',
      message: expect.stringContaining('--max-stretch'),
    });
  });

  it('stays where a Boolean leaves it', async () => {
    const { volumes, report } = await measured(subtract(box([0, 0, 0], [100, 3, 3]), box([48, -1, -1], [52, 4, 2.96])));
    within(volumes.solid - 96 * 9, 4 * 3 * 0.04);
    expect(report.shape.parts).toBe(1);
    expect(report.warnings).toEqual([]);
  });

  it('is a layer, and not a gap, between two regions', async () => {
    const parts = {
      lower: box([0, 0, 0], [100, 2, 2]),
      upper: box([98, 0, 2.05], [200, 2, 4]),
      glue: box([98, 0, 2], [100, 2, 2.05]),
    };
    const input = assemble(Object.entries(parts).map(([name, part]) => [name, turned(part, 0.7)]));
    const { volumes, report } = await measured(input, { regions: true });
    within(volumes.glue, 0.2);
    within(volumes.upper, 102 * 2 * 1.95);
    expect(report.shape).toMatchObject({ parts: 1, cavities: 0, throughHoles: 0 });
  });
});

describe('a narrow space', () => {
  const plates = together(box([0, 0, 0], [10, 10, 1]), box([0, 0, 1.002], [10, 10, 2]));

  it('stays open between two parts', async () => {
    const { report } = await meshed(turned(plates, 1));
    expect(report.shape).toMatchObject({ parts: 2, input: { parts: 2 }, welded: [] });
  });

  it('closes on request', async () => {
    const { report } = await meshed(plates, { defeature: 0.01 });
    expect(report.shape).toMatchObject({ parts: 1, input: { parts: 2 } });
    expect(report.shape.defeatured[0].volume).toBeCloseTo(0.2, 2);
    expect(report.warnings).toEqual([]);
  });

  it('is welded between two regions, and the report lists that', async () => {
    const input = assemble([
      ['a', box([0, 0, 0], [10, 10, 1])],
      ['b', box([0, 0, 1.005], [10, 10, 2])],
    ]);
    const { report } = await measured(input, { regions: true });
    expect(report.shape.parts).toBe(1);
    expect(report.shape.welded.length).toBeGreaterThan(0);
  });

  it('stays as a pore smaller than epsilon', async () => {
    const pore = mapped(reversed(sphere(0.05, 3)), (p) => p.map((x) => x + 40));
    const { report } = await meshed(together(BLOCK, pore));
    expect(report.shape).toMatchObject({ parts: 1, cavities: 1 });
  });

  it('stays as a fine hole through a Boolean', async () => {
    const drill = mapped(cylinder(0.03, 4, 12, 50), ([x, y, z]) => [x, y + 50, z - 1]);
    const { report } = await measured(subtract(box([0, 0, 0], [100, 100, 2]), drill));
    expect(report.shape).toMatchObject({ parts: 1, throughHoles: 1 });
  });

  it('refuses a length to close that epsilon cannot bridge', async () => {
    await expect(tetrahedralize(plates, { defeature: 1, epsilon: 0.01 })).rejects.toMatchObject({ code: 'bad-option' });
  });
});

describe('the inside', () => {
  const cavity = reversed(box([1, 1, 1], [9, 9, 9]));
  const skin = box([0, 0, 0], [10, 10, 10]);

  it('stays hollow when the skin has a hole', async () => {
    const holed = { ...skin, triangles: skin.triangles.subarray(3) };
    const { report } = await meshed(turned(together(holed, cavity), 1));
    within(report.volume, 1000 - 512);
    expect(report.shape).toMatchObject({ parts: 1, cavities: 1, throughHoles: 0 });
  });

  it('stays hollow when either skin is there twice, in other triangles', async () => {
    for (const copy of [box([0, 0, 0], [10, 10, 10], 3), reversed(box([1, 1, 1], [9, 9, 9], 3))])
      within((await meshed(together(skin, copy, cavity))).report.volume, 1000 - 512);
  });

  it('of a short open duct is capped at both ends', async () => {
    const closed = cylinder(10, 4, 16);
    const duct = where(closed, (x, y) => Math.hypot(x, y) > 1);
    const { report } = await meshed(turned(duct, 0.3));
    within(report.volume, prismVolume(10, 4, 16));
    expect(report.shape).toMatchObject({ parts: 1, throughHoles: 0 });
  });

  it('of an open terrain is nothing', async () => {
    const at = (i: number, j: number): [number, number, number] => [
      10 * i,
      10 * j,
      4 * Math.sin(i) * Math.cos(0.8 * j),
    ];
    const cells = Array.from({ length: 100 }, (_, n) => [n % 10, Math.floor(n / 10)]);
    const terrain = together(...cells.map(([i, j]) => quad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1))));
    await expect(tetrahedralize(terrain)).rejects.toMatchObject({
      code: 'no-solid',
      message: expect.stringContaining('--thickness'),
    });
  });

  it('sets the diagonal, whatever strays lie far from it', async () => {
    const far = mapped(skin, ([x, y, z]) => [x + 5e5, y + 4e6, z]);
    const nothing = soup([
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    const stray = soup([
      [0, 0, 0],
      [2, 0, 0],
      [0, 2, 0],
    ]);
    const [withNothing, withStray] = await Promise.all(
      [nothing, stray].map((extra) => tetrahedralize(together(far, extra), { edgeLength: '30%' })),
    );
    for (const { report } of [withNothing, withStray]) {
      within(report.epsilon, 0.01 * Math.sqrt(3));
      within(report.volume, 1000);
    }
    expect(withNothing.report.warnings).toEqual([]);
    expect(withStray.report.lost).toMatchObject([{ area: 2 }]);
  });
});

describe('the audit', () => {
  it('gives the volume that was drawn beside the result, and counts parts, cavities and through holes', async () => {
    const frame = subtract(
      box([0, 0, 0], [4, 4, 2]),
      box([1, 1, -1], [2, 2, 3]),
      box([2.5, 2.5, 0.5], [3.5, 3.5, 1.5]),
    );
    const { report } = await measured(frame);
    expect(report.shape).toMatchObject({ parts: 1, cavities: 1, throughHoles: 1 });
    expect(report.shape.regions).toEqual([
      { name: 'solid', volume: expect.closeTo(29, 6), inputVolume: expect.closeTo(29, 6) },
    ]);
  });

  it('warns, with the place, of a volume that was not kept', async () => {
    // With no pass allowed, nothing makes up for what the chords cut off.
    const { report } = await tetrahedralize(cylinder(1, 200, 32), { maxPasses: 0 });
    const { at } = report.warnings.find(({ code }) => code === 'shape-changed')!;
    expect(Math.hypot(at![0], at![1])).toBeLessThan(1.01);
  });

  it('warns of a region that a later one all but covers', async () => {
    const input = assemble([
      ['pin', box([1, 1, 1], [2, 2, 4.1])],
      ['block', box([0, 0, 0], [4, 4, 4])],
    ]);
    expect((await measured(input, { regions: true })).report.warnings).toMatchObject([
      { code: 'shape-changed', message: expect.stringMatching(/"pin" loses 97%.*put "pin" after "block"/) },
    ]);
  });

  it('leads with the share of the input that is lost, where that is large', async () => {
    const { report } = await meshed(
      together(box([0, 0, 0], [1, 1, 1]), quad([1, 0, 0], [7, 0, 0], [7, 3, 0], [1, 3, 0])),
    );
    expect(report.warnings[0].message).toMatch(/^75% of the input's area.*--thickness/);
  });
});
