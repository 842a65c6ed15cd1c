import { describe, expect, test } from 'vitest';
import { surfaceOf } from '../../src/formats/read.js';
import { writeVolume } from '../../src/formats/write.js';
import { checkValidity } from '../../src/measure/validity.js';
import { enclosedVolume, filesOf, readFirst, textOf, VOLUME_FORMS } from './fixtures.js';
import { MIXED_VOLUME, mixedMesh } from './mixed.js';

describe.each(VOLUME_FORMS.filter(([name]) => !/ele|node/.test(name)))('%s with %j', (name, options) => {
  test('gives back each kind of cell and face with its label', async () => {
    const mesh = mixedMesh();
    const model = await readFirst(filesOf(await writeVolume(mesh, name, options)), { keepCells: true });
    if (/mesh/.test(name))
      [mesh.regions.names, mesh.tags.names] = [
        ['1', '2'],
        ['1', '2', '3'],
      ];
    expect(model.volume).toEqual(mesh);
    expect(model.warnings).toEqual([]);
    expect(enclosedVolume(surfaceOf(model))).toBeCloseTo(MIXED_VOLUME, 14);
  });

  test('gives tetrahedra to a caller who does not ask for other cells', async () => {
    const { volume } = await readFirst(filesOf(await writeVolume(mixedMesh(), name, options)));
    expect(volume!.tetrahedra).toHaveLength(4 * (1 + 3 + 2 + 6));
    expect(volume).not.toHaveProperty('prisms');
    const { faults } = checkValidity(volume!.positions, volume!.tetrahedra);
    expect(Object.values(faults).map(({ count }) => count)).toEqual([0, 0, 0, 0, 0]);
  });
});

test.each(['a.inp', 'a.bdf'])('%s gives back the same cells', async (name) => {
  const { tetrahedra, prisms, pyramids, hexahedra } = mixedMesh();
  const { volume } = await readFirst(filesOf(await writeVolume(mixedMesh(), name)), { keepCells: true });
  expect(volume).toMatchObject({ tetrahedra, prisms, pyramids, hexahedra, regions: { ids: mixedMesh().regions.ids } });
  expect(volume!.tags.ids.filter((id) => /inlet/i.test(volume!.tags.names[id]))).toHaveLength(2);
});

test('JSON lists each kind of cell, and the edges of them all', async () => {
  const json = JSON.parse(await textOf(mixedMesh(), 'a.json'));
  expect(json).toMatchObject({ prisms: [1, 8, 2, 5, 9, 6], pyramids: [0, 4, 7, 3, 10] });
  expect(json.surfaceQuadrilaterals).toHaveLength(4 * 7);
  expect(json.edges).toHaveLength(2 * (12 + 5 + 4 + 3));
});

test("an .inp file names sides by Abaqus's numbers", async () => {
  const text = await textOf(mixedMesh(), 'a.inp');
  expect(text.match(/C3D\d+/g)).toEqual(['C3D4', 'C3D6', 'C3D5', 'C3D8']);
  expect(text).toContain('*SURFACE, NAME=INLET, TYPE=ELEMENT\n2, S1\n4, S1\n');
  expect(text).toContain('*SURFACE, NAME=MEMBRANE, TYPE=ELEMENT\n4, S4\n');
});

test.each(['a.ele', 'a.xdmf'])('%s refuses other cells than tetrahedra', async (name) => {
  await expect(writeVolume(mixedMesh(), name)).rejects.toThrow(/holds only tetrahedra; add --cells tetrahedra/);
});
