import { describe, expect, test } from 'vitest';
import { assemble, subtract, tagFaces, tetrahedralize, union } from '../../../src/index.js';
import { parseTagRules } from '../../../src/options/selectors.js';
import { box, sphere } from '../../measure/shapes.js';
import { meshed } from '../../soups.js';
import { areasOf, discArea, lathe } from './shapes.js';

const BRICK = box([0, 0, 0], [4, 2, 1]);
const DUCT = lathe([
  [10, 0],
  [10, 60],
]);
const coarse = (input, options) => tetrahedralize(input, { edgeLength: '20%', threads: 1, ...options });
const near = (areas, share = 1e-9) =>
  Object.fromEntries(
    Object.entries(areas).map(([name, area]) => [name, expect.closeTo(area, -Math.log10(2 * share * area))]),
  );
const facesOf = ({ boundary, tags }, name) =>
  [...tags.ids.keys()]
    .filter((face) => tags.names[tags.ids[face]] === name)
    .map((face) => boundary.subarray(3 * face, 3 * face + 3));

/** The faces that close the duct, and no others, are named for the end that they are at. */
function expectCaps({ positions, boundary, sources, tags }, scale) {
  const endOf = (face) => (positions[3 * boundary[3 * face] + 2] < 30 * scale ? 'inlet' : 'outlet');
  const expected = Array.from(sources, (source, face) => (source < 0 ? endOf(face) : 'surface'));
  expect(Array.from(tags.ids, (id) => tags.names[id])).toEqual(expected);
}

test('each selector takes its faces, and later ones win', async () => {
  const tag = ['ends=x=min', 'ends=x=4', 'top=normal:0,0,2', 'pad=box:1,0.5,0.9,2.5,1.2,5', 'front=at:2,-3,0.5'];
  const mesh = await meshed(BRICK, { tag });
  expect(areasOf(mesh)).toEqual(near({ surface: 12, ends: 4, top: 8 - 1.05, pad: 1.05, front: 4 }));
  expect(Math.max(...mesh.sources)).toBeLessThan(12);
});

test('the two caps of an open duct are told apart, in the units of the input', async () => {
  const mesh = await meshed(DUCT, { tag: ['inlet=z=min', 'outlet=at:0,0,60'] });
  expect(mesh.tags.names).toEqual(['surface', 'inlet', 'outlet']);
  expectCaps(mesh, 1);
  const scaled = await coarse(DUCT, { tag: ['inlet=normal:0,0,-1', 'outlet=z=60'], scale: 0.001 });
  expectCaps(scaled, 0.001);
});

test('a plane ends where a fillet begins, though there is no crease', async () => {
  const fillet = Array.from({ length: 9 }, (_, i) => [
    6 + 4 * Math.cos((i * Math.PI) / 16),
    6 + 4 * Math.sin((i * Math.PI) / 16),
  ]);
  const mesh = await meshed(lathe([[0, 0], [10, 0], ...fillet, [0, 10]]), { tag: 'top=z=max' });
  expect(areasOf(mesh)).toMatchObject(near({ top: discArea(6) }, 0.01));
});

test('a box across a curved surface has a straight border', async () => {
  const mesh = await meshed(sphere(1, 8), { tag: 'cap=box:-2,-2,0.3,2,2,2', epsilon: '0.3%' });
  const heights = (name) => facesOf(mesh, name).flatMap((face) => [...face].map((v) => mesh.positions[3 * v + 2]));
  expect(Math.min(...heights('cap'))).toBeGreaterThan(0.3 - mesh.report.epsilon);
  expect(Math.max(...heights('surface'))).toBeLessThan(0.3 + mesh.report.epsilon);
});

test("selectors speak of a Boolean's result, not of its operands", async () => {
  const slotted = subtract(BRICK, box([1, -1, 0.5], [2, 3, 9]));
  const tag = ['up=normal:0,0,1', 'top=z=max', 'left=at:0.5,1,1.1'];
  expect(areasOf(await coarse(slotted, { tag }))).toMatchObject(near({ up: 2, top: 4, left: 2 }));
  const flush = union(BRICK, box([3, 1, 0], [5, 3, 1]));
  expect(areasOf(await coarse(flush, { tag: 'top=at:1,1,1' }))).toMatchObject(near({ top: 11 }));
});

