import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { triangleArea } from '../../../kernel/vectors.js';
import { type RepairOptions, repair } from '../../../src/index.js';
import type { Piece } from '../../../src/features/compose/pieces.js';
import { DOUBLE } from '../../../src/operations/repair/precision.js';
import { Untangler } from '../../../src/operations/repair/untangler.js';
import { findFaults } from '../../../src/operations/repair/verify.js';
import { weld } from '../../../src/mesh/weld.js';
import { UNIT, where } from '../../features/compose/measures.js';
import { type Triangles, box, quad, sphere, together } from '../../measure/shapes.js';
import { halfReversed, mapped, reversed, turned } from '../../soups.js';
import { CAVITY, DEFECTIVE, HOLED } from './defective.js';
import { repaired } from './repaired.js';

/** Only the default rule for the inside is worked out in place. */
const REBUILDING = { inside: 'winding' } as const;

const cornersOf = ({ positions, triangles }: Triangles) =>
  [...triangles].flatMap((v) => [...positions.subarray(3 * v, 3 * v + 3)]);

describe('repair', () => {
  it.each(DEFECTIVE)('mends %s', async (_, surface, volume) => {
    const { report } = await repaired(surface);
    expect(report).toMatchObject({ action: 'mended', lost: [] });
    expect(report.volume / volume).toBeCloseTo(1, 2);
  });

  it.each(DEFECTIVE.filter(([name]) => !/hole|origin/.test(name)))(
    'can also rebuild %s',
    async (_, surface, volume) => {
      const { report } = await repaired(surface, REBUILDING);
      expect(report).toMatchObject({ action: 'rebuilt', lost: [] });
      expect(report.volume / volume).toBeCloseTo(1, 2);
    },
  );

  it('leaves a sound surface as it is', async () => {
    const sound = together(box([0, 0, 0], [1, 1, 1], 4), CAVITY);
    const result = await repaired(sound);
    expect(result.report).toMatchObject({ action: 'none', parts: 1, cavities: 1, volume: expect.closeTo(0.875, 9) });
    expect(cornersOf(result)).toEqual(cornersOf(sound));
    expect(cornersOf(await repair(turned(sound, 1)))).toEqual(cornersOf(turned(sound, 1)).map((x) => x + 0));
  });

  it('moves no point where turning and dropping faces is enough', async () => {
    const fine = box([0, 0, 0], [1, 1, 1], 2);
    expect((await repaired(reversed(fine))).report).toMatchObject({
      action: 'tidied',
      found: { reversedTriangles: 48 },
    });
    const { report } = await repaired(together(halfReversed(fine), fine));
    expect(report).toMatchObject({ action: 'tidied', triangles: 48, found: { duplicateTriangles: 48 } });
  });

  it('gives flat faces few triangles where it rebuilds, and says what it closed', async () => {
    const fine = box([0, 0, 0], [1, 1, 1], 4);
    const { report } = await repaired(turned({ ...fine, triangles: fine.triangles.slice(6) }, 0.7), REBUILDING);
    expect(report).toMatchObject({
      action: 'rebuilt',
      triangles: 12,
      holesClosed: 1,
      holeArea: expect.closeTo(1 / 16, 3),
      found: { openEdges: 4 },
    });
    expect(report.volume).toBeCloseTo(1, 5);
  });

  it('keeps a flat face flat up to the curve that runs out of it', async () => {
    // The top is flat between x = -0.25 and 0.25, and curves away gently to either side.
    const slab = mapped(box([-0.5, -0.5, 0], [0.5, 0.5, 1], 12), ([x, y, z]) => [
      x,
      y,
      z * (1 - 0.05 * Math.max(0, Math.abs(x) - 0.25) ** 2),
    ]);
    const { positions: p, triangles: c } = await repaired(
      together(slab, box([0, 0, -0.2], [0.2, 0.2, 0.2])),
      REBUILDING,
    );
    let area = 0;
    for (let at = 0; at < c.length; at += 3)
      if (c.subarray(at, at + 3).every((v) => p[3 * v + 2] === 1)) area += triangleArea(p, c[at], c[at + 1], c[at + 2]);
    expect(area).toBeCloseTo(0.5, 6);
  });

  it('closes a bent hole and undoes a small fold, and keeps the other triangles', async () => {
    const { positions, triangles } = sphere(1, 12);
    const ball = weld(positions, where({ positions, triangles }, (x, y, z) => x < 0.8 + 0.5 * y * z).triangles);
    // The corner of a new triangle lies just beyond the opposite side of the one that it splits.
    const [a, b, c] = ball.triangles;
    const added = ball.positions.length / 3;
    const at = (v: number, k: number) => ball.positions[3 * v + k];
    const beyond = [0, 1, 2].map((k) => 0.5005 * (at(b, k) + at(c, k)) - 0.001 * at(a, k));
    const result = await repaired({
      positions: [...ball.positions, ...beyond],
      triangles: [...ball.triangles.subarray(3), a, b, added, b, c, added, c, a, added],
    });
    expect(result.report).toMatchObject({ holesClosed: 1, lost: [] });
    expect(result.report.found!.intersections).toBeGreaterThan(0);
    expect(result.report.vertices).toBeGreaterThanOrEqual(added - 1);
    expect(result.report.seconds).not.toHaveProperty('insert');
  });

  it('unites a boss with the plate that it stands in by a hair, and does not draw them apart', async () => {
    const { report } = await repaired(together(UNIT, box([0.1, 0.5, 1 - 1e-6], [0.2, 0.6, 2])));
    expect(report.parts).toBe(1);
  });

  it('keeps tags, and tags its hole patches', async () => {
    const tags = { ids: Array.from({ length: 10 }, (_, t) => +(t < 2)), names: ['wall', 'inlet'] };
    const result = await repaired({ ...HOLED, tags });
    expect(result.tags!.names).toEqual(['wall', 'inlet', 'hole']);
    expect([...result.tags!.ids].sort()).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2]);
  });

  it('fills cavities and keeps the largest part on request', async () => {
    const parts = together(
      UNIT,
      CAVITY,
      box([0.375, 0.375, 0.375], [0.625, 0.625, 0.625]),
      box([2, 0, 0], [2.5, 1, 1]),
    );
    const outcome = async (options: RepairOptions) => (await repaired(parts, options)).report;
    expect(await outcome({})).toMatchObject({ parts: 3, cavities: 1 });
    expect(await outcome({ fillCavities: true })).toMatchObject({
      parts: 2,
      filledCavities: 1,
      volume: expect.closeTo(1.5),
    });
    expect(await outcome({ keepLargest: true })).toMatchObject({ droppedParts: 2, volume: expect.closeTo(0.875) });
  });

  it('reports a sheet, and refuses input that is nothing else', async () => {
    const sheet = quad([2, 0, 0], [3, 0, 0], [3, 1, 0], [2, 1, 0]);
    expect((await repaired(together(UNIT, sheet))).report.warnings).toMatchObject([{ code: 'lost-input' }]);
    await expect(repair(sheet)).rejects.toMatchObject({ code: 'no-solid' });
  });

  it('refuses 32 bits for map coordinates, and otherwise keeps 64', async () => {
    const far = mapped(HOLED, ([x, y, z]) => [x + 5e6, y, z]);
    await expect(repair(far, { precision: 'single' })).rejects.toMatchObject({ code: 'bad-output' });
    expect((await repair(far)).report.volume).toBeCloseTo(1, 4);
  });

  it('mends boxes on a small grid, which touch in every way', async () => {
    const cell = fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2));
    const property = fc.asyncProperty(
      fc.uniqueArray(cell, { minLength: 2, maxLength: 7, selector: String }),
      async (cells) => {
        const { report } = await repaired(together(...cells.map(([x, y, z]) => box([x, y, z], [x + 1, y + 1, z + 1]))));
        expect(report.volume / cells.length).toBeCloseTo(1, 2);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 12, endOnFailure: true });
  });
});

