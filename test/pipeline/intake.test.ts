import { expect, test } from 'vitest';
import { tetrahedralize } from '../../src/index.js';
import { box } from '../measure/shapes.js';
import { mapped } from '../soups.js';

const cube = box([0, 0, 0], [1, 1, 1]);

test.each([
  [{ positions: [0, 0, 0, 1, 0, 0, 0, NaN, 0] }, 'coordinate y of vertex 2 is NaN'],
  [{ positions: [0, 0, 0, 1] }, 'not three for each vertex'],
  [{ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], triangles: [0, 1, 3] }, 'triangles[2] is 3, but there are 3 vertices'],
  [{ ...cube, tags: { ids: [0], names: ['top'] } }, 'tags.ids has 1 entries for 12 triangles'],
])('bad input %# names its cause', async (input, message) => {
  await expect(tetrahedralize(input)).rejects.toMatchObject({
    code: 'bad-input',
    message: expect.stringContaining(message),
  });
});

test.each([
  { edgeLength: -1 },
  { edgeLength: 'long' },
  { epsilon: '0%' },
  { epsilon: 1e-30 },
  { stopEnergy: 2 },
  { minAngle: 80 },
  { threads: 0 },
  { inside: 'most' },
])('the option %j is refused', async (options) => {
  await expect(tetrahedralize(cube, options as never)).rejects.toMatchObject({
    code: 'bad-option',
    message: expect.stringContaining(Object.keys(options)[0]),
  });
});

test('a request for too many elements is refused with the estimate', async () => {
  await expect(tetrahedralize(cube, { edgeLength: 0.001 })).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('9,500,000,000'),
  });
});

test('a model too far out for doubles to resolve epsilon is told to come nearer', async () => {
  await expect(tetrahedralize(mapped(cube, ([x, y, z]) => [x + 1e13, y, z]))).rejects.toThrow('nearer the origin');
});

test("the caller's arrays are left as they were, and plain unindexed ones will do", async () => {
  const positions = Array.from(cube.triangles).flatMap((v) => [...cube.positions.subarray(3 * v, 3 * v + 3)]);
  const typed = structuredClone(cube);
  expect((await tetrahedralize({ positions }, { edgeLength: 1 })).report.volume).toBeCloseTo(1, 12);
  await tetrahedralize(typed, { edgeLength: 1 });
  expect(typed).toEqual(cube);
});
