import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { surfaceOf } from '../../src/formats/read.js';
import { Scanner } from '../../src/formats/scanner.js';
import { Source } from '../../src/formats/source.js';
import { census, encode, enclosedVolume, type Files, readFirst, sum, volumesOf } from './fixtures.js';
import {
  base64,
  binaryStl,
  FACES,
  join,
  MSH2,
  OBJ,
  OTHER_SAMPLES,
  pack,
  POINTS,
  rows,
  STL,
  TEXT_SAMPLES,
  vtp,
} from './samples.js';

async function expectTetrahedron(files: Files): Promise<string[]> {
  const model = await readFirst(files);
  expect(surfaceOf(model).triangles).toHaveLength(12);
  expect(enclosedVolume(surfaceOf(model))).toBe(0.5);
  return model.warnings;
}

test.each(Object.entries({ ...TEXT_SAMPLES, ...OTHER_SAMPLES }))(
  '%s is known by its content, gzipped too',
  async (_name, content) => {
    expect(await expectTetrahedron({ 'wrong.STL': content })).toEqual([]);
    expect(await expectTetrahedron({ nameless: gzipSync(content) })).toEqual([]);
  },
);

describe.each(Object.entries(TEXT_SAMPLES))('%s', (name, text) => {
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const variants = {
    'a byte-order mark': `\ufeff${text}`,
    'UTF-16': utf16,
    'big-endian UTF-16': Buffer.from(utf16).swap16(),
    'UTF-16 without a mark': utf16.subarray(2),
    'UTF-32': pack(
      'Int32',
      [...`\ufeff${text}`].map((character) => character.charCodeAt(0)),
    ),
    CRLF: text.replaceAll('\n', '\r\n'),
    CR: text.replaceAll('\n', '\r'),
    'upper case': text.toUpperCase(),
    tabs: text.replaceAll(' ', '\t'),
    'blank lines and indents': `\n${text.replaceAll('\n', ' \n\n  ')}`,
    'no last line end': text.trimEnd(),
    'Fortran exponents': text.replaceAll('1.5', '+.15D+01'),
  };
  test.each(Object.entries(variants))('reads the same with %s', async (_variant, content) => {
    expect(await expectTetrahedron({ [name]: content })).toEqual([]);
  });
});

