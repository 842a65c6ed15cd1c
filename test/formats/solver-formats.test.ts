// What needs no other program. test/programs has the solvers' own readers take these files.
import { SaxesParser } from 'saxes';
import { afterEach, expect, test, vi } from 'vitest';
import { writeVolume } from '../../src/formats/write.js';
import { bar, filesOf, textOf } from './fixtures.js';
import { mixedMesh } from './mixed.js';

afterEach(() => void vi.useRealTimers());

test('SU2 gets a zone for each region, with its own points and its side of the interface', async () => {
  const [head, water, air] = (await textOf(mixedMesh(), 'a.su2')).split(/% Region \w+\nIZONE= \d\n/);
  expect(head).toBe('NZONE= 2\n');
  expect(water).toMatch(/^NDIME= 3\nNELEM= 2\n10 2 5 3 6\n13 0 1 4 2 3 5\nNPOIN= 7\n1 0 0\n/);
  expect(water).toContain('MARKER_TAG= membrane\nMARKER_ELEMS= 1\n9 1 0 2 3\n');
  expect(air).toContain('MARKER_TAG= membrane\nMARKER_ELEMS= 1\n9 1 2 6 5\n');
});

test('FEBio gets well-formed XML with a part for each region and a surface for each tag', async () => {
  const mesh = bar(2);
  mesh.regions.names[0] = '<steel> & "iron"';
  const seen: Record<string, Record<string, string>[]> = {};
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => (seen[name] ??= []).push({ ...attributes }));
  parser.write(await textOf(mesh, 'a.feb')).close();
  expect(seen.Elements).toEqual(mesh.regions.names.map((name) => ({ type: 'tet10', name })));
  expect(seen.SolidDomain).toEqual(mesh.regions.names.map((name) => ({ name, mat: name })));
  expect(seen.Surface.map(({ name }) => name)).toEqual(mesh.tags.names);
  expect(seen.elem.map(({ id }) => Number(id))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  expect([seen.node.length, seen.tri6.length]).toEqual([mesh.positions.length / 3, 22]);
});

test('an HDF5 file has the same bytes whenever it is written', async () => {
  const first = filesOf(await writeVolume(bar(), 'a.xdmf'));
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 1e9 });
  expect(filesOf(await writeVolume(bar(), 'a.xdmf'))).toEqual(first);
});

test.each(['a.su2', 'a.foam'])('%s refuses ten-node elements', async (name) => {
  await expect(writeVolume(bar(2), name)).rejects.toThrow(/holds no ten-node elements/);
});

test("a name cannot break out of its place in OpenFOAM's dictionaries", async () => {
  const mesh = mixedMesh();
  mesh.tags.names = ['#include "x"; {', '1 $wall', 'membrane'];
  const text = new TextDecoder().decode(filesOf(await writeVolume(mesh, 'a.foam'))['constant/polyMesh/boundary']);
  expect(text).toContain('2\n(\ninclude_x\n{\ntype wall;\nnFaces 2;\nstartFace 3;\n}\ntag_1_wall\n{');
});
