import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readModelFile, writeVolumeFile } from '../../../src/node/files.js';
import type { VolumeMesh } from '../../../src/base/types.js';
import {
  LABELLED_MEASURES,
  block,
  cells,
  expectMeasures,
  expectSound,
  labelledBlock,
  volumeOfElement,
} from '../../operations/existing/meshes.js';
import { Workspace, cubeObj } from './harness.js';

async function workspaceWith(mesh: VolumeMesh, name: string, files?: Record<string, string>): Promise<Workspace> {
  const workspace = new Workspace(files);
  await writeVolumeFile(mesh, workspace.path(name));
  return workspace;
}

const meshIn = async (workspace: Workspace, name: string): Promise<VolumeMesh> =>
  (await readModelFile(workspace.path(name))).volume!;

test('improve writes a better mesh with the same labels', async () => {
  const workspace = await workspaceWith(labelledBlock(), 'in.msh');
  const { before, quality, epsilon } = await workspace.json('improve in.msh -o out.msh --fixed-boundary');
  expect(quality.dihedral.min).toBeGreaterThan(before.dihedral.min);
  expect(epsilon).toBe(0);
  expectMeasures(await meshIn(workspace, 'out.msh'), LABELLED_MEASURES);
});

test.each(['improve', 'refine --edge-length 1.5', 'coarsen --edge-length 2'])(
  "%s keeps the numbers of Gmsh's named groups",
  async (command) => {
    const mesh = labelledBlock();
    mesh.regions.numbers = [20, 5];
    mesh.tags.numbers = [0, 0, 7];
    const workspace = await workspaceWith(mesh, 'in.msh');
    await workspace.run(`${command} in.msh -o out.msh`);
    for (const line of ['3 20 "left"', '3 5 "right"', '2 7 "inlet"']) expect(workspace.read('out.msh')).toContain(line);
  },
);

test('refine writes parents that match the file, though it groups the elements by region', async () => {
  const mesh = block(2);
  mesh.regions = { ids: mesh.regions.ids.map((_, t) => t % 2), names: ['1', '2'] };
  const heights = mesh.positions.filter((_, i) => i % 3 === 2);
  const workspace = await workspaceWith(mesh, 'in.mesh', {
    'marked.txt': '0 7\n20\n',
    'height.txt': heights.join('\n'),
  });
  expect(
    await workspace.run('refine in.mesh -o out.msh --elements marked.txt --field height.txt --data data.json -q'),
  ).toMatchObject({ code: 0, stdout: '', stderr: '' });
  const fine = await meshIn(workspace, 'out.msh');
  const { parents, fields } = JSON.parse(workspace.read('data.json'));
  expect(parents.filter((parent: number) => parent === 20)).toHaveLength(2);
  expect(parents.map((parent: number) => String(1 + (parent % 2)))).toEqual(
    Array.from(fine.regions.ids, (id) => fine.regions.names[id]),
  );
  expect(fields.height).toEqual([...fine.positions.filter((_, i) => i % 3 === 2)]);
});

test('refine reads a sizing file', async () => {
  const sizing = JSON.stringify({ sources: [{ type: 'point', at: [0, 0, 0], length: 0.1 }] });
  const workspace = await workspaceWith(block(2), 'in.msh', { 'sizing.json': sizing });
  const { quality } = await workspace.json('refine in.msh -o out.msh --sizing sizing.json');
  expect(quality.volume.min).toBeLessThan(0.1 ** 3);
});

test('coarsen writes each level and the weights, and warns when the shape allows fewer', async () => {
  const workspace = await workspaceWith(block(4), 'in.msh');
  const { code, stderr } = await workspace.run('coarsen in.msh -o grid.msh --levels 9');
  expect([code, stderr]).toEqual([0, expect.stringMatching(/\d of 9 levels could be made/)]);
  const { levels } = JSON.parse(workspace.read('grid.interpolation.json'));
  expect(levels[0].weights).toHaveLength(4 * 125);
  expect(readdirSync(workspace.root)).toHaveLength(2 + levels.length);
  expectMeasures(await meshIn(workspace, 'grid.1.msh'), { solid: 64, surface: 96 });
});

