import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readSolutions } from '../../src/formats/readers/sol.js';

const TEXT =
  'MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n2\n2 1 3\n0.5 1 2 3 4 5 6\n2.5D-1 7 8 9 10 11 12\nEnd\n';
const EXPECTED = [
  [0.5, 0.25],
  [1, 3, 6, 2, 5, 4, 7, 9, 12, 8, 11, 10],
];
const read = async (content: string | Uint8Array) =>
  (await readSolutions(Buffer.from(content), 'a.sol')).map(({ values }) => [...values]);

function binary(version: number): Uint8Array {
  const parts: Buffer[] = [];
  const put = (array: ArrayBufferView) => parts.push(Buffer.from(array.buffer));
  const integer = (value: number, isLong = false) =>
    put(isLong ? BigInt64Array.of(BigInt(value)) : Int32Array.of(value));
  [1, version, 3].forEach((value) => integer(value));
  integer(version > 2 ? 24 : 20, version > 2);
  [3, 62].forEach((value) => integer(value));
  integer(0, version > 2);
  integer(2, version > 3);
  [2, 1, 3].forEach((value) => integer(value));
  put((version > 1 ? Float64Array : Float32Array).of(0.5, 1, 2, 3, 4, 5, 6, 0.25, 7, 8, 9, 10, 11, 12));
  return Buffer.concat(parts);
}

test.each<[string, string | Uint8Array]>([
  ['text', TEXT],
  ['with comments and CRLF', `# SolAtVertices\n${TEXT}`.replaceAll('\n', ' # note\r\n')],
  ['in UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['gzipped', gzipSync(TEXT)],
  ['after another section', TEXT.replace('SolAtV', 'SolAtTetrahedra\n1\n1 1\n4\nSolAtV')],
  ...[1, 2, 3, 4].map((version): [string, Uint8Array] => [`binary, version ${version}`, binary(version)]),
])("tensors come in VTK's order: %s", async (_, content) => {
  expect(await read(content)).toEqual(EXPECTED);
});

test.each<[string | Uint8Array, RegExp]>([
  [TEXT.replace(' 12', ''), /^a.sol: line 8: the values end at vertex 2 of the 2/],
  [TEXT.replace('\n2\n', '\n2000000000\n'), /the values end at vertex 3 of the 2,000,000,000/],
  [TEXT.replace('\n2\n', '\n1\n'), /line 7: has more values than/],
  [TEXT.replace('2\nEnd\n', ''), /cut short/],
  [TEXT.replace('Dimension 3', 'Dimension 2'), /dimension 2/],
  [TEXT.replace('2 1 3', '2 1 7'), /type 7/],
  [TEXT.replace('Vertices', 'Tetrahedra'), /no section "SolAtVertices"/],
  [binary(2).subarray(0, -9), /the values end at vertex 2/],
])('bad file %# is refused', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