test('an inner face is taken where no outer one is', async () => {
  const layers = assemble([
    ['a', BRICK],
    ['b', box([0, 0, 1], [4, 2, 2])],
  ]);
  const areas = areasOf(await coarse(layers, { regions: true, tag: ['glue=z=1', 'end=box:3,-1,-1,5,3,3'] }));
  expect(areas).toMatchObject(near({ glue: 8, end: 12 }));
});

test('a sizing can refer to a tag, even one over a hole', async () => {
  const sizing = { tags: { outlet: { length: 2.5 } } };
  const mesh = await coarse(DUCT, { tag: ['inlet=z=min', 'outlet=at:0,0,60'], sizing });
  const equilateral = (Math.sqrt(3) / 4) * 2.5 ** 2;
  expect(facesOf(mesh, 'outlet').length / (discArea(10) / equilateral)).toBeGreaterThan(0.7);
  expect(facesOf(mesh, 'inlet').length).toBeLessThan(facesOf(mesh, 'outlet').length / 1.5);
});

test('a tag that later ones cover is left out, with a warning', async () => {
  const { tags, report } = await coarse(BRICK, { tag: ['a=z=max', 'b=normal:0,0,1'], exactSurface: true });
  expect(tags.names).toEqual(['surface', 'b']);
  expect(report.warnings).toEqual([{ code: 'unused-tag', message: expect.stringContaining('"a"') }]);
});

test.each([
  [BRICK, 'a=y=1.9', 'the nearest flat face is at y=2, and y runs from 0 to 2'],
  [BRICK, 'a=box:5,0,0,6,1,1', 'the nearest is 1 from the box, at (4, 0.5, 0.5)'],
  [BRICK, 'a=normal:0,1,2', 'the nearest normal is 0,0,1, which is 26.6° off'],
  [sphere(1, 8), 'a=z=max', 'no face is square to z, and z runs from -1 to 1'],
  [DUCT, 'a=z=50', 'the nearest flat face is at z=60'],
])('a selector that matches nothing says what lies nearest: %#', async (input, tag, advice) => {
  await expect(coarse(input, { tag })).rejects.toThrow(`the tag "${tag}" matches no face: ${advice}`);
});

test.each([
  'inlet',
  '=z=min',
  'z=min',
  'a=w=min',
  'a=z=top',
  'a=at:1,2',
  'a=at:1,,2',
  'a=box:1,2,3',
  'a=normal:0,0,0',
  3,
])('%j is refused', (tag) => expect(() => parseTagRules([tag])).toThrow(/^tag is .*, but must be/));

test('selectors are read as people type them', () => {
  const selectors = parseTagRules(['hot wall = Z = Max', 'a=at:(1, 2e0, -.5)', 'b=box:1,1,1,0,2,0']);
  expect(selectors).toMatchObject([
    { name: 'hot wall', selector: { axis: 2, level: 'max' } },
    { selector: { point: [1, 2, -0.5] } },
    { selector: { box: [0, 1, 0, 1, 2, 1] } },
  ]);
});

describe('on a mesh that exists', () => {
  test('only the tags change, and those that remain keep their numbers', async () => {
    const mesh = await coarse(DUCT, { order: 2 });
    const tagged = tagFaces(mesh, { tag: ['inlet=z=min', 'outlet=at:0,0,60'] });
    expect([tagged.positions, tagged.boundary, tagged.midNodes]).toEqual([
      mesh.positions,
      mesh.boundary,
      mesh.midNodes,
    ]);
    expect(tagged.tags).toMatchObject({ names: ['surface', 'inlet', 'outlet'], numbers: [1, 3, 4] });
    expectCaps(tagged, 1);
  });

  test('quadrilaterals are taken whole, whichever way the file turns them', () => {
    const positions = Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1);
    const none = new Uint32Array(0);
    const cube = {
      positions,
      tetrahedra: none,
      boundary: none,
      hexahedra: Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7),
      boundaryQuadrilaterals: Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7),
      regions: { ids: Uint32Array.of(0), names: ['solid'] },
      tags: { ids: new Uint32Array(6), names: ['wall'] },
    };
    const { ids, names } = tagFaces(cube, { tag: ['down=normal:0,0,-1', 'right=at:2,0.5,0.5'] }).tags;
    expect(Array.from(ids, (id) => names[id])).toEqual(['down', 'wall', 'wall', 'right', 'wall', 'wall']);
  });
});
