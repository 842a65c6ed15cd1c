import { describe, expect, it } from 'vitest';
import { toManifold } from '../../../scripts/bench/judges.js';
import {
  type CsgTree,
  type SurfaceInput,
  csg,
  intersect,
  repair,
  subtract,
  tetrahedralize,
  union,
} from '../../../src/index.js';
import { box, quad, sphere, together } from '../../measure/shapes.js';
import { halfReversed, mapped, reversed, turned } from '../../soups.js';
import { UNIT, about, measured, rounded } from './measures.js';

const SHIFTED = box([0.5, 0, 0], [1.5, 1, 1], 2);
const volumeOf = async (input: SurfaceInput) => (await repair(input)).report.volume;

describe('Booleans', () => {
  it.each([
    [union, 1.5, 8],
    [intersect, 0.5, 4],
    [subtract, 0.5, 4],
  ])('leave no seam or ghost wall on coplanar faces (%#)', async (operation, volume, area) => {
    for (const angle of [0, 0.7]) {
      const surface = await repair(operation(...[UNIT, SHIFTED].map((one) => rounded(turned(one, angle)))));
      expect(surface.report).toMatchObject({ action: 'mended', parts: 1, cavities: 0 });
      const solid = toManifold(surface);
      expect([solid.volume(), solid.surfaceArea(), solid.genus()]).toEqual(
        [volume, area, 0].map((x) => expect.closeTo(x, 4)),
      );
    }
    const { volumes, areas, report } = await measured(
      operation(...[UNIT, SHIFTED].map((one) => rounded(turned(one, 0.7)))),
    );
    expect({ ...volumes, ...areas }).toEqual(about({ solid: volume, surface: area }));
    expect(report.warnings).toEqual([]);
  });

  it('agree with manifold-3d on curved operands', async () => {
    const shapes = [sphere(1, 6), mapped(turned(sphere(0.8, 5), 1), ([x, y, z]) => [x + 0.7, y + 0.1, z])].map(rounded);
    const [a, b] = shapes.map(toManifold);
    for (const [ours, theirs] of [
      [union, a.add(b)],
      [intersect, a.intersect(b)],
      [subtract, a.subtract(b)],
    ] as const)
      expect((await volumeOf(ours(...shapes))) / theirs.volume()).toBeCloseTo(1, 2);
  });

  it('take operands with holes and wrong normals', async () => {
    const holed = { ...SHIFTED, triangles: SHIFTED.triangles.slice(3) };
    expect(await volumeOf(subtract(halfReversed(UNIT), halfReversed(holed)))).toBeCloseTo(0.5, 2);
  });

  it('close an operand that lacks a whole side with a flat patch', async () => {
    const open = { ...UNIT, triangles: UNIT.triangles.slice(6) };
    const { report } = await repair(subtract(open, box([0.5, 0.5, 0.5], [2, 2, 2])));
    expect(report).toMatchObject({ volume: expect.closeTo(0.875, 6), holesClosed: 1, lost: [] });
  });

  it('say which operand encloses nothing', async () => {
    const blade = quad([0.2, 0.2, 0.5], [0.8, 0.2, 0.5], [0.8, 0.8, 0.5], [0.2, 0.8, 0.5]);
    const { warnings } = (await repair(subtract(UNIT, blade))).report;
    expect(warnings).toMatchObject([{ message: expect.stringContaining('operand 2 encloses nothing') }]);
  });

  it('keep the cavity of one among many operands', async () => {
    const hollow = together(UNIT, reversed(box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75])));
    const row = Array.from({ length: 7 }, (_, i) => box([i + 0.9, 0, 0], [i + 2, 1, 1]));
    expect((await repair(union(hollow, ...row))).report).toMatchObject({
      volume: expect.closeTo(7.875, 5),
      cavities: 1,
    });
  });

  it('take 200 operands', async () => {
    const at = (i: number, inset: number, z: number): [number, number, number] => [
      (i % 20) + inset,
      Math.floor(i / 20) + inset,
      z,
    ];
    const drills = Array.from({ length: 199 }, (_, i) => box(at(i, 0.25, -1), at(i, 0.75, 2)));
    const { report } = await repair(subtract(box([0, 0, 0], [20, 10, 1]), ...drills));
    expect(report.volume).toBeCloseTo(200 - 199 / 4, 2);
    expect(report.vertices - report.triangles / 2).toBe(2 - 2 * 199);
  });

  it('take epsilon from the result, not from a huge cutter', async () => {
    const { volumes, report } = await measured(subtract(UNIT, box([0.5, -50, -50], [50, 50, 50])));
    expect(volumes).toEqual(about({ solid: 0.5 }));
    expect(report.epsilon).toBeCloseTo(Math.sqrt(3) / 1000, 9);
  });

  it('take a drill that is a thousand times as long as the part', async () => {
    const drill = box([0.25, 0.25, -500], [0.75, 0.75, 500]);
    const { volumes, areas } = await measured(subtract(...[UNIT, drill].map((one) => turned(one, 0.7))));
    expect({ ...volumes, ...areas }).toEqual(about({ solid: 0.75, surface: 7.5 }));
  });

  it('keep a plate that is thinner than epsilon, and report a sheet', async () => {
    const plate = box([0, 0, 2], [1, 1, 2.0005]);
    const sheet = quad([0, 0, 3], [1, 0, 3], [1, 1, 3], [0, 1, 3]);
    const { report } = await repair(union(UNIT, plate, sheet));
    expect(report).toMatchObject({ parts: 2, lost: [{ area: expect.closeTo(1, 2) }] });
  });

  it('say in words that a result is empty', async () => {
    const apart = together(box([-2, 0, 0], [-1, 1, 1]), box([2, 0, 0], [3, 1, 1]));
    await expect(repair(subtract(UNIT, UNIT))).rejects.toThrow('the result is empty: nothing is left');
    await expect(repair(intersect(UNIT, apart))).rejects.toMatchObject({ code: 'no-solid' });
    await expect(repair(intersect(UNIT, box([1, 0, 0], [2, 1, 1])))).rejects.toThrow('no volume in common');
  });

  it('nest', async () => {
    expect(await volumeOf(subtract(union(UNIT, SHIFTED), intersect(UNIT, SHIFTED)))).toBeCloseTo(1, 6);
  });
});

