import { expect, test } from 'vitest';
import { type TriangleMesh, readModel, triangulate, writeTriangles } from '../../src/index.js';
import { measureTriangles, nodesOf } from '../../src/measure/triangle-quality.js';
import { checkTriangles } from '../../src/measure/triangle-validity.js';
import { box, circle, expectValid, filled, lengthsOf } from '../operations/planar/shapes.js';

const drawing = {
  shapes: [filled('plate', box(0, 0, 3, 2)), { ...filled('a <b> "c"', circle(3, 1, 0.5)), tag: 'rim' }],
};
const meshes = await Promise.all(([1, 2, 3] as const).map((order) => triangulate(drawing, { order, edgeLength: 0.6 })));

async function filesOf(mesh: TriangleMesh, name: string, options = {}): Promise<Record<string, Buffer>> {
  return Object.fromEntries(
    (await writeTriangles(mesh, name, options)).map((file) => [file.name, Buffer.concat([...file.chunks])]),
  );
}

const cases = [
  ...['msh', 'mesh', 'meshb', 'vtu', 'vtk'].flatMap((extension) => [1, 2, 3].map((order) => [extension, order, {}])),
  ['msh', 3, { binary: true, mshVersion: '2.2' }],
  ['ele', 1, {}],
  ['node', 2, {}],
] as [string, number, object][];

test.each(cases)('.%s of order %i reads back as it was: %j', async (extension, order, options) => {
  const mesh = meshes[order - 1];
  const files = await filesOf(mesh, `a.${extension}`, options);
  const { planar, warnings } = await readModel(files[`a.${extension}`], `a.${extension}`, {
    readCompanion: async (path) => files[path],
  });
  expect(warnings).toEqual([]);
  expectValid(planar!);
  expect(planar!.positions).toEqual(mesh.positions);
  const elements = (each) => Array.from(each.regions.ids, (_, t) => nodesOf(each, t).join()).sort();
  expect(elements(planar)).toEqual(elements(mesh));
  const sorted = (values: number[]) => values.map((x) => x.toFixed(9)).sort();
  expect(sorted(measureTriangles(planar!).regionAreas)).toEqual(sorted(measureTriangles(mesh).regionAreas));
  expect(sorted(Object.values(lengthsOf(planar!)))).toEqual(sorted(Object.values(lengthsOf(mesh))));
  if (/msh|vt/.test(extension)) expect(planar!.tags.names.toSorted()).toEqual(['boundary', 'rim']);
});

test('a picture is well-formed, and paints the area of the mesh', async () => {
  const { drawing: picture } = await readModel((await filesOf(meshes[2], 'a.svg'))['a.svg'], 'a.svg');
  expect((await triangulate(picture!, { order: 3 })).report.area).toBeCloseTo(6 + Math.PI / 8, 3);
});

test('JSON has the arrays', async () => {
  const json = JSON.parse(String((await filesOf(meshes[1], 'a.json'))['a.json']));
  expect([json.triangles, json.boundaryEdges, json.triangleMidNodes]).toEqual(
    [meshes[1].triangles, meshes[1].boundary, meshes[1].midNodes!.triangles].map((array) => [...array]),
  );
});

test.each(['a.inp', 'a.ele', 'a.bdf', 'a.stl'])('%s refuses cubic triangles', async (name) => {
  await expect(writeTriangles(meshes[2], name)).rejects.toMatchObject({ code: 'bad-output' });
});

test.each([
  ['inverted', [0, 2, 1]],
  ['flat', [0, 4, 1]],
  ['folded', [0, 1, 2, 0, 1, 3]],
  ['colliding', [0, 1, 2, 0, 8, 4, 4, 8, 1]],
  ['buried', [0, 1, 2, 5, 6, 7]],
])('a mesh that is %s is found out', (fault, triangles) => {
  const positions = Float64Array.from(
    [
      [0, 0],
      [8, 0],
      [0, 8],
      [8, 8],
      [4, 0],
      [1, 1],
      [2, 1],
      [1, 2],
      [4, -4],
    ].flatMap((point) => [...point, 0]),
  );
  const { faults } = checkTriangles({ positions, triangles: Uint32Array.from(triangles) } as TriangleMesh);
  expect(faults[fault].count).toBeGreaterThan(0);
});
