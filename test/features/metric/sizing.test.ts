import { expect, test } from 'vitest';
import { readSizing } from '../../../src/formats/sizing-file.js';
import { type MeshOptions, refine, tetrahedralize } from '../../../src/index.js';
import { box, together } from '../../measure/shapes.js';
import { atVertices, fitOf, uniaxial } from '../../operations/adapt/fit.js';
import { block, expectSound } from '../../operations/existing/meshes.js';
import { CUBE } from '../sizing/edges.js';

const fileOf = (sizing: object) => readSizing(new TextEncoder().encode(JSON.stringify(sizing)), 'sizing.json');

test('a soup is meshed to one tensor, whose lengths the edge length caps', async () => {
  const soup = together(CUBE, box([5, 2, 2], [14, 8, 8]));
  const sizing = fileOf({ version: 1, metric: uniaxial([0, 0, 1], 0.5, 100) });
  const mesh = await tetrahedralize(soup, { sizing, edgeLength: 3, scale: 0.1 });
  expectSound(mesh);
  expect(mesh.report.volume).toBeCloseTo(1.144, 6);
  expect(fitOf(mesh, () => uniaxial([0, 0, 1], 0.05, 0.3)).unitEdges).toBeGreaterThan(0.85);
  expect(mesh.report.stretched.factor).toBeCloseTo(6, 3);
  expect(mesh.report.warnings).toEqual([]);
});

test('a background and a function give a metric too', async () => {
  const metricAt = (x: number) => uniaxial([1, 0, 0], 0.1 * 20 ** (x / 10), 4);
  const background = { ...block(1), positions: block(1).positions.map((x) => 10 * x) };
  const [positions, tetrahedra, tensors] = [
    background.positions,
    background.tetrahedra,
    atVertices(background, metricAt),
  ].map((list) => [...list]);
  for (const sizing of [fileOf({ metric: { positions, tetrahedra, tensors } }), { metric: metricAt }]) {
    const { unitEdges, leastQuality } = fitOf(await tetrahedralize(CUBE, { sizing, edgeLength: 4 }), metricAt);
    expect(unitEdges).toBeGreaterThan(0.85);
    expect(leastQuality).toBeGreaterThan(0.45);
  }
});

const metric = [1, 1, 1, 0, 0, 0];
const corner = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], tetrahedra: [0, 1, 2, 3] };

test.each<[MeshOptions, RegExp]>([
  [{ sizing: { metric: [1, 2, 3] } }, /sizing.metric is \[1, 2, 3\], but must be a tensor/],
  [{ sizing: { metric: [1, 1, -1, 0, 0, 0] } }, /sizing.metric is not positive definite/],
  [
    { sizing: { metric: { ...corner, tensors: [...metric, ...metric, 1, 1, 0, 0, 0, 0, ...metric] } } },
    /at vertex 2 .* not positive/,
  ],
  [{ sizing: { metric: { ...corner, tensors: [...metric, ...metric, ...metric] } } }, /vertex 3 is the first without/],
  [{ sizing: { metric }, periodic: 'x' }, /cannot go with periodic/],
])('bad sizing %# is refused', async (options, message) => {
  await expect(tetrahedralize(CUBE, options)).rejects.toThrow(message);
});

test('bisection refuses a metric', () => {
  expect(() => refine(block(1), { sizing: { metric } })).toThrow(/use adapt/);
});
