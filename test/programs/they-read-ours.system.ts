import { describe, expect, test } from 'vitest';
import type { WriteOptions } from '../../src/formats/write.js';
import { writeVolumeFile } from '../../src/node/files.js';
import type { VolumeMesh } from '../../src/base/types.js';
import { Workspace } from '../apps/cli/harness.js';
import { bar, BAR_VOLUME, VOLUME_FORMS } from '../formats/fixtures.js';
import { call, described, gmsh } from './programs.js';

const FORMS: [string, WriteOptions][] = [...VOLUME_FORMS, ['a.inp', {}], ['a.bdf', {}]];
const REGIONS = { 'tetra 1': 6, 'tetra 2': 6 };
const GROUPS = { ...REGIONS, 'triangle 1': 2, 'triangle 2': 18, 'triangle 3': 2 };
const NAMES = { steel: [1, 3], rubber: [2, 3], fixed: [1, 2], free: [2, 2], wall: [3, 2] };

async function writeAll(space: Workspace, mesh: VolumeMesh, wanted: RegExp): Promise<string[]> {
  const names: string[] = [];
  for (const [name, options] of FORMS.filter(([name]) => wanted.test(name))) {
    names.push(`${names.length}${name}`);
    await writeVolumeFile(mesh, space.path(names.at(-1)!), options);
  }
  return names;
}

describe.each([1, 2] as const)('elements of order %i', (order) => {
  const mesh = bar(order);
  const [tetra, triangle] = order === 1 ? ['tetra', 'triangle'] : ['tetra10', 'triangle6'];

  /** `bend` is how far a mid-node lies from the middle of the edge that the other program takes it to be on. */
  function expectBar(found: { volume: number; leastVolume: number; bend: number; counts: object }, name: string): void {
    expect(found.counts, name).toMatchObject({ [tetra]: 12 });
    expect(found.volume, name).toBeCloseTo(BAR_VOLUME, 13);
    expect(found.leastVolume, name).toBeGreaterThan(0);
    expect(found.bend, name).toBeLessThan(1e-14);
  }

  test('meshio finds the same points, elements, volume and groups', async () => {
    const space = new Workspace();
    // meshio knows no ten-node elements in Medit's and TetGen's formats.
    const names = await writeAll(space, mesh, order === 1 ? /./ : /msh|vt|inp|bdf/);
    const all = await described(space, names);
    for (const name of names) {
      const found = all[name];
      expectBar(found, name);
      expect(found.positions, name).toEqual([...mesh.positions]);
      if (/inp/.test(name)) expect(found.nodeSets).toMatchObject({ FIXED: (order + 1) ** 2, WALL: (order + 1) ** 2 });
      else expect(found.groups, name).toEqual(/ele|bdf/.test(name) ? REGIONS : GROUPS);
      if (/msh|vtu/.test(name)) expect(found.names, name).toEqual(NAMES);
    }
  });

  test('Gmsh finds the same elements, volume and groups', async () => {
    const space = new Workspace();
    const names = await writeAll(space, mesh, /msh|mesh$|vtk|bdf/);
    const steps = names.map((name) => `NewModel; Merge "${name}"; Save "${name}.msh";`);
    await gmsh(space, `Mesh.MshFileVersion = 2.2;\n${steps.join('\n')}\n`);
    const all = await described(
      space,
      names.map((name) => `${name}.msh`),
    );
    for (const name of names) {
      const found = all[`${name}.msh`];
      expectBar(found, name);
      if (!/bdf/.test(name)) expect(found.counts[triangle], name).toBe(22);
      if (/msh/.test(name)) expect([found.groups, found.names], name).toEqual([GROUPS, NAMES]);
    }
  });
});

test('TetGen rebuilds the mesh from its three files', async () => {
  const space = new Workspace();
  await writeVolumeFile(bar(), space.path('a.node'));
  const output = await call(space, 'tetgen', '-rC', 'a');
  expect(output).toMatch(/Mesh tetrahedra: 12\b/);
  expect(output).toContain('the mesh appears to be consistent');
});
