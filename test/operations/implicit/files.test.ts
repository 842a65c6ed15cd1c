import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { type ImageModel, readImage } from '../../../src/index.js';
import { Workspace, cubeObj } from '../../apps/cli/harness.js';

const VALUES = Array.from({ length: 24 }, (_, i) => 100 * i - 300);

function shorts(littleEndian: boolean): Buffer {
  const bytes = Buffer.from(Int16Array.from(VALUES).buffer);
  return littleEndian ? bytes : bytes.swap16();
}

interface Nifti {
  dim?: number[];
  datatype?: number;
  pixdim?: number[];
  scaling?: number[];
  /** b, c, d and the offset. */
  qform?: number[];
  sform?: number[];
}

/** A 4 by 3 by 2 image in millimetres, laid out as nifti1.h or nifti2.h has it. */
function nifti(version: 1 | 2, littleEndian: boolean, given: Nifti = {}): Buffer {
  const { dim = [3, 4, 3, 2], datatype = 4, pixdim = [1, 0.5, 2, 3], scaling = [], qform, sform } = given;
  const length = version === 1 ? 348 : 540;
  const header = Buffer.alloc(length + 4);
  const view = new DataView(header.buffer, header.byteOffset);
  const widths = { Int16: 2, Int32: 4, BigInt64: 8, Float32: 4, Float64: 8 };
  type Place = [keyof typeof widths, number];
  const put = (first: Place, second: Place, values: number[]): void => {
    const [type, at] = version === 1 ? first : second;
    values.forEach((value, i) =>
      view[`set${type}`](at + widths[type] * i, (type === 'BigInt64' ? BigInt(value) : value) as never, littleEndian),
    );
  };
  put(['Int32', 0], ['Int32', 0], [length]);
  put(['Int16', 40], ['BigInt64', 16], dim);
  put(['Int16', 70], ['Int16', 12], [datatype, 16]);
  put(['Float32', 76], ['Float64', 104], pixdim);
  put(['Float32', 108], ['BigInt64', 168], [length + 4]);
  put(['Float32', 112], ['Float64', 176], scaling);
  put(['Int16', 252], ['Int32', 344], [qform ? 2 : 0, sform ? 1 : 0]);
  put(['Float32', 256], ['Float64', 352], qform ?? []);
  put(['Float32', 280], ['Float64', 400], sform ?? []);
  header[version === 1 ? 123 : littleEndian ? 500 : 503] = 2;
  header.write(`n+${version}`, version === 1 ? 344 : 4);
  return Buffer.concat([header, shorts(littleEndian)]);
}

function nrrd(lines: string, data: Uint8Array | string = shorts(true)): Buffer {
  return Buffer.concat([Buffer.from(`NRRD0004\n# a comment\n${lines.replaceAll('; ', '\n')}\n\n`), Buffer.from(data)]);
}
const SHORTS = 'type: short; dimension: 3; sizes: 4 3 2';
const RAW = `${SHORTS}; encoding: raw; endian: little`;

/** The three axes and then the origin. */
function expectPlace({ axes, origin = [0, 0, 0] }: ImageModel, expected: number[]): void {
  expect([...axes!.flat(), ...origin]).toEqual(expected.map((x) => expect.closeTo(x, 5)));
}

describe.each([
  [1, true],
  [1, false],
  [2, true],
  [2, false],
] as const)('NIfTI-%i, little-endian %s', (version, littleEndian) => {
  const read = (given: Nifti): Promise<ImageModel> => readImage(nifti(version, littleEndian, given), 'a.nii');
  const quarterTurn = [0, 0, Math.SQRT1_2, 7, 8, 9];

  it('has its values, scaled, and its spacing', async () => {
    const image = await read({ scaling: [0.5, 10], dim: [4, 4, 3, 2, 1] });
    expect(image).toMatchObject({ size: [4, 3, 2], unit: 'millimeter' });
    expect(Array.from(image.values)).toEqual(VALUES.map((value) => value / 2 + 10));
    expectPlace(image, [0.5, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0]);
  });

  it('is placed by its qform, with its handedness', async () => {
    expectPlace(await read({ qform: quarterTurn, pixdim: [-1, 0.5, 2, 3] }), [0, 0.5, 0, -2, 0, 0, 0, 0, -3, 7, 8, 9]);
  });

  it('is placed by its sform before its qform', async () => {
    const sform = [0, 0, 3, 1, -1, 0, 0, 2, 0, 2, 0.5, 3];
    expectPlace(await read({ qform: quarterTurn, sform }), [0, -1, 0, 0, 0, 2, 3, 0, 0.5, 1, 2, 3]);
  });
});

describe('the values of an image', () => {
  it.each([
    ['gzipped NIfTI whose slope is NaN', gzipSync(nifti(1, true, { scaling: [NaN, NaN] }))],
    ['raw NRRD', nrrd(RAW)],
    ['big-endian gzipped NRRD', nrrd(`${SHORTS}; encoding: gzip; endian: big`, gzipSync(shorts(false)))],
    [
      'text NRRD with CRLF',
      Buffer.from(nrrd(`${SHORTS}; encoding: ascii`, VALUES.join(',\n')).toString().replaceAll('\n', '\r\n')),
    ],
    [
      'NRRD with lines and bytes to skip',
      nrrd(`${RAW}; line skip: 1; byteskip: 2`, Buffer.concat([Buffer.from('a\nbc'), shorts(true)])),
    ],
    ['NRRD counted from its end', nrrd(`${RAW}; byte skip: -1`, Buffer.concat([Buffer.from('abc'), shorts(true)]))],
  ])('are read from %s', async (_, bytes) => {
    expect(Array.from((await readImage(bytes, 'image')).values)).toEqual(VALUES);
  });
});

