import { describe, expect, it } from 'vitest';
import { assemble, tetrahedralize, union } from '../../../src/index.js';
import { type Triangles, box, quad, together } from '../../measure/shapes.js';
import { turned } from '../../soups.js';
import { UNIT, about, measured, rounded } from './measures.js';

const materials = (...parts: Triangles[]) =>
  measured(assemble(parts.map((part, i) => ['abc'[i], part])), { regions: true });

describe('several materials', () => {
  it.each([0, 0.001, -0.001, 0.002])('share one interface across a gap of %d, which is below epsilon', async (gap) => {
    const { volumes, areas, report } = await materials(UNIT, box([1 + gap, 0, 0], [2, 1, 1], 2));
    expect(volumes).toEqual(about({ a: 1, b: 1 }));
    expect(areas).toEqual(about({ surface_a: 5, surface_b: 5, interface_a_b: 1 }));
    expect(report.warnings).toEqual([]);
  });

  it('join a small face to a large one, in either order and off the axes', async () => {
    const [large, small] = [UNIT, box([1.001, 0.25, 0.25], [2, 0.75, 0.75])].map((part) => rounded(turned(part, 0.7)));
    expect((await materials(large, small)).areas).toEqual(
      about({ surface_a: 5.75, surface_b: 2.25, interface_a_b: 0.25 }),
    );
    expect((await materials(small, large)).areas).toEqual(
      about({ surface_a: 2.25, surface_b: 5.75, interface_a_b: 0.25 }),
    );
  });

  it('stay apart across a gap of several epsilons', async () => {
    expect(Object.keys((await materials(UNIT, box([1.01, 0, 0], [2, 1, 1]))).areas)).toEqual([
      'surface_a',
      'surface_b',
    ]);
  });

  it('give an overlap to the later input', async () => {
    const other = box([0.5, 0, 0], [2, 1, 1]);
    expect((await materials(UNIT, other)).volumes).toEqual(about({ a: 0.5, b: 1.5 }));
    expect((await materials(other, UNIT)).volumes).toEqual(about({ a: 1, b: 1 }));
  });

  it('show a nested part whatever the order', async () => {
    const core = box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]);
    expect((await materials(core, UNIT)).volumes).toEqual(about({ a: 0.125, b: 0.875 }));
    expect((await materials(UNIT, core)).areas).toEqual(about({ surface_a: 6, interface_a_b: 1.5 }));
  });

  it('say which part has no element', async () => {
    const { volumes, report } = await materials(UNIT, UNIT);
    expect(volumes).toEqual(about({ b: 1 }));
    expect(report.warnings).toMatchObject([{ code: 'lost-input', message: expect.stringContaining('"a"') }]);
  });

  it('are refused for a Boolean', async () => {
    await expect(tetrahedralize(union(UNIT), { regions: true })).rejects.toMatchObject({ code: 'bad-option' });
  });
});

describe('a surround', () => {
  it('is a padded box with a tag on each side', async () => {
    const { volumes, areas, sources, tags } = await measured(UNIT, { surround: 'box', padding: 0.5, edgeLength: 0.6 });
    expect(volumes).toEqual(about({ solid: 1, surround: 7 }));
    expect(areas).toEqual(about({ surface: 6, xmin: 4, xmax: 4, ymin: 4, ymax: 4, zmin: 4, zmax: 4 }));
    sources.forEach((source, face) => expect(source === -2).toBe(tags.names[tags.ids[face]] !== 'surface'));
  });

  it('is a sphere around the farthest corner', async () => {
    const { volumes, areas } = await measured(UNIT, {
      surround: 'sphere',
      padding: 1.5 - Math.sqrt(0.75),
      epsilon: 0.02,
    });
    expect((volumes.solid + volumes.surround) / ((4 / 3) * Math.PI * 1.5 ** 3)).toBeCloseTo(0.985, 1.5);
    expect(Object.keys(areas).sort()).toEqual(['outer', 'surface']);
  });

  it('is what inside: all meshes, and does not swallow a sheet in silence', async () => {
    const fin = quad([1, 0, 0.5], [2, 0, 0.5], [2, 1, 0.5], [1, 1, 0.5]);
    const { regions, report } = await measured(together(UNIT, fin), { inside: 'all' });
    expect(regions.names).toEqual(['solid', 'surround']);
    expect(report.warnings).toContainEqual({ code: 'lost-input', message: expect.stringContaining('sheets of area') });
  });
});
