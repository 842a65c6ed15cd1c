// Files as programs really write them, where that is more than a first reading of the format would expect.
import { describe, expect, test } from 'vitest';
import { census, enclosedVolume, readFirst } from './fixtures.js';
import { boxOf, join, PLY, rows, STL } from './samples.js';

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