describe('NRRD', () => {
  it('has its directions, origin, unit and the names of its segments', async () => {
    const lines = [
      RAW.replace('3; sizes: 4', '4; sizes: 1 4'),
      'space directions: none (0,-0.5,0) ( 2, 0, 0 ) (0,0,3); space origin: (1,2,3); space units: "mm" "mm" "mm"',
      'Segment0_LabelValue:=4; Segment0_Name:=Gefäß: links',
    ];
    const image = await readImage(nrrd(lines.join('; ')), 'a.seg.nrrd');
    expect(image).toMatchObject({
      size: [4, 3, 2],
      unit: 'millimeter',
      labelNames: { 4: 'Gefäß: links' },
      warnings: [],
    });
    expectPlace(image, [0, -0.5, 0, 2, 0, 0, 0, 0, 3, 1, 2, 3]);
  });

  it('may give the ends of its axes instead', async () => {
    const lines = `${RAW}; spacings: 2 nan nan; axis mins: 10 0 0; axis maxs: nan 6 6; centers: cell cell node`;
    expectPlace(await readImage(nrrd(lines), 'a.nrrd'), [2, 0, 0, 0, 2, 0, 0, 0, 6, 11, 1, 0]);
  });

  it('warns of a spacing that is missing', async () => {
    expect((await readImage(nrrd(RAW), 'a.nrrd')).warnings).toEqual([expect.stringMatching(/no spacing/)]);
  });
});

it.each([
  [Buffer.alloc(0), /is empty/],
  [Buffer.from(cubeObj(1)), /not a NIfTI, NRRD/],
  [nifti(1, true).subarray(0, 200), /within its header/],
  [nifti(1, true).subarray(0, -5), /after 21 of 24 voxels/],
  [nifti(1, true).fill('ni1', 344, 347), /\.hdr and \.img/],
  [nifti(1, true, { dim: [4, 4, 3, 1, 2] }), /holds 2 volumes/],
  [nifti(1, true, { dim: [3, 900, 900, 900] }), /cut short/],
  [nifti(2, true, { datatype: 128 }), /type 128/],
  [nifti(1, true, { sform: [] }), /in one plane/],
  [nrrd('type: short; dimension: 2; sizes: 4 6'), /2 axes in space/],
  [nrrd(`${SHORTS}; encoding: raw`), /no "endian"/],
  [nrrd(`${SHORTS}; encoding: bzip2`), /raw, gzip or ascii/],
  [nrrd(`${RAW}; spacings: 0,5 1 1`), /"spacings" is "0,5 1 1"/],
  [nrrd(`${RAW}; space directions: (1,0) (0,1) (1,1)`), /3 vectors/],
  [nrrd(`${RAW}; sizes: 2 3 4`), /given twice/],
  [nrrd(RAW).map((byte) => (byte === 10 ? 13 : byte)), /carriage return/],
  [nrrd(`${RAW}; data file: gone.raw`), /"gone.raw" is missing/],
  [nrrd(`${SHORTS}; encoding: ascii`, '1 2 3'), /after 3 of 24/],
])('says what is wrong with file %#', async (bytes, message) => {
  const error = await readImage(bytes, 'scan').catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'bad-input', message: expect.stringMatching(/^scan: /) });
  expect(error.message).toMatch(message);
});

describe('tetsmith IMAGE -o OUT', () => {
  it('meshes a level set, at a negative level too', async () => {
    const space = new Workspace();
    space.write('ct.nii.gz', gzipSync(nifti(1, true)));
    const report = await space.json('ct.nii.gz -o all.mesh --iso -400 --edge-length 50%');
    expect(report).toMatchObject({ voxels: 24, volume: expect.closeTo(72, 6) });
  });

  it('meshes the labels of a detached header as named regions', async () => {
    const header = nrrd(
      'type: uchar; dimension: 3; sizes: 2 2 2; spacings: 1 1 1; encoding: text; data file: seg.txt',
      '',
    );
    const space = new Workspace({ 'seg.nhdr': header.toString(), 'seg.txt': '1 1 1 1 5 5 5 5' });
    expect(await space.run('seg.nhdr -o seg.msh --edge-length 50% -q')).toMatchObject({ code: 0, stderr: '' });
    expect(space.read('seg.msh')).toMatch(/^3 \d+ "label-1"\n3 \d+ "label-5"$/m);
  });

  it('refuses --iso for triangles, and an image among other inputs', async () => {
    const space = new Workspace({ 'cube.obj': cubeObj(1), 'a.nii': '' });
    expect(await space.run('cube.obj -o out.mesh --iso 1')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/is not an image/),
    });
    expect(await space.run('cube.obj a.nii -o out.mesh')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/by itself/),
    });
  });
});
