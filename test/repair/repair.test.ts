import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toManifold } from '../../scripts/judges.js';
import { type RepairOptions, type SurfaceInput, repair } from '../../src/index.js';
import { WeldedSurface } from '../../src/measure/defects.js';
import { findFaults } from '../../src/repair/verify.js';
import { weld } from '../../src/surface/weld.js';
import { UNIT } from '../compose/measures.js';
import { type Triangles, box, quad, together } from '../measure/shapes.js';
import { halfReversed, mapped, reversed, turned } from '../soups.js';
import { CAVITY, DEFECTIVE, HOLED } from './defective.js';

/** Repairs for STL, and examines the result as a slicer gets it. */
async function repaired(input: SurfaceInput, options: RepairOptions = {}) {
  const result = await repair(input, { precision: 'single', ...options });
  expect(result.positions).toEqual(result.positions.map(Math.fround));
  const welded = new WeldedSurface(result.positions, result.triangles);
  const { components, ...defects } = welded.defects();
  expect(Object.entries({ ...defects, crossings: welded.intersections() }).filter(([, count]) => count > 0)).toEqual(
    [],
  );
  expect(components).toBe(result.report.parts + result.report.cavities);
  expect(toManifold(result).volume() / result.report.volume).toBeCloseTo(1, 4);
  return result;
}

const cornersOf = ({ positions, triangles }: Triangles) =>
  [...triangles].flatMap((v) => [...positions.subarray(3 * v, 3 * v + 3)]);

describe('repair', () => {
  it.each(DEFECTIVE)('mends %s', async (_, surface, volume) => {
    const { report } = await repaired(surface);
    expect(report).toMatchObject({ action: 'rebuilt', lost: [] });
    expect(report.volume / volume).toBeCloseTo(1, 2);
  });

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

  it('gives flat faces few triangles, and says what it closed', async () => {
    const fine = box([0, 0, 0], [1, 1, 1], 4);
    const { report } = await repaired(turned({ ...fine, triangles: fine.triangles.slice(6) }, 0.7));
    expect(report).toMatchObject({
      triangles: 12,
      holesClosed: 1,
      holeArea: expect.closeTo(1 / 16, 3),
      found: { openEdges: 4 },
    });
    expect(report.volume).toBeCloseTo(1, 5);
  });

  it('keeps tags, and tags its lids', async () => {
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

  it.each([
    ...DEFECTIVE.filter(([name]) => !name.includes('64 bits')),
    ['an inside-out box', reversed(UNIT), 1] as const,
  ])('finds fault with %s', (_, surface) => expect(faultsOf(surface)).not.toEqual([]));
});
