import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toManifold } from '../../../scripts/bench/judges.js';
import { intersect, repair, subtract, union } from '../../../src/index.js';
import { weld } from '../../../src/mesh/weld.js';
import { auditRepair } from '../../../src/operations/repair/audit.js';
import { plainRequest } from '../../../src/pipeline/request.js';
import { UNIT, rounded, where } from '../../features/compose/measures.js';
import { type Triangles, box, quad, sphere, together } from '../../measure/shapes.js';
import { mapped, remade, reversed, turned } from '../../soups.js';
import { repaired, survivingShare, triangleKeys } from './repaired.js';

const moved = (shape: Triangles, dx: number, dy = 0, dz = 0) => mapped(shape, ([x, y, z]) => [x + dx, y + dy, z + dz]);
const BALL = rounded(sphere(1, 10));
const ANGLES = [0, 0.7, 2.1];
const placed = (angle: number, ...shapes: Triangles[]) => shapes.map((shape) => rounded(turned(shape, angle)));

describe('local repair', () => {
  it('cuts only the triangles that cross, and says how many it kept', async () => {
    const peg = rounded(box([0.9, 0.01, 0.02], [1.5, 0.11, 0.12]));
    const result = await repaired(together(BALL, peg));
    const far = where(BALL, (x, y, z) => Math.hypot(x - 1, y, z) > 0.4);
    expect(survivingShare(far, result)).toBe(1);
    expect(result.report.volume).toBeCloseTo(toManifold(BALL).add(toManifold(peg)).volume(), 5);
    const given = new Set(triangleKeys(together(BALL, peg)));
    expect(result.report.keptTriangles).toBe(triangleKeys(result).filter((key) => given.has(key)).length);
  });

  it('keeps the 64 bits of what it does not touch', async () => {
    const ball = turned(sphere(1, 6), 1);
    expect(survivingShare(ball, await repair({ ...ball, triangles: ball.triangles.slice(3) }))).toBe(1);
  });

  it('keeps a sound part beside one that has to be rebuilt', async () => {
    // The halves of a box with a wide crack between them, one of which lacks a side as well.
    const fine = box([0, 0, 0], [1, 1, 1], 4);
    const halves = [
      where(fine, (x) => x <= 0.5),
      moved(
        where(fine, (x, y) => x >= 0.5 && y > 0),
        0.02,
      ),
    ];
    const result = await repaired(together(rounded(moved(BALL, 3)), ...halves));
    expect(result.report).toMatchObject({ action: 'rebuilt', parts: 2 });
    expect(survivingShare(rounded(moved(BALL, 3)), result)).toBe(1);
  });

  it('closes T-junctions and cracks between faces', async () => {
    const [coarse, fine] = [
      remade(UNIT, (t) => (t.every((p) => p[2] === 1) ? [] : [t])),
      where(box([0, 0, 0], [1, 1, 1], 3), (x, y, z) => z === 1),
    ];
    for (const gap of [0, 1e-4]) {
      const { report, genus } = await repaired(together(...placed(0.7, coarse, moved(fine, 0, 0, gap))));
      expect({ ...report, genus }).toMatchObject({
        action: 'mended',
        parts: 1,
        genus: 0,
        volume: expect.closeTo(1, 3),
      });
    }
  });

  it('caps a short duct at both ends', async () => {
    const duct = remade(box([0, 0, 0], [1, 1, 0.2]), (t) => (t.every((p) => p[2] === t[0][2]) ? [] : [t]));
    expect((await repaired(duct)).report).toMatchObject({
      keptTriangles: 8,
      holesClosed: 2,
      volume: expect.closeTo(0.2, 6),
    });
  });

  it('drops a fin and keeps the part that it stands on', async () => {
    const fin = quad([1, 1, 0], [2, 2, 0], [2, 2, 1], [1, 1, 1]);
    const result = await repaired(together(UNIT, fin));
    expect(result.report).toMatchObject({ keptTriangles: 12, lost: [{ area: expect.closeTo(Math.SQRT2, 1) }] });
    expect((await repaired(together(UNIT, fin, reversed(fin)))).report.action).toBe('mended');
  });

  it('agrees with manifold-3d on turned boxes that cross and share planes', async () => {
    const corner = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3));
    const boxes = fc.array(fc.tuple(corner, corner), { minLength: 2, maxLength: 5 });
    const property = fc.asyncProperty(boxes, fc.constantFrom(...ANGLES), async (list, angle) => {
      const shapes = list.map(([[x, y, z], [a, b, c]], i) =>
        box([x, y, z], [x + a + 1, y + b + 1, z + c + 1], 1 + (i % 3)),
      );
      const [first, ...others] = shapes.map((shape) => toManifold(rounded(shape)));
      const whole = others.reduce((sum, other) => sum.add(other), first);
      const rest = others.reduce((left, other) => left.subtract(other), first);
      for (const [input, solid] of [
        [together(...placed(angle, ...shapes)), whole],
        [subtract(...placed(angle, ...shapes)), rest],
      ] as const) {
        if (solid.volume() < 0.5) continue;
        const { report, area } = await repaired(input);
        expect(report.action).not.toBe('rebuilt');
        // Rounding can leave boxes that touched a hair apart, and then they are sound as they are.
        if (report.action !== 'none')
          expect([report.volume, area]).toEqual([solid.volume(), solid.surfaceArea()].map((x) => expect.closeTo(x, 2)));
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 15, endOnFailure: true });
  });
});