describe('csg', () => {
  it("reads fTetWild's trees", async () => {
    const tree: CsgTree = {
      operation: 'difference',
      left: 'a',
      right: { operation: 'intersection', left: 'a', right: 'b' },
    };
    expect(await volumeOf(csg(tree, { a: UNIT, b: SHIFTED }))).toBeCloseTo(0.5, 6);
  });

  it('scales, then rotates, then translates, from the leaves to the root', () => {
    const point = { positions: [1, 2, 3, 1, 2, 3, 1, 2, 3] };
    const placed = (tree: CsgTree) => [...csg(tree, { point }).positions.subarray(0, 3)];
    const leaf = { file: 'point', scale: 2, rotate: [0, 0, 90], translate: [10, 0, 0] } satisfies CsgTree;
    expect(placed(leaf)).toEqual([6, 2, 6]);
    expect(placed({ operation: 'union', operands: [leaf], rotate: { axis: [5, 0, 0], angle: 90 } })).toEqual([
      6, -6, 2,
    ]);
    expect(placed({ file: 'point', matrix: [0, 1, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0] })).toEqual([3, 1, 3]);
  });

  it('keeps a mirrored solid facing outward', async () => {
    const tree: CsgTree = { operation: 'union', operands: ['a', { file: 'a', scale: [-1, 1, 1] }] };
    expect(toManifold(csg({ file: 'a', scale: [-1, 1, 1] }, { a: UNIT })).volume()).toBe(1);
    expect(await volumeOf(csg(tree, { a: UNIT }))).toBeCloseTo(2, 6);
  });

  it.each([
    [{ operation: 'xor', left: 'a', right: 'a' }, 'tree.operation must be one of'],
    [{ operation: 'union', left: 'a' }, 'tree.right must be'],
    [{ operation: 'union', operands: ['a', { file: 'a', translat: [1, 0, 0] }] }, 'tree.operands[1] has "translat"'],
    [{ file: 'a', scale: 0 }, 'squashes it flat'],
    [{ file: 'a', rotate: 90 }, 'tree.rotate must be'],
    [{ file: 'a', version: 2 }, 'reads version 1'],
    ['constructor', 'not among the surfaces'],
  ])('refuses %j', (tree, message) => {
    expect(() => csg(tree as CsgTree, { a: UNIT })).toThrow(message);
  });
});

it('finds nothing between two tessellations of one ball, though they part by more than epsilon', async () => {
  const difference = subtract(sphere(1, 12), turned(sphere(1, 10), 0.7));
  await expect(tetrahedralize(difference)).rejects.toThrow(/apart from slivers/);
});