describe('the verification', () => {
  const faultsOf = ({ positions, triangles }: Triangles) =>
    findFaults({ ...weld(positions, triangles), origins: new Int32Array(triangles.length / 3) });

  it('passes a sound surface', () => expect(faultsOf(together(UNIT, CAVITY))).toEqual([]));

  it('finds fault with two vertices that a slicer would weld', () => {
    const [one, other] = [UNIT, box([1, 1, 1], [2, 2, 2])].map(({ positions, triangles }) =>
      weld(positions, triangles),
    );
    const positions = Float64Array.of(...one.positions, ...other.positions);
    const triangles = Int32Array.of(...one.triangles, ...other.triangles.map((v) => v + 8));
    expect(findFaults({ positions, triangles, origins: new Int32Array(24) })).not.toEqual([]);
  });

  it.each([
    ...DEFECTIVE.filter(([name]) => !name.includes('64 bits')),
    ['an inside-out box', reversed(UNIT), 1] as const,
  ])('finds fault with %s', (_, surface) => expect(faultsOf(surface)).not.toEqual([]));
});

describe('untangling', () => {
  const REACH = 1e-4;
  function untangled(tangled: Piece): Piece {
    expect(findFaults(tangled)).not.toEqual([]);
    const untangler = new Untangler(tangled, { precision: DOUBLE, reach: REACH, leastHeight: 1e-7 });
    const work = untangler.untangle([...new Set(tangled.triangles)]);
    let step = work.next();
    while (!step.done) step = work.next();
    expect(Math.max(...step.value.positions.map((x, i) => Math.abs(x - tangled.positions[i])))).toBeLessThan(REACH);
    return step.value;
  }

  it('widens a neck that has no width', () => {
    // An hourglass: three rings of three vertices, the middle one drawn into a point.
    const ring = (radius: number, z: number) => [radius, 0, z, -radius, radius, z, -radius, -radius, z];
    const band = (v: number) =>
      [0, 1, 2].flatMap((i) => [i, (i + 1) % 3, i + 3, (i + 1) % 3, ((i + 1) % 3) + 3, i + 3].map((w) => v + w));
    const positions = Float64Array.of(...ring(1, -1), ...ring(0, 0), ...ring(1, 1));
    const triangles = Int32Array.of(0, 2, 1, ...band(0), ...band(3), 6, 7, 8);
    expect(findFaults(untangled({ positions, triangles, origins: new Int32Array(14) }))).toEqual([]);
  });

  it.each([
    [1e-6, true],
    [1e-3, false],
  ])('draws back a corner that is %d into a face only if that is within reach', (depth, isMended) => {
    const { positions, triangles } = together(
      UNIT,
      mapped(sphere(0.25, 2), ([x, y, z]) => [x + 0.4, y + 0.3, z + 1.25 - depth]),
    );
    const tangled = { ...weld(positions, triangles), origins: new Int32Array(triangles.length / 3) };
    expect(findFaults(untangled(tangled)).length === 0).toBe(isMended);
  });
});
