import { expect, test } from 'vitest';
import { surfaceOf } from '../../src/formats/read.js';
import { EDGE_CORNERS } from '../../src/mesh/edges.js';
import { readModelFile, writeVolumeFile } from '../../src/node/files.js';
import type { VolumeMesh } from '../../src/base/types.js';
import { Workspace } from '../apps/cli/harness.js';
import { bar, BAR_VOLUME, census, enclosedVolume, sum, volumesOf } from '../formats/fixtures.js';
import { SMESH } from '../formats/samples.js';
import { call, described, gmsh, meshio } from './programs.js';

const BRICK = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3};
Physical Volume("brick") = {1}; Physical Surface("left side") = {1}; Physical Surface("rest") = {2:6};
Mesh.MeshSizeMin = 1; Mesh 3;`;

function expectStraightEdges({ positions, tetrahedra, midNodes }: VolumeMesh): void {
  expect(midNodes?.tetrahedra).toHaveLength(1.5 * tetrahedra.length);
  const offsets = Array.from(midNodes!.tetrahedra, (node, i) => {
    const [a, b] = EDGE_CORNERS[i % 6].map((k) => tetrahedra[4 * Math.floor(i / 6) + k]);
    return Math.hypot(
      ...[0, 1, 2].map((k) => positions[3 * node + k] - (positions[3 * a + k] + positions[3 * b + k]) / 2),
    );
  });
  expect(Math.max(...offsets)).toBeLessThan(1e-9);
}

test.each([1, 2])('what Gmsh writes at order %i', async (order) => {
  const space = new Workspace();
  const forms = {
    '22.msh': 'Mesh.MshFileVersion = 2.2;',
    '41.msh': 'Mesh.MshFileVersion = 4.1;',
    'a.mesh': '',
    'a.vtk': '',
    'binary.vtk': 'Mesh.Binary = 1;',
    'binary22.msh': 'Mesh.MshFileVersion = 2.2;',
    'binary41.msh': 'Mesh.MshFileVersion = 4.1;',
    'parametric.msh': 'Mesh.SaveParametric = 1;',
    'partitioned.msh': 'Mesh.SaveParametric = 0; PartitionMesh 2;',
  };
  const steps = Object.entries(forms).map(([name, settings]) => `${settings} Save "${name}";`);
  await gmsh(space, `Mesh.ElementOrder = ${order}; ${BRICK}\n${steps.join('\n')}\n`);
  const { groups } = (await described(space, ['22.msh']))['22.msh'];
  for (const name of Object.keys(forms)) {
    const model = await readModelFile(space.path(name));
    const volume = model.volume!;
    expect(volume.tetrahedra.length / 4, name).toBe(groups['tetra 1']);
    expect(sum(volumesOf(volume)), name).toBeCloseTo(6, 10);
    expect(enclosedVolume(surfaceOf(model)), name).toBeCloseTo(6, 10);
    if (order === 2) expectStraightEdges(volume);
    if (!name.endsWith('.msh')) continue;
    expect(volume.regions.names, name).toEqual(['brick']);
    expect(census(surfaceOf(model).tags), name).toEqual({
      'left side': groups['triangle 2'],
      rest: groups['triangle 3'],
    });
  }
});

test("Gmsh's hexahedra and prisms", async () => {
  const space = new Workspace();
  const script = `SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;
Recombine Surface{1}; Extrude {0, 0, 3} { Surface{1, 2}; Layers{2}; Recombine; }
Mesh 3; Save "a.msh"; Save "a.vtk";\n`;
  await gmsh(space, script);
  for (const name of ['a.msh', 'a.vtk']) {
    const model = await readModelFile(space.path(name));
    expect(Math.min(...volumesOf(model.volume!)), name).toBeGreaterThan(0);
    expect(enclosedVolume(surfaceOf(model)), name).toBeCloseTo(6, 10);
    expect(model.warnings.join(), name).not.toContain('no side of any cell');
  }
});

test("Gmsh's STEP, with a tag for each face", async () => {
  const space = new Workspace();
  await gmsh(space, 'SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 20, 5}; Save "a.step";\n');
  const { surface } = await readModelFile(space.path('a.step'));
  expect(surface.tags?.names).toEqual(['1', '2', '3']);
  expect(enclosedVolume(surface) / (Math.PI * 25 * 20)).toBeCloseTo(1, 2);
});

test('what meshio writes', async () => {
  const space = new Workspace();
  const mesh = bar();
  const outer = {
    ...mesh,
    boundary: mesh.boundary.subarray(0, 60),
    tags: { ...mesh.tags, ids: mesh.tags.ids.subarray(0, 20) },
  };
  await writeVolumeFile(outer, space.path('ours.msh'));
  const both = (format: string, extension: string) =>
    [true, false].map((binary) => [`${format}-${binary}.${extension}`, format, { binary }] as const);
  const volumes = [
    ...both('vtu', 'vtu'),
    ...both('vtk', 'vtk'),
    ...both('vtk42', 'vtk'),
    ['plain.vtu', 'vtu', { compression: null }],
    ['a.mesh', 'medit', {}],
    ['a.meshb', 'medit', {}],
    ['a.node', 'tetgen', {}],
  ] as const;
  const surfaces = [...both('stl', 'stl'), ...both('ply', 'ply'), ['a.obj', 'obj', {}], ['a.off', 'off', {}]] as const;
  await meshio(space, 'convert', 'ours.msh', ...[...volumes, ...surfaces].map((form) => JSON.stringify(form)));
  for (const [name] of volumes) {
    const { volume } = await readModelFile(space.path(name));
    expect(volume?.tetrahedra, name).toEqual(mesh.tetrahedra);
    expect(census(volume?.regions), name).toEqual({ 1: 6, 2: 6 });
  }
  for (const [name] of [...volumes, ...surfaces]) {
    expect(enclosedVolume(surfaceOf(await readModelFile(space.path(name)))), name).toBeCloseTo(BAR_VOLUME, 7);
  }
});

test("TetGen's ten-node elements and markers", async () => {
  const space = new Workspace({ 'a.smesh': SMESH });
  await call(space, 'tetgen', '-pqa0.02o2', 'a.smesh');
  const volume = (await readModelFile(space.path('a.1.ele'))).volume!;
  expect(sum(volumesOf(volume))).toBeCloseTo(0.5, 12);
  expect(volume.tags.names).toEqual(['5']);
  expectStraightEdges(volume);
});
