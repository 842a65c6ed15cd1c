import { expect, test } from 'vitest';
import { type AdaptOptions, type Point, type VolumeMesh, adapt } from '../../../src/index.js';
import { elementCentre } from '../../../src/measure/quality.js';
import { faceSlot } from '../../../src/mesh/faces.js';
import { checkMesh, plainMesh } from '../../../src/operations/existing/checked-mesh.js';
import { cubes } from '../../measure/shapes.js';
import {
  LABELLED_MEASURES,
  block,
  cells,
  expectMeasures,
  expectSound,
  faceKeys,
  facesOf,
  labelledBlock,
  pointOf,
} from '../existing/meshes.js';
import { atVertices, fitOf, uniaxial } from './fit.js';

const countOf = (mesh: VolumeMesh) => mesh.tetrahedra.length / 4;
const facesUp = ([a, b, c]: Point[]) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
const near = (values: ArrayLike<number>, digits: number) => Array.from(values, (x) => expect.closeTo(x, digits));

test('edges get unit length in a slanted metric, and regions, tags and fields stay', async () => {
  const metric = () => uniaxial([0.6, 0.48, 0.64], 0.25, 1.6);
  const mesh = labelledBlock();
  const linear = (x: number, y: number, z: number) => x - 2 * y + 3 * z;
  const vertexFields = [{ name: 'u', components: 1, values: atVertices(mesh, linear) }];
  const cellFields = [{ name: 'side', components: 1, values: Float64Array.from(mesh.regions.ids) }];
  const result = await adapt({ ...mesh, vertexFields, cellFields }, { metric: atVertices(mesh, metric) });
  expectSound(result);
  expectMeasures(result, LABELLED_MEASURES);
  const { unitEdges, leastQuality } = fitOf(result, metric);
  expect(unitEdges).toBeGreaterThan(0.9);
  expect(leastQuality).toBeGreaterThan(0.3);
  expect(result.report.metric.leastQuality).toBeCloseTo(leastQuality, 5);
  expect(result.report.metric.unitEdges).toBeCloseTo(unitEdges, 1);
  expect(result.report.warnings).toEqual([]);
  expect([...result.vertexFields![0].values]).toEqual(near(atVertices(result, linear), 9));
  expect([...result.cellFields![0].values]).toEqual([...result.regions.ids]);
});

test('a function is followed into a layer that the input does not resolve, with the same result each time', async () => {
  const metric = (_x: number, _y: number, z: number) => uniaxial([0, 0, 1], 0.005 + 0.4 * Math.abs(z - 0.37), 0.5);
  const result = await adapt(block(1), { metric });
  expectSound(result);
  const { unitEdges, leastQuality } = fitOf(result, metric);
  expect(unitEdges).toBeGreaterThan(0.9);
  expect(leastQuality).toBeGreaterThan(0.45);
  expect((await adapt(block(1), { metric })).positions).toEqual(result.positions);
});

test.each([1, 6, 9])('a point array of %i components is interpolated by its logarithms', async (components) => {
  const lengthAt = (x: number) => 0.15 * 5 ** x;
  const valueAt = (x: number) => {
    const m = lengthAt(x) ** -2;
    return { 1: [lengthAt(x)], 6: [m, m, m, 0, 0, 0], 9: [m, 0, 0, 0, m, 0, 0, 0, m] }[components]!;
  };
  const vertexFields = [{ name: 'size', components, values: atVertices(block(1), valueAt) }];
  const result = await adapt({ ...block(1), vertexFields }, { metric: 'size' });
  expect(fitOf(result, (x) => uniaxial([1, 0, 0], lengthAt(x), lengthAt(x))).unitEdges).toBeGreaterThan(0.9);
  expect([...result.vertexFields![0].values]).toEqual(near(atVertices(result, valueAt), 5));
});