test('dual writes arrays and polyhedra', async () => {
  const workspace = await workspaceWith(block(1), 'in.msh');
  expect(await workspace.json('dual in.msh -o cells.json -o cells.vtu --voronoi')).toMatchObject({
    cells: 8,
    faces: 19,
    negativeAreas: 0,
  });
  expect(JSON.parse(workspace.read('cells.json')).volumes).toEqual(Array(8).fill(expect.closeTo(1 / 8, 12)));
  expect(workspace.read('cells.vtu')).toMatch(/NumberOfCells="8"[^]*"faceoffsets"/);
});

const POINTS = [...cells(2, 2, 2).map((cell) => cell.map((x) => 1.5 * x)), [0, 0, 0]];
const rows = (separator: string): string => POINTS.map((point) => point.join(separator)).join('\n');
const PLY =
  'ply\nformat ascii 1.0\nelement vertex 9\nproperty float x\nproperty float y\nproperty float z\nend_header\n';

test.each([
  ['plain.xyz', `# a scan\n${rows(' ').replaceAll('\n', ' 255 0 0\r\n')}`],
  ['commas.xyz', `x,y,z\n${rows(',')}`],
  ['numbered.xyz', `name X [mm] Y [mm] Z [mm]\n${POINTS.map((point, i) => `p${i} ${point.join(' ')}`).join('\n')}`],
  ['paraview.xyz', `"Label","Points:0","Points:1","Points:2"\n${POINTS.map((point) => `7,${point}`).join('\n')}`],
  ['semicolons.xyz', rows(';').replaceAll('.', ',')],
  ['points.ply', PLY + rows(' ')],
  ['points.node', `9 3 0 0\n${POINTS.map((point, i) => `${i + 1} ${point.join(' ')}`).join('\n')}`],
])('delaunay reads %s', async (name, text) => {
  const workspace = new Workspace({ [name]: text });
  const { stderr } = await workspace.run(`delaunay ${name} -o out.vtu`);
  expect(stderr).toContain('1 point was repeated');
  const mesh = await meshIn(workspace, 'out.vtu');
  expectSound(mesh);
  expect(mesh.regions.ids.reduce((sum, _, t) => sum + volumeOfElement(mesh, t), 0)).toBeCloseTo(1.5 ** 3, 12);
});

test('delaunay keeps the heavier of two equal points', async () => {
  const workspace = new Workspace({ 'in.xyz': rows(' '), 'weights.txt': '0 0 0 0 0 0 0 0 0.1' });
  await workspace.run('delaunay in.xyz -o out.msh --weights weights.txt --data data.json');
  expect(JSON.parse(workspace.read('data.json')).indices).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test.each([
  ['improve in.msh', 'no output was named'],
  ['improve in.msh -o in.msh', 'is an input'],
  ['improve cube.obj -o out.msh', 'cube.obj: holds no tetrahedra'],
  ['improve in.msh -o out.msh --fixed-boundary --epsilon 1', 'give one of them'],
  ['refine in.msh -o out.msh --elements marked.json --data marked.json', 'is an input'],
  ['refine in.msh -o out.msh --elements marked.json', 'there are 6 elements'],
  ['coarsen in.msh -o out.msh', 'either --edge-length or --levels'],
  ['dual in.msh -o out.msh', '.vtu or .json'],
  ['delaunay short.xyz -o out.msh', 'short.xyz: line 2'],
  ['delaunay failed.xyz -o out.msh', 'line 2: "#N/A" stands where a number should'],
  ['delaunay grouped.xyz -o out.msh', 'line 2: "1 00,5" stands where a number should'],
])('%s is refused, and writes nothing', async (line, words) => {
  const workspace = await workspaceWith(block(1), 'in.msh', {
    'cube.obj': cubeObj(1),
    'marked.json': '6',
    'grouped.xyz': '0;0;0\n1;1 00,5;1\n',
    'failed.xyz': '0,0,0\n#N/A,1,1\n2,2,2\n',
    'short.xyz': '0 0 0\n1 1\n2 2 2\n',
  });
  expect(await workspace.run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
  expect(readdirSync(workspace.root)).toHaveLength(6);
});
