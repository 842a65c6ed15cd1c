import { createHash } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { tetrahedralize } from '../../dist/src/index.js';
import { brokenPromises } from '../../scripts/judge/promises.js';
import { DENSE } from '../../src/stages/prepare/simplify.js';
import { box, sphere, together } from '../measure/shapes.js';
import { remade, turned } from '../soups.js';

// Large enough to be cut into blocks, with creases, a hole and parts that cut into each other across the seams.
const shape = together(
  turned(box([-0.2, -0.3, -1.2], [0.3, 0.4, 1.3]), 0.4),
  remade(sphere(1, 10), (t, i) => (i < 3 ? [] : [t])),
);
const run = (threads: number) => tetrahedralize(shape, { edgeLength: 0.058, threads });
const digest = ({ positions, tetrahedra, sources }) =>
  createHash('sha1').update(positions).update(tetrahedra).update(sources).digest('hex');

afterEach(() => vi.unstubAllGlobals());

test('a large mesh is valid, and the same bytes on any number of threads or without shared memory', async () => {
  const mesh = await run(1);
  expect(mesh.report.seconds).toHaveProperty('blocks');
  expect(brokenPromises(shape, mesh)).toEqual([]);
  expect(mesh.report.quality.energy.max).toBeLessThan(10);
  const shared = await run(2);
  expect(digest(shared)).toBe(digest(mesh));
  expect(shared.report.quality).toEqual(mesh.report.quality);
  for (const array of [shared.tetrahedra, shared.regions.ids]) expect(array.buffer).toBeInstanceOf(ArrayBuffer);
  expect(digest(await run(5))).toBe(digest(mesh));
  vi.stubGlobal('SharedArrayBuffer', undefined);
  expect(digest(await run(2))).toBe(digest(mesh));
});

test('a dense surface is decimated in blocks that fit together, to the same bytes on any number of threads', async () => {
  const ball = sphere(1, 115);
  expect(ball.triangles.length / 3).toBeGreaterThan(DENSE);
  const [one, three] = [1, 3].map(
    (threads) => () => tetrahedralize(ball, { edgeLength: '15%', epsilon: '0.3%', threads }),
  );
  const mesh = await one();
  expect(brokenPromises(ball, mesh)).toEqual([]);
  expect(mesh.report.holeArea).toBe(0);
  expect(mesh.boundary.length / 3).toBeLessThan(2000);
  expect(digest(await three())).toBe(digest(mesh));
});
