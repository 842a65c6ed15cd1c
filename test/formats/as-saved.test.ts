// Files as programs really write them, where that is more than a first reading of the format would expect.
import { describe, expect, test } from 'vitest';
import { writeVolume } from '../../src/formats/write.js';
import { bar, census, enclosedVolume, filesOf, readFirst, volumesOf } from './fixtures.js';
import { boxOf, join, MSH2, PLY, POINTS, rows, STL } from './samples.js';

describe('the groups of an OBJ file without objects', () => {
  const [one, other] = [boxOf([0, 0, 0], [1, 1, 1]), boxOf([1, 0, 0], [2, 1, 1])];
  const group = (name, { points, faces }, from = 0, to = 12) =>
    `g ${name}\n${rows(points, (row) => `v ${row}`)}${rows(faces.slice(from, to), (row) => `f ${row}`, -8)}`;
  const partsIn = async (...groups) => census((await readFirst({ a: groups.join('') })).surface.parts);

  test('are parts where each is a body, even one that touches another or has a hole', async () => {
    expect(await partsIn(group('a', one), group('b', other))).toEqual({ a: 12, b: 12 });
    expect(await partsIn(group('a', one), group('b', other, 1))).toEqual({ a: 12, b: 11 });
  });

  test('are no parts where they are patches of one body', async () => {
    const patches = [group('inlet', one, 0, 1), group('wall', one, 1)];
    expect(await partsIn(...patches)).toEqual({});
    expect(await partsIn(...patches, group('b', other))).toEqual({ solid: 12, b: 12 });
  });
});

test('undeclared values after the faces of a PLY file start no face', async () => {
  const { surface, warnings } = await readFirst({ a: PLY.replace(/^3 .*/gm, '$& 0 7') });
  expect(enclosedVolume(surface)).toBe(0.5);
  expect(warnings).toEqual([expect.stringContaining('extra values')]);
});

test('the name of an STL solid holds no comment, and may be in Windows-1252', async () => {
  const named = (...name) => join('solid ', ...name, STL.slice(STL.indexOf('\n')));
  const { surface } = await readFirst({ a: join(named('Body #1'), named('#2 ', Uint8Array.of(0x80, 0x9c))) });
  expect(surface.parts.names).toEqual(['Body #1', '#2 €œ']);
});

describe('VTK', () => {
  /** Four copies of a tetrahedron, with cell data. */
  const legacy = (data, title = 'mesh') =>
    `# vtk DataFile Version 4.2\n${title}\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 16 float\n${rows(POINTS).repeat(4)}CELLS 4 20
4 0 1 2 3\n4 4 5 6 7\n4 8 9 10 11\n4 12 13 14 15\nCELL_TYPES 4\n10 10 10 10\nCELL_DATA 4\n${data}`;
  const field = (...arrays) => `FIELD f ${arrays.length}\n${arrays.join('\n')}\n`;
  const STEEL = 'steel 1 4 int\n0 0 0 8';

  test.each([
    ['SCALARS cell_scalars int 1\nLOOKUP_TABLE default\n0 0 0 8\n', 0],
    [field('other 1 4 int\n1 1 2 2', 'Material_ID 1 4 double\n0 0 0 8'), 0],
    [field('mask 1 4 bit\n0 1 0 1', 'subdomains 1 4 int\n0 0 0 8'), 0],
    [
      field('v 2 4 float\n0 0 0 0 0 0 0 0\nMETADATA\nCOMPONENT_NAMES\n\nb\nINFORMATION 0\n', 'region 1 4 int\n0 0 0 8'),
      0,
    ],
    [field('vtkGhostType 1 4 int\n0 0 1 1', 'id 1 4 int\n1 2 3 4', STEEL), 1],
  ])('regions are found in the cell data %#', async (data, warningCount) => {
    const { volume, warnings } = await readFirst({ a: legacy(data) });
    expect(census(volume.regions)).toEqual({ 0: 3, 8: 1 });
    expect(warnings).toHaveLength(warningCount);
  });

  test('of two arrays with unusual names neither is taken, and that is reported', async () => {
    const { volume, warnings } = await readFirst({ a: legacy(field(STEEL, 'other 1 4 int\n1 1 2 2')) });
    expect(volume.regions.names).toEqual(['solid']);
    expect(warnings).toEqual([expect.stringContaining('"steel", "other" may hold regions')]);
  });

  test.each(['Dataset of a bar', 'BINARY', 'binary dataset', ''])('the title may be %j', async (title) => {
    expect((await readFirst({ a: legacy('', title) })).volume.tetrahedra).toHaveLength(16);
  });
});

test.each(['a.mesh', 'a.ele', 'a.vtu'])('%s keeps the references 0 and -1', async (name) => {
  const mesh = bar();
  mesh.regions.names = ['1', '0'];
  mesh.tags.names = ['-1', '0', '1'];
  const { volume } = await readFirst(filesOf(await writeVolume(mesh, name)));
  expect([volume.regions, volume.tags]).toEqual([mesh.regions, mesh.tags]);
});

test('in MSH a surface and a volume may share a name', async () => {
  const mesh = bar();
  mesh.tags.names[0] = mesh.regions.names[0];
  const { volume } = await readFirst(filesOf(await writeVolume(mesh, 'a.msh')));
  expect([volume.regions, volume.tags]).toEqual([mesh.regions, mesh.tags]);
});

test('MSH 2.2 may have parametric nodes', async () => {
  const tails = ['0 1', '1 1 0.5', '2 1 0.5 0.5', '3 1'];
  const a = MSH2.replace(/^\d0 .*/gm, (row) => `${row} ${tails.shift()}`).replaceAll('Nodes', 'ParametricNodes');
  expect(volumesOf((await readFirst({ a })).volume)).toEqual([0.5]);
});