test('numbers are rounded as the language rounds them', () => {
  const digits = (minLength: number) => fc.array(fc.nat(9), { minLength, maxLength: 20 }).map((list) => list.join(''));
  const spelling = fc.tuple(
    fc.constantFrom('', '-', '+'),
    digits(1),
    digits(0),
    fc.oneof(fc.integer({ min: -30, max: 30 }), fc.integer({ min: -340, max: 280 })),
  );
  const property = fc.property(spelling, ([sign, whole, fraction, exponent]) => {
    const text = `${sign}${whole}.${fraction}e${exponent}`;
    return Object.is(new Scanner(encode(text), new Source('a', {})).number(), Number(text));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

describe('STL', () => {
  test.each([
    ['decimal commas', STL.replaceAll('1.5', '1,5')],
    ['everything on one line', STL.replaceAll('\n', ' ')],
    ['normals that are not numbers', STL.replaceAll('normal 0 0 0', 'normal -1.#IND nan 0')],
    ['end words in two parts', STL.replaceAll('end', 'end ')],
    ['padding after binary data', join(binaryStl('solid'), new Uint8Array(100))],
  ])('may have %s', async (_what, content) => {
    expect(await expectTetrahedron({ 'a.stl': content })).toEqual([]);
  });

  test('triangles past the count are read, with a warning', async () => {
    expect(await expectTetrahedron({ 'a.stl': binaryStl('', 0) })).toEqual([
      'a.stl: declares 0 triangles but holds 4, which were all read',
    ]);
  });

  test('solids are parts, in any script or code page', async () => {
    const { surface, warnings } = await readFirst({
      'a.stl': join(STL.replaceAll('part', '月 1'), Buffer.from(STL.replaceAll('part', 'Gehäuse'), 'latin1')),
    });
    expect(census(surface.parts)).toEqual({ '月 1': 4, Gehäuse: 4 });
    expect(warnings).toEqual([expect.stringContaining('Windows-1252')]);
  });
});

describe('OBJ', () => {
  test('indices may be negative, carry more after a slash, go on over lines and come first', async () => {
    await expectTetrahedron({
      'a.obj': `f 1/1/1 3//1 \\\r\n 2/\n${rows(POINTS, (row) => `v ${row} 1 0 0 # red`)}${rows(FACES.slice(1), (row) => `f ${row}`, -4)}`,
    });
  });

  test('groups and materials are crossed only where neither tells all', async () => {
    const tagsOf = async (...lines: string[]) =>
      census((await readFirst({ 'a.obj': OBJ.replace(/^f/gm, () => `${lines.shift()}\nf`) })).surface.tags);
    expect(await tagsOf('usemtl None\ng inlet', '', 'g wall', '')).toEqual({ inlet: 2, wall: 2 });
    expect(await tagsOf('g all\nusemtl red', 'usemtl blue', '', '')).toEqual({ red: 1, blue: 3 });
    expect(await tagsOf('g a\nusemtl red', 'usemtl blue', 'g b', '')).toEqual({ 'a/red': 1, 'a/blue': 1, 'b/blue': 2 });
  });

  test('what is not a surface is reported', async () => {
    expect(await expectTetrahedron({ 'a.obj': `${OBJ}l 1 2\nf 1 2\nsurf 0 1 0 1 1 2 3 4\nblob 1\n` })).toHaveLength(4);
  });
});

describe('VTK XML', () => {
  const data = pack('Float32', POINTS.flat());
  const packed = [deflateSync(data.subarray(0, 32)), deflateSync(data.subarray(32))];
  const header = pack('Int32', [2, 32, 16, packed[0].length, packed[1].length]);
  const zlib = 'compressor="vtkZLibDataCompressor"';
  const appended = 'format="appended" offset="0">';
  test.each([
    ['base64 with its header apart', vtp(`format="binary">${base64(pack('Int32', [48]))}${base64(data)}`)],
    [
      'big-endian',
      vtp(
        `format="binary">${base64(join(pack('Int32', [48], false), pack('Float32', POINTS.flat(), false)))}`,
        'byte_order="BigEndian"',
      ),
    ],
    [
      'appended raw blocks',
      vtp(appended, zlib, join('<AppendedData encoding="raw">_', header, ...packed, '</AppendedData>')),
    ],
    [
      'appended base64 blocks',
      vtp(
        appended,
        zlib,
        `<AppendedData encoding="base64">\n _${base64(header)}${base64(join(...packed))}\n</AppendedData>`,
      ),
    ],
  ])('may be %s', async (_form, content) => {
    await expectTetrahedron({ 'a.vtp': content });
  });
});

describe('volumes', () => {
  test('TetGen files are found from any one of them, numbered from 0 or 1', async () => {
    const node = `4 3 0 0 # nodes\n${rows(POINTS, (row, i) => `${i} ${row}`)}`;
    await expectTetrahedron({ 'a.node': node, 'a.ele': '1 4 0\n0 0 1 2 3\n' });
    await expectTetrahedron({ 'a.face': `4 0\n${rows(FACES, (row, i) => `${i} ${row}`)}`, 'a.node': node });
    await expectTetrahedron({ 'a.poly': `0 3 0 0\n4 0\n${rows(FACES, (row) => `1\n3 ${row}`)}0\n`, 'a.node': node });
  });

  test('an element in two physical groups of MSH 2.2 is one element', async () => {
    const twice = MSH2.replace('1\n1 4 2 7', '2\n2 4 2 8 1 10 20 30 40\n1 4 2 7');
    expect(await expectTetrahedron({ 'a.msh': twice })).toEqual([
      expect.stringContaining('more than one physical group'),
    ]);
  });

  test('an inverted element is left as it is, for a check to find', async () => {
    expect(volumesOf((await readFirst({ 'a.msh': MSH2.replace('10 20 30 40', '20 10 30 40') })).volume!)).toEqual([
      -0.5,
    ]);
  });

  test('a voxel, two wedges and a pyramid are split so that they meet face to face', async () => {
    const lattice = Array.from({ length: 12 }, (_, i) => [i % 3, Math.floor(i / 3) % 2, Math.floor(i / 6)]);
    const { volume } = await readFirst({
      'a.vtk': `# vtk DataFile Version 2.0\ncells\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 13 float\n${rows(lattice)}0.5 0.5 4
CELLS 4 29\n8 0 1 3 4 6 7 9 10\n6 1 2 4 7 8 10\n6 2 4 5 8 10 11\n5 6 7 10 9 12\nCELL_TYPES 4\n11 13 13 14\n`,
    });
    expect(Math.min(...volumesOf(volume!))).toBeGreaterThan(0);
    expect(sum(volumesOf(volume!))).toBeCloseTo(3, 12);
    expect(volume!.boundary).toHaveLength(3 * 22);
  });
});
