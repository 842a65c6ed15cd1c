import { describe, expect, test } from 'vitest';
import { meanOf } from '../../src/base/points.js';
import type { VolumeMesh } from '../../src/base/types.js';
import { measureCells } from '../../src/measure/cell-quality.js';
import { boundaryLoops, Cells } from '../../src/mesh/cells.js';
import { readModelFile, writeVolumeFile } from '../../src/node/files.js';
import { Workspace } from '../apps/cli/harness.js';
import { bar, BAR_VOLUME } from '../formats/fixtures.js';
import { MIXED_VOLUME, mixedMesh } from '../formats/mixed.js';
import { described, gmsh, openFoam, solverView } from './programs.js';

const near = (value: number) => expect.closeTo(value, 6);

test.each([1, 2] as const)('FEniCSx finds the regions and tags in XDMF of order %i', async (order) => {
  const space = new Workspace();
  await writeVolumeFile(bar(order), space.path('a.xdmf'));
  expect(await solverView(space, 'fenicsx', 'a.xdmf')).toEqual({
    regions: { 1: near(BAR_VOLUME / 2), 2: near(BAR_VOLUME / 2) },
    tags: { 1: near(1 / 7), 2: near(1 / 7 + 4 / 3 + 4 / 21), 3: near(1 / 7) },
  });
});

test('meshio reads XDMF, Exodus and SU2', async () => {
  const space = new Workspace();
  const solid = { ...bar(), regions: { ids: new Uint32Array(12), names: ['steel'] } };
  const meshes = { 'a.xdmf': bar(), 'b.xdmf': bar(2), 'a.exo': bar(), 'b.exo': bar(2), 'a.su2': solid };
  for (const [name, mesh] of Object.entries(meshes)) await writeVolumeFile(mesh, space.path(name));
  const all = await described(space, Object.keys(meshes));
  for (const [name, mesh] of Object.entries(meshes)) {
    expect(all[name], name).toMatchObject({ positions: [...mesh.positions], volume: near(BAR_VOLUME), bend: near(0) });
    expect(all[name].leastVolume, name).toBeGreaterThan(0);
  }
  expect(all['a.xdmf']).toMatchObject({ groups: { 'tetra 1': 6, 'tetra 2': 6 }, names: { rubber: [2, 3] } });
  expect(all['a.exo'].nodeSets).toEqual({ fixed: 4, free: 12, wall: 4 });
  expect(all['a.su2'].groups).toEqual({ 'triangle 1': 2, 'triangle 2': 18, 'triangle 3': 2 });
});

describe('cells of several kinds', () => {
  test('the Exodus library finds each block, and every side of every kind of cell', async () => {
    const space = new Workspace();
    const cells = new Cells(mixedMesh());
    const loops: number[][] = [];
    cells.forEachSide((side) => loops.push(cells.loopOf(side)));
    const [boundary, boundaryQuadrilaterals] = [3, 4].map((size) =>
      Uint32Array.from(loops.filter((loop) => loop.length === size).flat()),
    );
    const tags = { ids: new Uint32Array(loops.length), names: ['all'] };
    const mesh: VolumeMesh = { ...mixedMesh(), boundary, boundaryQuadrilaterals, tags };
    await writeVolumeFile(mesh, space.path('a.exo'));
    expect(await solverView(space, 'exodus', 'a.exo')).toEqual({
      blocks: { water: near(1 / 6), water_prism: near(1 / 2), air: near(1 / 3), air_hexahedron: near(1) },
      sides: { all: boundaryLoops(mesh).map((loop) => meanOf(mesh.positions, loop).map(near)) },
      nodes: { all: 12 },
    });
  });

  test('Gmsh and meshio find the same corners in the same order', async () => {
    const space = new Workspace();
    const byGmsh = ['a.msh', 'a.bdf'];
    const byMeshio = ['a.msh', 'a.mesh', 'a.meshb', 'a.vtu', 'a.vtk', 'a.exo'];
    for (const name of new Set([...byGmsh, ...byMeshio])) await writeVolumeFile(mixedMesh(), space.path(name));
    const { tetrahedra, prisms, pyramids, hexahedra } = mixedMesh();
    await gmsh(space, byGmsh.map((name) => `NewModel; Merge "${name}"; Save "${name}.vtk";\n`).join(''));
    for (const name of byGmsh) {
      const { volume } = await readModelFile(space.path(`${name}.vtk`), { keepCells: true });
      expect(measureCells(volume!.positions, volume!).volume, name).toBeCloseTo(MIXED_VOLUME, 12);
    }
    const all = await described(space, byMeshio);
    const expected = {
      tetra: [...tetrahedra],
      wedge: [...prisms!],
      pyramid: [...pyramids!],
      hexahedron: [...hexahedra!],
    };
    for (const name of byMeshio) expect(all[name].corners, name).toMatchObject(expected);
  });

  test("OpenFOAM's checkMesh passes a case, and measures it as check does", async () => {
    const space = new Workspace({
      'case/system/fvSolution':
        'FoamFile { version 2.0; format ascii; class dictionary; object fvSolution; }\n// Mine\n',
    });
    await writeVolumeFile(mixedMesh(), space.path('a.msh'));
    await space.run('convert a.msh -o case/case.foam');
    expect(space.read('case/system/fvSolution')).toContain('// Mine');
    const log = await openFoam(space, 'checkMesh', '-case', 'case', '-allTopology');
    expect(log).toContain('Mesh OK');
    for (const line of [
      /hexahedra: +1/,
      /prisms: +1/,
      /pyramids: +1/,
      /inlet +2 /,
      /walls +12 /,
      /membrane +1 /,
      /air +2 /,
    ])
      expect(log).toMatch(line);
    const ours = await space.json('check a.msh');
    expect(ours).toMatchObject({ valid: true, prisms: 1, volume: near(MIXED_VOLUME) });
    expect(Number(/non-orthogonality Max: (\S+)/.exec(log)![1])).toBeCloseTo(ours.nonOrthogonality.max, 8);
    expect(Number(/Max skewness = (\S+)/.exec(log)![1])).toBeCloseTo(ours.skewness.max, 8);
    expect(Number(/Max aspect ratio = (\S+)/.exec(log)![1])).toBeCloseTo(ours.aspectRatio.max, 8);
  });
});
