import { describe, expect, it } from 'vitest';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { findThinWalls, repair } from '../../../src/index.js';
import { UNIT, rounded, where } from '../../features/compose/measures.js';
import { box, sphere, together } from '../../measure/shapes.js';
import { reversed, turned } from '../../soups.js';
import { repaired, survivingShare } from './repaired.js';

const BALL = rounded(sphere(1, 8));

describe('hollowing', () => {
  it.each([0, 0.7])(
    'leaves walls of the thickness asked for, and the outside as it was (turned by %d)',
    async (angle) => {
      const cube = rounded(turned(UNIT, angle));
      const result = await repaired(cube, { hollow: 0.2 });
      expect(result.report).toMatchObject({ parts: 1, cavities: 1, keptTriangles: 12, warnings: [] });
      // Off the axes, the cavity's edges are chamfered.
      expect(Math.abs(result.report.hollowedVolume / 0.6 ** 3 - 1)).toBeLessThan(angle === 0 ? 1e-5 : 0.025);
      expect(await findThinWalls(result, 0.19)).toEqual([]);
    },
  );

  it('follows a curved surface, and leaves full what is thinner than two walls', async () => {
    const result = await repaired(together(BALL, box([0, -0.25, -0.25], [2, 0.25, 0.25])), { hollow: 0.3 });
    const tree = new TriangleTree(result.positions, result.triangles);
    tree.nearest(Float64Array.of(0, 0, 0));
    expect(tree.distance).toBeCloseTo(0.68, 1);
    tree.nearest(Float64Array.of(1.5, 0, 0));
    expect([tree.distance, result.report.cavities]).toEqual([0.25, 1]);
  });

  it('says so if nothing is thick enough', async () => {
    const { report } = await repaired(box([0, 0, 0], [1, 1, 0.3]), { hollow: 0.2 });
    expect(report).toMatchObject({ triangles: 12, warnings: [{ code: 'not-hollowed' }] });
  });

  it('drills drains of the diameter asked for', async () => {
    const full = await repaired(UNIT, { hollow: 0.2 });
    const result = await repaired(UNIT, {
      hollow: 0.2,
      drain: [
        [0.5, 0.4, -0.01, 0.1],
        [1, 0.5, 0.5, 0.1],
      ],
    });
    expect([result.report.cavities, result.genus]).toEqual([0, 1]);
    expect((full.report.volume - result.report.volume) / (2 * Math.PI * 0.05 ** 2 * 0.2)).toBeCloseTo(1, 1);
    expect(
      survivingShare(
        where(UNIT, (x, y, z) => z === 1),
        result,
      ),
    ).toBe(1);
  });

  it('drills through a curved wall, into a cavity that was there', async () => {
    const { report, genus } = await repaired(together(BALL, reversed(sphere(0.9, 6))), { drain: [[1, 1, 1, 0.7]] });
    expect([report.parts, report.cavities, genus]).toEqual([1, 0, 0]);
  });

  it.each([
    [{ drain: [[0, 0, 0, 0.1]] }, 'has no cavity; add --hollow'],
    [{ drain: [[0, 0, 0]] }, 'x, y, z and a diameter'],
    [{ hollow: 1e-5 }, 'hollow must be at least'],
    [{ hollow: 0.2, drain: [[3, 0.5, 0.5, 0.05]] }, 'the nearest cavity is'],
  ])('refuses %j', async (options, message) => {
    await expect(repair(together(UNIT, box([1, 0.4, 0.4], [3, 0.6, 0.6])), options as object)).rejects.toThrow(message);
  });
});

describe('finding thin walls', () => {
  const FINS = together(UNIT, box([1, 0, 0], [2, 1, 0.05]), box([-0.5, 0.5, 0], [0, 0.52, 1]));

  it.each([0, 0.7])('lists each place once, the thinnest first (turned by %d)', async (angle) => {
    expect(await findThinWalls(turned(FINS, angle), 0.1)).toMatchObject([
      { thickness: expect.closeTo(0.02, 5), area: expect.closeTo(0.5, 1) },
      { thickness: expect.closeTo(0.05, 5), area: expect.closeTo(1, 1) },
    ]);
  });

  it('says where, passes a wall at the limit, and takes no gap for a wall', async () => {
    expect(await findThinWalls(FINS, 0.05)).toMatchObject([
      { at: [expect.closeTo(-0.25, 0), expect.closeTo(0.51, 5), expect.any(Number)] },
    ]);
    expect(await findThinWalls(together(UNIT, box([1.01, 0, 0], [2, 1, 1])), 0.5)).toEqual([]);
  });
});
