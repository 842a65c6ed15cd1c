import { describe, expect, it } from 'vitest';
import { triangleNormal } from '../../../kernel/vectors.js';
import { repair, tetrahedralize } from '../../../src/index.js';
import { box, quad, sphere, together } from '../../measure/shapes.js';
import { reversed } from '../../soups.js';
import { UNIT, about, measured, where } from './measures.js';

const SQUARE = quad([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]);

describe('thickness', () => {
  it('makes a plate of a sheet, also of one drawn from both sides', async () => {
    expect((await measured(SQUARE, { thickness: 0.1 })).volumes).toEqual(about({ solid: 0.1 }));
    const { report } = await repair(together(SQUARE, reversed(SQUARE)), { thickness: 0.125 });
    expect(report).toMatchObject({ triangles: 12, volume: expect.closeTo(0.125, 6), lost: [] });
  });

  it('makes a wall of a bowl', async () => {
    const { report } = await repair(
      where(sphere(1, 12), (_x, _y, z) => z >= 0),
      { thickness: 0.1 },
    );
    expect(report.volume / (2 * Math.PI * 0.1)).toBeCloseTo(1, 1.5);
  });

  it('thickens a fin and leaves its solid alone', async () => {
    const fin = quad([1, 0, 0.5], [2, 0, 0.5], [2, 1, 0.5], [1, 1, 0.5]);
    expect((await repair(together(UNIT, fin), { thickness: 0.1 })).report.volume).toBeCloseTo(1.1, 4);
  });

  it('hollows a closed surface only with shell, and mitres its corners', async () => {
    const { volumes, report } = await measured(UNIT, { thickness: 0.1 });
    expect(volumes).toEqual(about({ solid: 1 }));
    expect(report.warnings[0].message).toContain('--shell');
    const hollow = await repair(UNIT, { thickness: 0.1, shell: true });
    expect(hollow.report).toMatchObject({ cavities: 1, volume: expect.closeTo(1.1 ** 3 - 0.9 ** 3, 4) });
  });

  it('leaves no void where the wall is thicker than the surface is wide', async () => {
    const { report } = await repair(UNIT, { thickness: 3, shell: true });
    expect(report).toMatchObject({ cavities: 0, volume: expect.closeTo(64, 2) });
  });

  it.each([
    { thickness: -1 },
    { thickness: 1e-9 },
    { shell: true },
    { thickness: 1, keepSheets: true },
    { padding: 1 },
  ])('refuses %o', (options) => expect(tetrahedralize(SQUARE, options)).rejects.toMatchObject({ code: 'bad-option' }));
});

describe('keepSheets', () => {
  it('keeps a crack as faces that run as the input does', async () => {
    const crack = quad([0.25, 0.25, 0.5], [0.75, 0.25, 0.5], [0.75, 0.75, 0.5], [0.25, 0.75, 0.5]);
    const {
      volumes,
      areas,
      positions,
      boundary: b,
      tags,
    } = await measured(together(UNIT, crack), { keepSheets: true });
    expect({ ...volumes, ...areas }).toEqual(about({ solid: 1, surface: 6, sheet: 0.25 }));
    const normal = new Float64Array(3);
    tags.ids.forEach((id, face) => {
      triangleNormal(positions, b[3 * face], b[3 * face + 1], b[3 * face + 2], normal);
      if (tags.names[id] === 'sheet') expect(normal[2]).toBeGreaterThan(0);
    });
  });

  it('keeps a membrane that is joined to the walls all round', async () => {
    const membrane = where(box([0, 0, 0.5], [1, 1, 1], 2), (_x, _y, z) => z === 0.5);
    const { volumes, areas } = await measured(together(box([0, 0, 0], [1, 1, 1], 2), membrane), { keepSheets: true });
    expect({ ...volumes, ...areas }).toEqual(about({ solid: 1, surface: 6, sheet: 1 }));
  });

  it('reports the part of a sheet that lies outside', async () => {
    const sheet = quad([0.5, 0.25, 0.5], [1.5, 0.25, 0.5], [1.5, 0.75, 0.5], [0.5, 0.75, 0.5]);
    const { areas, report } = await measured(together(UNIT, sheet), { keepSheets: true });
    expect(areas.sheet).toBeCloseTo(0.25, 2);
    expect(report.lost[0].area).toBeCloseTo(0.25, 2);
  });
});
