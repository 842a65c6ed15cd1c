import { expect, test } from 'vitest';
import { outerSurface } from '../../src/formats/boundary.js';
import { labelNumbers } from '../../src/base/labels.js';
import { surfaceOf } from '../../src/formats/read.js';
import { writeSurface, writeVolume } from '../../src/formats/write.js';
import type { VolumeMesh } from '../../src/base/types.js';
import { bar, block, census, filesOf, readFirst, SURFACE_FORMS, textOf, VOLUME_FORMS } from './fixtures.js';

const AWKWARD = [
  'a"b\n$EndPhysicalNames\r*STEP, x=1\\',
  "</DataArray><!-- & 'é' #\0\ud800",
  `\nENDDATA\n${'長'.repeat(200)}`,
];

function named(names: string[]): VolumeMesh {
  const mesh = bar();
  return { ...mesh, regions: { ...mesh.regions, names: names.slice(0, 2) }, tags: { ...mesh.tags, names } };
}

test.each([...VOLUME_FORMS, ...SURFACE_FORMS])('a name stays text in %s with %j', async (name, options) => {
  const [plain, awkward] = await Promise.all(
    [bar(), named(AWKWARD)].map(async (mesh) =>
      surfaceOf(await readFirst(filesOf(await writeVolume(mesh, name, options)))),
    ),
  );
  expect(awkward.triangles).toEqual(plain.triangles);
  expect(awkward.tags?.ids).toEqual(plain.tags?.ids);
});

test('a name adds no keyword line to a solver deck', async () => {
  const keywords = async (mesh: VolumeMesh, name: string) =>
    (await textOf(mesh, name)).split(/[\r\n]/).map((line) => /^(\*\*|\$|[^,]*)/.exec(line)![0]);
  for (const name of ['a.inp', 'a.bdf'])
    expect(await keywords(named(AWKWARD), name)).toEqual(await keywords(bar(), name));
});

test('Abaqus names are distinct identifiers', async () => {
  const text = await textOf(named(['Entrée 1', 'entree-1', '入口']), 'a.inp');
  expect(text.match(/(?<=SET=).*/g)).toEqual([
    'NALL',
    'EALL',
    'ENTREE_1',
    'ENTREE_1_2',
    'ENTREE_1_3',
    'ENTREE_1_4',
    'TAG',
  ]);
});

test('Abaqus coordinates are exact, and keep their value when cut to 20 characters', async () => {
  const values = [
    -1.2345678901234566e-7, 6.123233995736766e-17, -0.0012345678901234567, 1e-300, -123456.78901234567, 1e22,
  ];
  const mesh = bar();
  mesh.positions.set(values);
  const fields = (await textOf(mesh, 'a.inp'))
    .split('\n')
    .slice(2, 4)
    .flatMap((line) => line.split(', ').slice(1));
  expect(fields.map(Number)).toEqual(values);
  fields.forEach((field, i) => expect(Math.abs(Number(field.slice(0, 20)) - values[i])).toBeLessThan(1e-17));
});

test('Nastran reals have a point and are exact, and long cards are continued', async () => {
  const mesh = bar(2);
  mesh.positions.set([1, 1e-7, -1 / 3000]);
  const lines = (await textOf(mesh, 'a.bdf')).split('\n');
  expect(lines[2]).toBe('GRID,1,,1.,1.E-7,-3.333333333333333E-4');
  expect(Math.max(...lines.map((line) => line.split(',').length))).toBe(10);
  expect(lines.filter((line) => line.startsWith('+,'))).toHaveLength(
    lines.filter((line) => line.endsWith(',+')).length,
  );
});

test('JSON has the arrays of a soft body', async () => {
  const mesh = named(AWKWARD);
  const json = JSON.parse(await textOf(mesh, 'a.json'));
  expect(json.vertices).toEqual([...mesh.positions]);
  expect(json.tetrahedra).toEqual([...mesh.tetrahedra]);
  expect(json.surfaceTriangles).toEqual([...mesh.boundary]);
  expect(json.tags.names).toEqual(AWKWARD);
  // Two cubes have 20 edges, 11 face diagonals and 2 body diagonals.
  expect(json.edges).toHaveLength(2 * 33);
});

test('MSH without faces has one block of nodes and one of elements, as MuJoCo requires', async () => {
  const text = await textOf(block(1), 'a.msh', { volumeOnly: true });
  expect(text).toContain('$Nodes\n1 8 1 8\n3 1 0 8\n');
  expect(text).toContain('$Elements\n1 6 1 6\n3 1 4 6\n');
});

test('names that are numbers keep them', async () => {
  expect(labelNumbers({ ids: new Uint32Array(), names: ['a', '1', '70', '0', 'b'] })).toEqual([2, 1, 70, 3, 4]);
  const { volume } = await readFirst(filesOf(await writeVolume(named(['9', '4', '1']), 'a.mesh')));
  expect(census(volume?.tags)).toEqual({ 9: 2, 4: 18, 1: 2 });
});

test('what a format cannot hold is refused', async () => {
  await expect(writeVolume(bar(), 'a.dwg')).rejects.toThrow(/a\.dwg: .* use one of .*\.msh/);
  await expect(writeSurface(outerSurface(bar()), 'a.msh')).rejects.toThrow('Gmsh is not a surface format');
  const huge = { ...bar(), positions: bar().positions.map((value) => value * 1e60) };
  await expect(writeVolume(huge, 'a.stl')).rejects.toMatchObject({ code: 'bad-output' });
});