describe('thin walls and narrow gaps, far below epsilon', () => {
  const THIN = 5e-5;

  it.each(ANGLES)('stay where a Boolean leaves them, turned by %d', async (angle) => {
    const kerf = await repaired(subtract(...placed(angle, UNIT, box([0.5, -1, -1], [0.5 + THIN, 2, 2]))));
    expect(kerf.report.parts).toBe(2);
    const pocket = await repaired(subtract(...placed(angle, UNIT, box([THIN, THIN, THIN], [1 - THIN, 1 - THIN, 2]))));
    expect([pocket.report.volume / (5 * THIN), pocket.genus]).toEqual([expect.closeTo(1, 2), 0]);
    const wafer = await repaired(subtract(...placed(angle, UNIT, box([THIN, -1, -1], [0.5, 2, 2]))));
    expect(wafer.report.parts).toBe(2);
  });

  it.each(ANGLES)('stay in a repair, turned by %d', async (angle) => {
    const cavity = reversed(box([THIN, THIN, THIN], [1 - THIN, 1 - THIN, 1 - THIN]));
    const holed = { ...UNIT, triangles: UNIT.triangles.slice(3) };
    const { report } = await repaired(together(...placed(angle, holed, cavity)));
    expect(report).toMatchObject({ parts: 1, cavities: 1 });
    expect(report.volume / (6 * THIN)).toBeCloseTo(1, 2);
    expect((await repaired(together(...placed(angle, holed, moved(UNIT, 1 + THIN))))).report.parts).toBe(2);
  });
});

describe('the audit of shape', () => {
  const PIERCED = subtract(UNIT, box([0.5, -1, -1], [0.504, 2, 0.5]));

  it('gives the volume and the topology beside those of a sound input', async () => {
    expect((await repair(UNIT)).report.shape).toMatchObject({
      regions: [{ volume: expect.closeTo(1, 9), inputVolume: expect.closeTo(1, 9) }],
      throughHoles: 0,
      input: { parts: 1, cavities: 0, throughHoles: 0 },
    });
  });

  it('lists what was let go on request, with no warning', async () => {
    expect((await repair(PIERCED)).report.volume).toBeCloseTo(0.998, 5);
    const { report } = await repair(PIERCED, { defeature: 0.01 });
    expect(report).toMatchObject({ action: 'rebuilt', volume: expect.closeTo(1, 3), warnings: [] });
    expect(report.shape.defeatured[0].volume).toBeCloseTo(0.002, 3);
  });

  it('warns of a volume that is off by more than a hundredth', () => {
    const request = plainRequest(UNIT, {});
    const cube = { ...weld(request.soup.positions, request.soup.triangles), origins: new Int32Array(12) };
    const warningsAt = (share: number) =>
      auditRepair(cube, cube, { gain: share * request.frame.scale ** 3, welded: [], defeatured: [] }, request).warnings;
    expect([warningsAt(0.005), warningsAt(0.02)]).toMatchObject([[], [{ code: 'shape-changed' }]]);
  });
});

describe('a Boolean that writes a surface', () => {
  it.each([union, subtract, intersect])('keeps what the other operand does not reach (%#)', async (operation) => {
    const result = await repaired(operation(BALL, box([0.25, -2, -2], [2, 2, 2])));
    const untouched = where(BALL, (x) => (operation === intersect ? x > 0.45 : x < 0.05));
    expect(survivingShare(untouched, result)).toBe(1);
  });
});

describe('specks', () => {
  // A box with one more vertex in its top, pushed down through its bottom: the tip is cut off, inside out.
  function pierced(depth: number) {
    const fine = box([0, 0, 0], [1, 1, 0.1], 4);
    return mapped(fine, ([x, y, z]) => (x === 0.5 && y === 0.5 && z > 0.09 ? [0.53, 0.51, -depth] : [x, y, z]));
  }

  it('are dropped where a surface crosses itself', async () => {
    expect((await repaired(pierced(2e-4))).report).toMatchObject({ parts: 1, droppedSpecks: 1, warnings: [] });
  });

  it('are not the small parts and pores of the input', async () => {
    const grain = box([2, 0, 0], [2.0002, 0.0002, 0.0002]);
    const crossing = [0, 1e-4].map((shift) => moved(grain, shift, 0.5 + shift, shift));
    const pore = reversed(moved(grain, -1.9, 0.1, 0.05));
    const { report } = await repaired(together(pierced(2e-4), grain, ...crossing, pore));
    expect(report).toMatchObject({ parts: 3, cavities: 1, droppedSpecks: 1 });
  });
});
