import { expect, test } from 'vitest';
import { areasOf, expectNear, lengthsOf, pointOf } from '../../operations/planar/shapes.js';
import { meshed, read } from './files.js';

const NODES =
  '13 2 0 0\n1 0 0\n2 9 0\n3 9 4\n4 0 4\n5 1 1\n6 3 1\n7 3 3\n8 1 3\n9 5 1\n10 7 1\n11 7 3\n12 5 3\n13 8.125 0.3\n';
const loop = (first, marker) =>
  [0, 1, 2, 3].map((k) => `${first + k} ${first + k} ${first + ((k + 1) % 4)} ${marker}\n`).join('');
const REST = `12 1 # segments\n${loop(1, 5)}${loop(5, 6)}${loop(9, 0)}1\n1 2 2\n1\n1 6 2 7 0.01\n`;

test('only cells with a hole point are holes; markers, regions, their areas and free points are kept', async () => {
  const { mesh } = await meshed(NODES + REST, 'a.poly', { order: 1 });
  expectNear(areasOf(mesh), { solid: 28, 7: 4 });
  expectNear(lengthsOf(mesh), { 5: 26, 6: 8, interface: 8 });
  expect(mesh.regions.ids.filter((id) => mesh.regions.names[id] === '7').length).toBeGreaterThan(400);
  expect(Array.from(mesh.triangles, (vertex) => pointOf(mesh, vertex))).toContainEqual([8.125, 0.3]);
});

test('the vertices may be in a .node file', async () => {
  const apart = await read(`0 2 0 0\n${REST}`, 'a.poly', { 'a.node': NODES });
  expect(apart.drawing).toEqual((await read(NODES + REST, 'a.poly')).drawing);
});

test.each([
  [NODES, /no segments/],
  [`${NODES}1 0\n1 1 14\n0\n`, /14/],
  [`0 2 0 0\n${REST}`, /no \.node file/],
  [NODES.replace('8.125 0.3', '8,125 0,3') + REST, /decimal commas/],
])('a bad file is refused: %#', async (text, message) => {
  await expect(read(text, 'a.poly')).rejects.toThrow(message);
});
