import { expect, test } from 'vitest';
import { readNumbers } from '../../src/formats/tables/number-list.js';
import { encode, readFirst } from './fixtures.js';

const POINTS = [
  [1250.5, -2, 0.25],
  [3.5, 4, 5],
  [6, 7.75, -8],
  [9, 10, 11.5],
];
const table = (row, headings = '') => headings + POINTS.map((point, i) => `${row(point, i + 1)}\n`).join('');
const commas = (point) => point.map((x) => String(x).replace('.', ','));
const read = (content, name = 'a.csv') => readFirst({ [name]: content });

// prettier-ignore
test.each([
  ['empty cells', table((p, i) => `${i},${i % 2 ? '' : 'ok'},${p},`, 'id,note,x,y,z,more\n')],
  ['empty cells between tabs', table((p, i) => `${i % 2 ? '' : 7}\t${p.join('\t')}`, 'note\tx\ty\tz\n')],
  ['tabs that only align', table((p, i) => p.join('\t'.repeat(1 + (i % 2))))],
  ['quoted cells with commas and line ends', table((p) => `"a, ""b""\nc","${p.join('","')}"`, '"site","x","y","z"\n')],
  ['columns in another order', table(([x, y, z]) => [1, z, 2, y, x], 'nx,Z,Velocity X,Y,X\n')],
  ['headings in a comment', table((p, i) => `${7 * i}.5 ${p.join(' ')}`, '# run 3\n# time x y z\n')],
  ['headings with blanks and units', table((p, i) => `${5 * i} ${p.join(' ')}`, 'Node Number X Location (mm) Y Location (mm) Z Location (mm)\n')],
  ['headings of a survey', table(([x, y, z], i) => [9 - i, y, x, z], 'Point,Northing,Easting,Elevation\n')],
  ['headings alike but for the axis', table((p) => [0, ...p], 'Area,Centroid X,Centroid Y,Centroid Z\n')],
  ['row names without a heading', table((p, i) => `"${i}" ${p.join(' ')}`, '"x" "y" "z"\n')],
  ['a title with numbers, and headings on every page', table((p, i) => `${i === 3 ? ' NODE  X  Y  Z\n' : ''} ${3 * i}  ${p.join('  ')}`, 'Scan 12 of 3 in 2020\n\n NODE  X  Y  Z\n')],
  ['a hint of the delimiter, and decimal commas', table((p) => commas(p).join(';'), 'sep=;\nx;y;z\n')],
  ['decimal commas between blanks', table((p) => commas(p).join(' '))],
  ['decimal commas in quotes', table((p) => `"${commas(p).join('","')}"`)],
  ...[' ', '\u00a0', '\u202f', '.', "'"].map((mark) => [`thousands parted by "${mark}"`, table((p) => commas(p).join(';')).replace('1250', `1${mark}250`)]),
  ['thousands parted by commas', table((p) => p.join('\t')).replace('1250', '1,250')],
  ['a count before each scan', table((p, i) => `${i % 2 ? '2\n' : ''}${p.join(' ')} -900 1 2 3`)],
  ['atoms', table((p) => `C ${p.join(' ')}`, '4\n\n')],
  ['an empty first column and empty rows', table((p) => `,${p}\n,,,`)],
])('a table of points may have %s', async (_what, content) => {
  const { surface, warnings } = await read(content);
  expect([...surface.positions]).toEqual(POINTS.flat());
  expect(warnings).toEqual([]);
});

test.each([
  [table((p, i) => `${i} ${p.join(' ')}`), 'first column counts the rows'],
  [table((p) => [...p, 1], 'a,b,c,d\n'), 'does not name x, y and z'],
  [`${table((p) => `a,${p}`, 'name,x,y,z\n')}Total,1,2,3\n`, 'no points were left out, the first on line 6'],
  [table((p) => p.join(' '), '9\n'), 'holds 4 points where its first line says 9'],
])('table %# is read with a warning', async (content, warning) => {
  const { surface, warnings } = await read(content);
  expect([...surface.positions]).toEqual(POINTS.flat());
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['1,2,3,4\n5,,7,8\n9,1,2,3\n', 'line 2: an empty cell'],
  ['5,,7,8\n1,2,3,4\n9,1,2,3\n', 'line 1: an empty cell'],
  ['x,y,z\n1,2,3\nnan,nan,nan\n', 'line 3: "nan"'],
  ['1,250\t2\t3\n4\t5\t6\n', 'line 1: "1,250" may have a decimal comma or a thousands separator'],
  ['1,5;2;3\n4.5;5;6\n', 'line 2: "4.5" has another decimal mark'],
  ['0;0;0\n1;1 00,5;1\n', 'line 2: "1 00,5"'],
  ['1,2,3\n"4,5,6\n7,8,9\n', 'line 2: a quotation mark'],
  ['x,y\n1,2\n', 'no row with three numbers'],
])('%j is refused', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a heading gives the unit, and a table is known without its extension', async () => {
  expect((await read(table(String, 'x [mm],y [mm],z [mm]\n'), 'points')).surface.unit).toBe('millimeter');
});

test('a list of numbers runs row by row, and an empty cell in it is refused', async () => {
  const list = async (text) => [...(await readNumbers(encode(text), 'a')).numbers];
  expect(await list('# sizes\nweight\n1 2.5\n3\n')).toEqual([1, 2.5, 3]);
  expect(await list('1,5;2\n3;4;\n')).toEqual([1.5, 2, 3, 4]);
  await expect(list('1,,3\n')).rejects.toThrow('an empty cell');
  await expect(list('1,5\n2,5\n')).rejects.toThrow('could be one number or two');
});
