import { truncateSync } from 'node:fs';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeVolume } from '../../src/formats/write.js';
import { readDicom, readImage } from '../../src/index.js';
import { readImageFile } from '../../src/node/index.js';
import { censusOf, partingLevel } from '../../src/operations/implicit/census.js';
import { Voxels } from '../../src/operations/implicit/voxels.js';
import { Workspace } from '../apps/cli/harness.js';
import { bar, encode, filesOf, readFirst } from './fixtures.js';
import { dicomSlice, ENHANCED_DICOM, IMAGE_SAMPLES, metaImage, niftiOf, VALUES } from './image-samples.js';
import { join, pack } from './samples.js';

const placeOf = ({ axes, origin }) => [...axes.flat(), ...origin].map((x) => x + 0);

describe('MetaImage', () => {
  test.each([
    ['', pack('Uint16', VALUES)],
    ['ElementByteOrderMSB = True\n', pack('Uint16', VALUES, false)],
    ['CompressedData = True\n', deflateSync(pack('Uint16', VALUES))],
    ['BinaryData = False\n', VALUES.join(' ')],
  ])('with %j has its values, in one file or two', async (lines, data) => {
    const readCompanion = async (path) => (path === 'a b.raw' ? encode(data) : undefined);
    for (const bytes of [metaImage(lines, data), metaImage(lines, '', 'a b.raw')])
      expect([...(await readImage(bytes, 'a', { readCompanion })).values]).toEqual(VALUES);
  });

  test('lists the direction of each axis in turn', async () => {
    const image = await readImage(metaImage('TransformMatrix = 0 1 0 0 0 1 1 0 0\nOffset = 1 2 3\n'), 'a');
    expect(placeOf(image)).toEqual([0, 0.5, 0, 0, 0, 2, 3, 0, 0, 1, 2, 3]);
    expect(image).toMatchObject({ format: 'metaimage', space: 'LPS' });
  });
});

describe('DICOM', () => {
  const read = (...slices) =>
    readDicom(
      slices.map((bytes, i) => ({ name: `${i}`, bytes })),
      'scan',
    );
  const expectImage = (image) => {
    expect([...image.values]).toEqual(VALUES);
    expect(placeOf(image)).toEqual([0, 0.5, 0, 0, 0, -2, -3, 0, 0, 10, 20, 30]);
  };

  test('slices are stacked by their positions, without copies and other files', async () => {
    const image = await read(dicomSlice(1), encode('notes'), dicomSlice(0), dicomSlice(1));
    expectImage(image);
    expect(image).toMatchObject({ unit: 'millimeter', space: 'LPS', warnings: [] });
  });

  test('one file may hold all frames', async () => expectImage(await readImage(ENHANCED_DICOM, 'a')));

  test('slices may be deflated, or coded in runs', async () => {
    const stored = VALUES.slice(12).map((value) => value + 1024);
    const segments = [
      [11, ...stored.map((value) => value >> 8), 128],
      [11, ...stored.map((value) => value & 255), 128],
    ];
    const runs = join(pack('Int32', [2, 64, 78, ...Array(13).fill(0)]), pack('Uint8', segments.flat()));
    expectImage(
      await read(
        dicomSlice(0, {}, '1.2.840.10008.1.2.1.99', deflateRawSync),
        dicomSlice(1, { '7fe00010': ['OB', runs, true] }, '1.2.840.10008.1.2.5'),
      ),
    );
  });

  test('of two series the larger is read, with a warning, unless a file of the other is named', async () => {
    const other = [2, 3, 4].map((k) => dicomSlice(k, { '0020000e': ['UI', '1.4'] }));
    const files = [dicomSlice(0), dicomSlice(1), ...other].map((bytes, i) => ({ name: `${i}`, bytes }));
    expect(await readDicom(files, 'scan')).toMatchObject({
      size: [4, 3, 3],
      warnings: [expect.stringContaining('2 series')],
    });
    expectImage(await readDicom(files, '1'));
  });

  test.each([
    [[0, 1, 2, 4, 5].map((k) => dicomSlice(k)), 'lie from 3.00 to 6.00 mm apart'],
    [[dicomSlice(0), dicomSlice(1), dicomSlice(1, { '00080018': ['UI', '9'] })], 'several slices in one place'],
    [[dicomSlice(0)], 'one slice alone'],
    [[dicomSlice(0), dicomSlice(1).subarray(0, -4)], '"1": .*cut short'],
  ])('series %# is refused', async (slices, message) => {
    await expect(read(...slices)).rejects.toThrow(new RegExp(message));
  });
});