test('a metric is scaled to a count of elements, or held within limits', async () => {
  const metric = () => uniaxial([0, 0, 1], 0.001, 0.01);
  const counted = await adapt(block(1), { metric, targetElements: 800 });
  expect(Math.abs(countOf(counted) - 800)).toBeLessThan(80);
  const limited = await adapt(block(1), { metric: () => uniaxial([0, 0, 1], 0.001, 9), minLength: 0.1, maxStretch: 4 });
  expect(fitOf(limited, () => uniaxial([0, 0, 1], 0.1, 0.4)).unitEdges).toBeGreaterThan(0.85);
  const missed = await adapt(block(1), { metric, targetElements: 800, minLength: 0.9 });
  expect(missed.report.warnings.map(({ code }) => code)).toEqual(['count-missed']);
});

test('gradation spreads a jump in a function', async () => {
  const metric = (x: number) => uniaxial([1, 0, 0], x < 0.1 ? 0.03 : 1, 0.5);
  const result = await adapt(block(1), { metric, gradation: 1.5 });
  const graded = (x: number) => uniaxial([1, 0, 0], 0.03 + Math.log(1.5) * Math.max(0, x - 0.1), 0.5);
  expect(fitOf(result, graded).unitEdges).toBeGreaterThan(0.8);
});

test('a layer that is thinner than epsilon keeps its corners when it is cut finer', async () => {
  const bare = block(2);
  const ids = bare.regions.ids.map((_, t) => +(elementCentre(bare.positions, bare.tetrahedra, t)[2] > 1));
  const positions = bare.positions.map((x, i) => (i % 3 === 2 && x === 2 ? 1.002 : x));
  const mesh = plainMesh(
    checkMesh({ positions, tetrahedra: bare.tetrahedra, regions: { ids, names: ['bulk', 'oxide'] } }),
  );
  const metric = (_x: number, _y: number, z: number) => uniaxial([0, 0, 1], 0.0005 + 0.6 * Math.max(0, 1 - z), 0.8);
  const surface = { positions, triangles: mesh.boundary.subarray(0, 3 * checkMesh(mesh).outerCount) };
  for (const options of [{ metric }, { metric, surface }]) {
    const result = await adapt(mesh, options);
    expectMeasures(result, { bulk: 4, oxide: 0.008, surface: 16.016, interface: 4 });
    expect(fitOf(result, metric).unitEdges).toBeGreaterThan(0.85);
  }
});

test('a tagged sheet inside one region is remeshed, and keeps its area and its side', async () => {
  const mesh = block(3);
  const isOnSheet = ([x, y, z]: Point) => z === 1 && x <= 2 && y >= 1 && y <= 2;
  const sheet = [...mesh.tetrahedra.keys()]
    .map((slot) => [0, 1, 2].map((k) => mesh.tetrahedra[faceSlot(slot, k)]))
    .filter((face) => face.every((v) => isOnSheet(pointOf(mesh, v))) && facesUp(face.map((v) => pointOf(mesh, v))));
  const input = { ...mesh, boundary: sheet.flat(), tags: { ids: sheet.map(() => 0), names: ['crack'] } };
  const result = await adapt(input, { metric: () => uniaxial([1, 0, 0], 0.25, 1) });
  expectMeasures(result, { solid: 27, surface: 54, crack: 2 });
  const faces = facesOf(result).filter((_, face) => result.tags.ids[face] === 0);
  expect(faces.length).toBeGreaterThan(3 * sheet.length);
  expect(faces.every((face) => face.every(([, , z]) => Math.abs(z - 1) < 1e-12) && facesUp(face))).toBe(true);
});

test('the two sides of a curved hairline gap are remeshed without crossing', async () => {
  const { positions, tetrahedra } = cubes([...cells(3, 3, 1), ...cells(3, 3, 1).map(([x, y]): Point => [x, y, 2])]);
  const bent = positions.map((z, i) =>
    i % 3 < 2 ? z : (z > 1.5 ? z - 1 + 1e-5 : z) + 0.1 * positions[i - 2] ** 2 + 0.05 * positions[i - 1] ** 2,
  );
  const result = await adapt({ positions: bent, tetrahedra }, { metric: () => 0.6, epsilon: 0.1 });
  expectSound(result);
  expect(result.report.metric.longestEdge).toBeLessThan(2);
  expect(result.report.metric.leastQuality).toBeGreaterThan(0.2);
});

