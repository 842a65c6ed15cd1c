import { expect, test } from 'vitest';
import { readModel, writeSurface } from '../../src/index.js';

const read = (text, options) => readModel(new TextEncoder().encode(text), 'model', options);

test('the colours of an OFF file are read, and a format without colours says so', async () => {
  const vertices = '0 0 0 0 0 1 255 0 0 255\n1 0 0 0 0 1 0 255 0\n0 1 0 0 0 1 0.0 0.0 1.0 0.5\n';
  const { surface } = await read(`CNOFF\n3 2 0\n${vertices}3 0 1 2 7\n3 0 2 1 255 255 0 # yellow\n`);
  expect([...surface.appearance!.cornerColours!.subarray(0, 12)]).toEqual([1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 0.5]);
  expect([...surface.appearance!.faceColours!]).toEqual([NaN, NaN, NaN, NaN, 1, 1, 0, 1]);
  expect((await writeSurface(surface, 'a.stl'))[0].warnings).toMatchObject([
    { message: expect.stringMatching(/colours$/) },
  ]);
});

const PLY = ['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property float ${name}\n`).join('');

test.each([
  'v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 1\nf 1//1 2//1 3//1\n',
  'NOFF\n1 0 0\n0 0 0 0 0 1\n',
  `ply\nformat ascii 1.0\nelement vertex 1\n${PLY}end_header\n0 0 0 0 0 1\n`,
])('whoever asks for the fields of %j is told that its normals are left out', async (text) => {
  expect((await read(text, { keepFields: true })).warnings).toEqual([expect.stringContaining('normals')]);
  expect((await read(text)).warnings).toEqual([]);
});
