import { describe, expect, test } from 'vitest';
import { boundingBox } from '../../kernel/vectors.js';
import { writeVolume } from '../../src/formats/write.js';
import { bar, census, filesOf, readFirst, sum, volumesOf } from './fixtures.js';
import { ABAQUS, NASTRAN } from './samples.js';

const expectBox = ({ positions }, box) => box.forEach((x, k) => expect(boundingBox(positions)[k]).toBeCloseTo(x, 12));

describe.each(['a.inp', 'a.bdf'])('our own %s', (name) => {
  test.each([1, 2] as const)('gives back a mesh of order %i with its regions and tags', async (order) => {
    const mesh = bar(order);
    const { volume, warnings } = await readFirst(filesOf(await writeVolume(mesh, name)));
    for (const key of ['positions', 'tetrahedra', 'regions']) expect(volume[key]).toEqual(mesh[key]);
    expect(volume.midNodes?.tetrahedra).toEqual(mesh.midNodes?.tetrahedra);
    expect(census(volume.tags)).toEqual(census(mesh.tags));
    expect(warnings).toEqual([]);
  });
});

describe('Abaqus', () => {
  const CUBE = `*Node\n1,0,0,0\n2,1.,,\n3,1,1\n4,0,1\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1
*Element,\n type=C3D8R, elset=all\n1, 1,2,3,4,\n5,6,7,8\n`;

  test('instances are moved and then turned, and are named with their sections, surfaces and node sets', async () => {
    const { volume, warnings } = await readFirst({
      a: `*Part, name="A cube"\n${CUBE}*Elset, elset=_Picked, internal\nall\n*Solid Section, elset=_Picked, material=Steel\n,\n*End Part
*Assembly, name=Assembly\n*Instance, name=P, part="A cube"\n*End Instance
*Instance, name=Q, part="A cube"\n5., 0., 0.\n1., 0., 0., 1., 0., 1., 90.\n*End Instance
*Nset, nset=Foot, instance=P, generate\n1, 4\n*Elset, elset=_Top, internal, instance=Q\n1,\n*Surface, name=Top\n_Top, S2
*Surface, name=Side\nP.1, S3\n*End Assembly\n*Step\n*Include, input=loads.inp\n`,
    });
    expectBox(volume, [0, 0, 0, 1, 5, 1]);
    expect(sum(volumesOf(volume))).toBeCloseTo(2, 12);
    expect(census(volume.regions)).toEqual({ 'P.Steel': 6, 'Q.Steel': 6 });
    expect(census(volume.tags)).toEqual({ Top: 2, Side: 2, Foot: 2, boundary: 18 });
    expect(warnings).toEqual([expect.stringContaining('split into tetrahedra')]);
  });

  test('a surface without sides is the free one', async () => {
    expect(census((await readFirst({ a: `${CUBE}*SURFACE, NAME=skin\nALL,\n` })).volume.tags)).toEqual({ skin: 12 });
  });

  test('nodes may be cylindrical, in a system of their own, and in another file', async () => {
    const { volume } = await readFirst({
      a: '*SYSTEM\n10,0,0, 10,1,0\n*NODE, SYSTEM=C, INPUT=C:\\job\\n.inp\n*INCLUDE, INPUT=mesh/e.inp\n',
      'n.inp': '1,0,0,0\n2,2,0,0\n3,1,90,0\n4,0,0,3\n',
      'mesh/e.inp': '*ELEMENT, TYPE=DC3D4\n1,1,2,3,4\n',
    });
    expectBox(volume, [9, 0, 0, 10, 2, 3]);
  });

  test.each([
    ['*INCLUDE, INPUT=a\n', 'include themselves'],
    ['*INCLUDE, INPUT=../b\n', 'includes "../b", which is not in its folder'],
    [`${ABAQUS}*NGEN\n1,9\n`, 'the rule *NGEN'],
    [CUBE.replace('5,6,7,8\n', ''), 'line 12: has an element with too few nodes'],
    [CUBE.replace('7,8\n', '7,9\n'), 'line 13: refers to node 9'],
    [`${CUBE}*NSET, NSET=a, GENERATE\n1, 99999999999\n`, 'expand to more than the limit'],
  ])('deck %# is refused', async (a, message) => {
    await expect(readFirst({ a })).rejects.toThrow(message);
  });
});

describe('Nastran', () => {
  test('grids are placed by their systems, and a left-handed solid is turned', async () => {
    const { volume } = await readFirst({
      a: `BEGIN BULK\nCORD2C,5,6,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nCORD1R\t6\t7\t8\t9\nGRDSET,,5
GRID,7,0,10.,0.,0.\nGRID,8,0,10.,0.,1.\nGRID,9,0,10.,1.,0.\nINCLUDE 'more/\n  grids.bdf'\nCTETRA,1,,1,3,2,4\nENDDATA\n`,
      'more/grids.bdf': 'GRID,1\nGRID,2,,2.\nGRID,3,,1.,90.\nGRID,4,,,,3.\n',
    });
    expectBox(volume, [9, 0, 0, 10, 2, 3]);
    expect(volumesOf(volume)[0]).toBeCloseTo(1, 12);
  });

  test('properties keep their numbers, and take their names from comments', async () => {
    const more = '$HMNAME PROP       7"steel" 5\nCTRIA3,2,40,1,2,3\nSET1,3,2,THRU,4\nENDDATA';
    const { volume } = await readFirst({ a: NASTRAN.replace('ENDDATA', more) });
    expect(volume.regions).toMatchObject({ names: ['steel'], numbers: [7] });
    expect(census(volume.tags)).toEqual({ 40: 1, 'set 3': 1, boundary: 2 });
  });
});
