import { expect, test } from 'vitest';
import { oneLabel } from '../../src/base/labels.js';
import type { VolumeMesh } from '../../src/base/types.js';
import { type CheckedPart, SeamCheck } from '../../src/measure/seams.js';
import { volumesOf } from '../../src/measure/shape.js';
import { facesOf } from '../../src/measure/solid-faces.js';
import { block, meshOfCubes } from '../formats/fixtures.js';
import { dealtOut, layeredBlock } from '../formats/parted-fixtures.js';
import { lens } from './shapes.js';

function partsOf(mesh: VolumeMesh, count: number, partOf: (tet: number) => number): CheckedPart[] {
  const parted = dealtOut(mesh, count, partOf);
  return parted.counts.map((_, index) => {
    const { regions, tags, numbers, ...part } = parted.part(index);
    const labels = { regions: { ...mesh.regions, ids: regions }, tags: { ...mesh.tags, ids: tags } };
    return { ...part, ...labels, numbers: Float64Array.from(numbers) };
  });
}

function checked(parts: CheckedPart[]) {
  const check = new SeamCheck();
  for (const part of parts) check.add(part);
  const verdict = check.finish();
  const all = Object.entries({ ...verdict.validity.faults, misnumbered: verdict.misnumbered });
  return { ...verdict, faults: all.filter(([, { count }]) => count > 0).map(([name]) => name) };
}

/** A block of two cubes each way, in a lower and an upper half. */
const halves = () => partsOf(block(2), 2, (tet) => +(tet >= 24));

test('passes parts that meet face to face, and counts the whole', () => {
  const { faults, counts, validity } = checked(halves());
  expect(faults).toEqual([]);
  expect(counts).toEqual({ vertices: 27, tetrahedra: 48, parts: [24, 24], seams: 1, seamFaces: 8 });
  expect(validity).toMatchObject({ components: 1, nonManifoldEdges: 0, nonManifoldVertices: 0 });
  expect(validity.boundary.length / 3).toBe(48);
});

test('stands cones in for the mesh, with its volumes and its faces', () => {
  const mesh = layeredBlock(3);
  const { faults, cones } = checked(partsOf(mesh, 3, (tet) => Math.floor(tet / 5) % 3));
  expect(faults).toEqual([]);
  expect(volumesOf(cones).map((volume) => Math.round(27e6 * volume))).toEqual([18e6, 9e6]);
  const { solid, interfaces } = facesOf(cones, cones.regions.ids, -1);
  expect([solid.length / 3, interfaces.length / 3]).toEqual([108, 36]);
});

test('finds a seam whose two sides are divided differently', () => {
  const [lower, upper] = halves();
  // Turned a quarter round, the upper half has the other diagonals.
  upper.positions = upper.positions.map((x, i, all) => [2 - all[i + 1], all[i - 1], x][i % 3]);
  expect(checked([lower, upper].map((part) => ({ ...part, numbers: undefined }))).faults).toEqual(['colliding']);
});

test('finds a vertex that one side has moved', () => {
  const [lower, upper] = halves();
  const middle = upper.numbers!.findIndex((_, v) => upper.positions.subarray(3 * v, 3 * v + 3).join() === '1,1,1');
  upper.positions[3 * middle + 2] -= 0.1;
  expect(checked([lower, upper]).faults).toContain('misnumbered');
});

test('finds a seam that the global numbers leave open', () => {
  const [lower, upper] = halves();
  const { faults, misnumbered } = checked([lower, { ...upper, numbers: upper.numbers!.map((number) => number + 100) }]);
  expect([faults, misnumbered.count]).toEqual([['misnumbered'], 9]);
});

test('finds a part that is there twice, and one inside another', () => {
  const [lower, upper] = halves();
  expect(checked([lower, upper, upper]).faults).toContain('folded');
  const speck = meshOfCubes([[0, 0, 0]]);
  expect(checked([lower, upper, { ...speck, positions: speck.positions.map((x) => 0.3 + x / 10) }]).faults).toEqual([
    'buried',
  ]);
});

test('finds parts that overlap in a lens, and share only its rim', () => {
  const faultsWith = (bulge: number) => {
    const { positions, tetrahedra } = lens(bulge);
    const rest = { positions, boundary: new Uint32Array(0), regions: oneLabel(3, 'solid'), tags: oneLabel(0, '') };
    return checked([0, 12].map((at) => ({ ...rest, tetrahedra: tetrahedra.slice(at, at + 12) }))).faults;
  };
  expect([0.01, -0.01].map(faultsWith)).toEqual([['buried'], []]);
});

test('finds an inverted element in a part', () => {
  const [lower, upper] = halves();
  upper.tetrahedra.subarray(0, 2).reverse();
  expect(checked([lower, upper]).faults).toEqual(['inverted']);
});