test('labels that a slope squeezed into bytes come back whole, and intensities do not', async () => {
  const valuesOf = async (stored) => [
    ...(await readImage(niftiOf([4, 1, 1], 4 / 255, Uint8Array.from(stored)), 'a')).values,
  ];
  expect(await valuesOf([0, 64, 128, 255])).toEqual([0, 1, 2, 4]);
  expect((await valuesOf([0, 64, 100, 255]))[1]).toBeCloseTo(256 / 255, 6);
});

test('small 16-bit voxels are no UTF-16 text, and a key of NRRD may hold colons', async () => {
  const header =
    'NRRD0004\ntype: short\ndimension: 3\nsizes: 10 10 10\nendian: little\nencoding: raw\na:b:=1\na:c: d:=2\n\n';
  for (const padded of [header, header.replace('\n', '\n# \n')]) {
    const { values } = await readImage(join(padded, pack('Uint16', Array(1000).fill(65))), 'a');
    expect(new Set(values)).toEqual(new Set([65]));
  }
});

test.each(
  [
    gzipSync(niftiOf([1200, 1200, 1200], 0, new Uint8Array(1e7))).subarray(0, -20),
    encode(IMAGE_SAMPLES['text.nrrd'].replace('4 3 2', '1200 1200 1200')),
    encode(new TextDecoder().decode(metaImage('', '')).replace('4 3 2', '1200 1200 1200')),
  ].map((bytes) => [bytes]),
)('image %# with too many voxels is refused by its header alone', async (bytes) => {
  await expect(readImage(bytes, 'a')).rejects.toThrow('1200 by 1200 by 1200 voxels');
});

test('noise is no labels, and its two classes are parted', () => {
  const values = Array.from({ length: 1000 }, (_, i) => (i < 700 ? 100 : 900) + ((37 * i) % 50));
  const voxels = new Voxels({ size: [10, 10, 10], values });
  expect(censusOf(voxels)).toEqual({ range: [100, 949], objection: expect.stringContaining('100 values') });
  expect(Math.abs(partingLevel(voxels, [100, 949]) - 525)).toBeLessThan(5);
});

test.each(['a.vtk', 'a.vtu', 'a.stl', 'a.obj', 'a.ply', 'a.inp', 'a.bdf'])('%s states its space', async (name) => {
  for (const space of ['RAS', 'LPS', undefined]) {
    const model = await readFirst(filesOf(await writeVolume({ ...bar(), space }, name)));
    expect((model.volume ?? model.surface).space).toBe(space);
  }
});

test('info and batch take images and folders of slices, and the space outlasts improve', async () => {
  const workspace = new Workspace({});
  workspace.write('in/a.nii', niftiOf([4, 3, 2], 0, new Uint8Array(24).fill(7)));
  for (const k of [0, 1]) workspace.write(`in/ct/${k}.dcm`, dicomSlice(k));
  const info = async (path) => JSON.parse((await workspace.run(`info ${path} --json`)).stdout);
  expect(await info('in/a.nii')).toMatchObject({
    space: 'RAS',
    labels: [{ label: 7, voxels: 24, volume: expect.closeTo(24) }],
  });
  expect(await info('in/ct/1.dcm')).toMatchObject({
    size: [4, 3, 2],
    range: [-300, 2000],
    bounds: [
      [5.5, 19.75, 25],
      [11.5, 21.75, 31],
    ],
  });
  expect(await workspace.run('batch in -o out --format vtk --iso=-400 --edge-length 50% --jobs 1')).toMatchObject({
    code: 0,
  });
  await workspace.run('improve out/ct.vtk -o better.vtk');
  expect(await info('better.vtk')).toMatchObject({ space: 'LPS', volume: expect.closeTo(72, 1) });
  expect(workspace.read('out/a.vtk')).toContain('SPACE=RAS');
});

test('a large image file is refused before it is loaded', async () => {
  const workspace = new Workspace({});
  workspace.write('a.nii', niftiOf([1200, 1200, 1200], 0, new Uint8Array()));
  truncateSync(workspace.path('a.nii'), 7e7);
  // Loading would end at the limit of bytes instead.
  await expect(readImageFile(workspace.path('a.nii'), { maxBytes: 1e7 })).rejects.toThrow(
    '1200 by 1200 by 1200 voxels',
  );
});