test('a fixed boundary stays, and a warning says that its edges are too long', async () => {
  const result = await adapt(block(2), { metric: () => 0.4, fixedBoundary: true });
  expect(faceKeys(result)).toEqual(faceKeys(block(2)));
  expect(countOf(result)).toBeGreaterThan(countOf(block(2)));
  expect(result.report.metric.leastQuality).toBeGreaterThan(0.15);
  expect(result.report.warnings.at(-1)!.message).toMatch(/the longest edge is 3\.5 times/);
});

test('a cancelled run gives a valid mesh', async () => {
  const result = await adapt(block(2), { metric: () => 0.1, signal: AbortSignal.abort() });
  expectSound(result);
  expect(result.report.warnings.map(({ code }) => code)).toEqual(['stopped-early']);
});

const CUBE = block(1);
const spoilt = (good: number[], bad: number[]) => Array.from({ length: 8 }, (_, v) => (v === 5 ? bad : good)).flat();
const at5 = `vertex 5 (counting from 0), at (${pointOf(CUBE, 5).join(', ')}),`;
const IDENTITY = [1, 1, 1, 0, 0, 0];

test.each<[AdaptOptions, string, string]>([
  [
    { metric: spoilt(IDENTITY, [1, 1, 1, 2, 0, 0]) },
    'bad-input',
    `${at5} is not positive definite: its eigenvalues are -1, 1, 3`,
  ],
  [{ metric: spoilt(IDENTITY, [1, 0, 1, 0, 0, 1]) }, 'bad-input', 'six values are taken as xx, yy, zz, xy, yz, xz'],
  [{ metric: spoilt(IDENTITY, [1, 1, NaN, 0, 0, 0]) }, 'bad-input', `${at5} has NaN`],
  [
    { metric: spoilt([1, 0, 0, 0, 1, 0, 0, 0, 1], [1, 0.5, 0, 0, 1, 0, 0, 0, 1]) },
    'bad-input',
    `${at5} is not symmetric`,
  ],
  [{ metric: spoilt([1], [0]) }, 'bad-input', `${at5} is 0`],
  [{ metric: spoilt(IDENTITY, []) }, 'bad-input', 'vertex 7 is the first without'],
  [{ metric: spoilt([1], [1, 1]) }, 'bad-input', 'there is no vertex 8'],
  [{ field: spoilt([1], [Infinity]), error: 1 }, 'bad-input', `${at5} is Infinity`],
  [{ metric: 'size' }, 'bad-input', 'no point array "size"'],
  [{ metric: () => [1, 2, 3] }, 'bad-option', 'is neither a length nor a tensor'],
  [{ metric: () => 0.001 }, 'too-large', 'the limit is 20,000,000'],
  [{ metric: (x) => 1e-4 + Math.abs(x - 0.5), maxElements: 500 }, 'too-large', 'the limit is 500'],
  [{}, 'bad-option', 'needs a metric or a field'],
  [{ metric: 'a', field: 'b', error: 1 }, 'bad-option', 'metric cannot go with a field'],
  [{ field: 'b' }, 'bad-option', '--target-elements or --error'],
  [{ metric: 'a', gradation: 1 }, 'bad-option', 'above 1'],
  [{ metric: () => 1, minLength: 2, maxLength: 1 }, 'bad-option', 'maxLength is 1'],
])('bad request %# is refused', async (options, code, text) => {
  await expect(adapt(CUBE, options)).rejects.toMatchObject({ code, message: expect.stringContaining(text) });
});

test('an error that the least length forbids is warned of, with the one to expect', async () => {
  const mesh = block(3);
  // On edges of length 1, a curvature of 2 gives an estimate of 2 times 9/16.
  const field = Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => mesh.positions[3 * vertex] ** 2);
  const warningsFor = async (error: number) => (await adapt(mesh, { field, error, minLength: 1 })).report.warnings;
  expect(await warningsFor(0.01)).toMatchObject([
    { code: 'quality-missed', message: expect.stringMatching(/error may be about 1\.1 at .*--min-length/) },
  ]);
  expect(await warningsFor(1)).toEqual([]);
});
