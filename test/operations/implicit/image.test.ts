import { describe, expect, it } from 'vitest';
import { boundingBox } from '../../../kernel/vectors.js';
import { type ImageOptions, type VoxelImage, meshImage } from '../../../src/index.js';
import { type Field, areasOf, expectWithin, pointsOf, sampled, tilted, topologyOf, volumesOf } from './measures.js';

const COARSE: ImageOptions = { edgeLength: '15%' };
const CENTRE = [12.3, 11.6, 12.1];
const centred = (field: Field): VoxelImage & { values: Float32Array } =>
  sampled([25, 25, 25], (i, j, k) => field(i - CENTRE[0], j - CENTRE[1], k - CENTRE[2]));
const ballVolume = (radius: number): number => (4 * Math.PI * radius ** 3) / 3;
const countOf = (values: Float32Array, label: number): number => values.filter((value) => value === label).length;

describe('a level set', () => {
  it.each<[string, number, ImageOptions]>([
    ['above', -1, { iso: -10 }],
    ['below', 1, { iso: 10, below: true }],
  ])('is meshed %s its level', async (_, sign, level) => {
    const mesh = await meshImage(
      centred((x, y, z) => sign * Math.hypot(x, y, z)),
      { ...COARSE, ...level, epsilon: 0.06 },
    );
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
    expectWithin(mesh.report.volume, ballVolume(10), 0.02);
  });

  it('honours spacing, orientation and origin, also when the axes are left-handed', async () => {
    const axes: VoxelImage['axes'] = [
      [0, 0.5, 0],
      [2, 0, 0],
      [0, 0, 3],
    ];
    // The level lies at i = 4.25, and all else is cut off where the voxels end.
    const image = { ...sampled([8, 3, 2], (i) => i), axes, origin: [10, 20, 30] as const, unit: 'millimeter' };
    const mesh = await meshImage(image, { edgeLength: 2, iso: 4.25 });
    expect([...boundingBox(mesh.positions)]).toEqual(
      [9, 22.125, 28.5, 15, 23.75, 34.5].map((x) => expect.closeTo(x, 9)),
    );
    expect(mesh.report.volume).toBeCloseTo(6 * 1.625 * 6, 6);
    expect(areasOf(mesh)).toMatchObject({ surface: expect.closeTo(36, 6), 'i-max': expect.closeTo(36, 6) });
    expect(mesh.unit).toBe('millimeter');
  });

  it('counts voxels that are not numbers as outside', async () => {
    const mesh = await meshImage(
      sampled([6, 2, 2], (i) => (i < 3 ? 5 : NaN)),
      { edgeLength: 2, iso: 5 },
    );
    expect(mesh.report.volume).toBeCloseTo(12, 6);
  });
});

describe('labels', () => {
  it('lose their stair steps', async () => {
    const mesh = await meshImage(
      centred((x, y, z) => Number(Math.hypot(x, y, z) < 10)),
      { edgeLength: 3, epsilon: 0.05 },
    );
    // The voxels' own faces have half as much area again, and their corners lie up to 0.87 off the sphere.
    expectWithin(areasOf(mesh).surface, 400 * Math.PI, 0.015);
    for (const [x, y, z] of pointsOf(mesh.positions, mesh.boundary))
      expect(Math.abs(Math.hypot(x - CENTRE[0], y - CENTRE[1], z - CENTRE[2]) - 10)).toBeLessThan(0.25);
  });

  it('become regions that meet face to face, three along a curve', async () => {
    const image = centred(tilted((x, y, z) => (Math.hypot(x, y, z) > 10 ? 0 : x > 0 ? 7 : y > 0 ? 20 : 300)));
    const mesh = await meshImage({ ...image, labelNames: { 20: 'liver' } }, { ...COARSE, epsilon: 0.08 });
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
    const volumes = volumesOf(mesh);
    expect(Object.keys(volumes)).toEqual(['label-7', 'liver', 'label-300']);
    [2, 4, 4].forEach((parts, i) => expectWithin(Object.values(volumes)[i], ballVolume(10) / parts, 0.04));
    // Each wall is half a disc, and the curve around it may lie a quarter of a voxel off.
    const areas = areasOf(mesh);
    for (const wall of ['label-7-liver', 'label-7-label-300', 'liver-label-300'])
      expectWithin(areas[wall], 50 * Math.PI, 0.09);
    expect(mesh.report.holeArea).toBe(0);
  });

  it('keep a small inclusion at its size', async () => {
    const image = centred((x, y, z) => (Math.hypot(x, y, z) < 3 ? 2 : 1));
    const volumes = volumesOf(await meshImage(image, { edgeLength: 12, epsilon: 0.05 }));
    expectWithin(volumes['label-2'], ballVolume(3), 0.08);
    expect(volumes['label-1'] + volumes['label-2']).toBeCloseTo(25 ** 3, 4);
  });

  it('keep a slanting wall whole that is one voxel thick', async () => {
    const image = centred(tilted((x, y, z) => Number(Math.abs(x) < 0.5 && Math.hypot(y, z) < 10)));
    const mesh = await meshImage(image, COARSE);
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
    expectWithin(mesh.report.volume, countOf(image.values, 1), 0.15);
  });
});

it.each<[VoxelImage, ImageOptions, string, RegExp]>([
  [sampled([3, 3, 3], () => 0), {}, 'no-solid', /every voxel is 0/],
  [sampled([3, 3, 3], (i) => i), { iso: 9 }, 'no-solid', /at least 9: they run from 0 to 2/],
  [sampled([3, 3, 3], (_, j) => j / 2), {}, 'bad-input', /voxel \(0, 1, 0\) is 0.5.*--iso/],
  [{ size: [2, 2, 2], values: [1] }, {}, 'bad-input', /1 values for 2 by 2 by 2/],
  [{ size: [2, 0, 2], values: [] }, {}, 'bad-input', /size is \(2,0,2\)/],
  [
    {
      size: [1, 1, 1],
      values: [1],
      axes: [
        [1, 0, 0],
        [2, 0, 0],
        [0, 0, 1],
      ],
    },
    {},
    'bad-input',
    /in one plane/,
  ],
  [{ size: [1, 1, 1], values: [1] }, { iso: NaN }, 'bad-option', /iso is NaN/],
  [{ size: [1, 1, 1], values: [1] }, { below: true }, 'bad-option', /needs an iso/],
])('says what is wrong with request %#', async (image, options, code, message) => {
  await expect(meshImage(image, options)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});
