import { expect, test } from 'vitest';
import { expectNear, lengthsOf } from '../../operations/planar/shapes.js';
import { meshed, read } from './files.js';

const { PI, SQRT1_2 } = Math;
/** Codes and values in turn, parted by blanks. */
const pairs = (entities: string, blocks = '', layers = '') =>
  `0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 TABLES ${layers} 0 ENDSEC 0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.split(
    / +/,
  );
const dxf = (...parts: Parameters<typeof pairs>) => `${pairs(...parts).join('\r\n')}\r\n`;
const points = (code: number, ...xy: number[]) => xy.map((value, i) => `${code + 10 * (i % 2)} ${value}`).join(' ');
const line = (x, y, toX, toY) => `0 LINE ${points(10, x, y)} ${points(11, toX, toY)}`;
const square = (side: number, more = '') =>
  `0 LWPOLYLINE ${more} 70 1 ${points(10, 0, 0, side, 0, side, side, 0, side)}`;
const each = (code: number, values: number[]) => values.map((value) => `${code} ${value}`).join(' ');

test.each([
  ['a circle', '0 CIRCLE 10 1 20 2 40 3', 9 * PI, [-2, -1, 4, 5]],
  ['an arc through zero', `0 ARC 10 0 20 0 40 2 50 270 51 90 ${line(0, 2, 0, -2)}`, 2 * PI, [0, -2, 2, 2]],
  [
    'an arc seen from behind',
    `0 ARC 10 1 20 0 40 2 50 270 51 90 230 -1 ${line(-1, 2, -1, -2)}`,
    2 * PI,
    [-3, -2, -1, 2],
  ],
  ['bulges of both signs', '0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0 10 2 20 4 42 -1 10 0 20 4', 8, [0, -1, 2, 4]],
  ['an old polyline', '0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 4 20 0 0 SEQEND', 2 * PI, [0, -2, 4, 0]],
  ['an ellipse', '0 ELLIPSE 10 0 20 0 11 0 21 4 40 0.5 41 0 42 6.2831853', 8 * PI, [-2, -4, 2, 4]],
  [
    'half of one, from behind',
    `0 ELLIPSE 10 0 20 0 11 4 21 0 230 -1 40 0.5 41 0 42 ${PI} ${line(-4, 0, 4, 0)}`,
    4 * PI,
    [-4, -2, 4, 0],
  ],
  [
    'a rational spline',
    `0 SPLINE 71 2 ${each(40, [0, 0, 0, 1, 1, 2, 2, 2])} ${each(41, [1, SQRT1_2, 1, SQRT1_2, 1])} ${points(10, 1, 0, 1, 1, 0, 1, -1, 1, -1, 0)} ${line(-1, 0, 1, 0)}`,
    PI / 2,
    [-1, 0, 1, 1],
  ],
  // Each corner of the square loses a third of the triangle that its parabola spans.
  [
    'a periodic spline',
    `0 SPLINE 70 3 71 2 ${each(40, [0, 1, 2, 3, 4, 5, 6, 7, 8])} ${points(10, 0, 0, 2, 0, 2, 2, 0, 2, 0, 0, 2, 0)}`,
    4 - 4 / 6,
    [0, 0, 2, 2],
  ],
  // The natural spline is y = 1.5 x - 0.5 x^3 up to the middle.
  [
    'a spline by its fit points',
    `0 SPLINE 71 3 ${points(11, 0, 0, 1, 1, 2, 0)} ${line(0, 0, 2, 0)}`,
    1.25,
    [0, 0, 2, 1],
  ],
  ['decimal commas', '0 CIRCLE 10 0 20 0 40 1,5', 2.25 * PI, [-1.5, -1.5, 1.5, 1.5]],
])('%s', async (_, entities, area, bounds) => {
  const found = await meshed(dxf(entities), 'a.dxf');
  expectNear(found.areas, { solid: area }, 1e-4);
  expect(found.bounds).toEqual(bounds);
});

test('blocks are nested, turned, scaled and arrayed, and layer 0 takes the layer of its insertion', async () => {
  const blocks = `0 BLOCK 2 Hole 10 1 20 0 ${square(1, '8 0')} 0 ENDBLK 0 BLOCK 2 row 0 INSERT 2 HOLE 41 2 70 3 44 4 0 ENDBLK`;
  const text = dxf(`${square(20, '8 rim')} 0 INSERT 8 L\\U+00F6cher 2 row 10 5 20 4 50 90`, blocks);
  const { mesh, areas } = await meshed(text, 'a.dxf');
  expectNear(areas, { solid: 400 - 6 });
  expectNear(lengthsOf(mesh), { rim: 80, Löcher: 18 });
  expect(mesh.unit).toBe('millimeter');
  const { drawing } = await read(text, 'a.dxf');
  expect(drawing!.shapes.slice(1).map(({ paths }) => paths[0][0])).toEqual([2, 6, 10].map((y) => [5, y, 5, y + 2]));
});

test('text, paper space and layers that are off or frozen are left out, with a warning', async () => {
  const entities = `${square(4)} 0 TEXT 1 a ${square(9, '67 1')} ${square(8, '8 off')} ${square(7, '8 ICE')}`;
  const { areas, warnings } = await meshed(dxf(entities, '', '0 LAYER 2 off 62 -7 0 LAYER 2 ice 70 1'), 'a.dxf');
  expectNear(areas, { solid: 16 });
  expect(warnings).toContain('1 TEXT, 1 in paper space, 2 hidden');
});

test('a binary file is the same drawing', async () => {
  const words = pairs('0 CIRCLE 8 rim 10 1 20 2 40 3');
  const pieces = words.map((word, i) => {
    const code = Number(words[i - 1]);
    if (i % 2 === 0 || code === 70) return Buffer.from(Int16Array.of(Number(word)).buffer);
    return code < 10 ? Buffer.from(`${word}\0`) : Buffer.from(Float64Array.of(Number(word)).buffer);
  });
  const binary = await read(Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...pieces]), 'a.dxf');
  expect(binary.drawing).toEqual((await read(`999\nmade here\n${words.join('\n')}`, 'a.dxf')).drawing);
});

test.each([
  [dxf(square(1)).slice(0, -30), /cut short/],
  [dxf('0 CIRCLE 10 0 20 0 40 wide'), /line 27: its CIRCLE has "wide" where a number should be/],
  [dxf(`0 SPLINE 71 3 40 0 ${points(10, 0, 0, 1, 1)}`), /needs 6 rising knots/],
  [dxf('0 INSERT 2 a', '0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK'), /blocks that contain themselves/],
  [dxf('0 INSERT 2 a 70 30000 71 30000', `0 BLOCK 2 a ${square(1)} 0 ENDBLK`), /more than the limit/],
])('a bad file is refused: %#', async (text, message) => {
  await expect(read(text, 'a.dxf')).rejects.toThrow(message);
});
