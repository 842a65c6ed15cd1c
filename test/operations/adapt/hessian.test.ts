import { expect, test } from 'vitest';
import { interpolationError, valuesOn } from '../../../scripts/examples/front-solutions.js';
import { type VolumeMesh, adapt } from '../../../src/index.js';
import { Spectrum } from '../../../src/mesh/tensor.js';
import { limitGradation } from '../../../src/operations/adapt/gradation.js';
import { absoluteHessians } from '../../../src/operations/adapt/hessian.js';
import { checkMesh } from '../../../src/operations/existing/checked-mesh.js';
import { block, labelledBlock, pointOf, shaken } from '../existing/meshes.js';

test.each([1, 1e-3])('the Hessian of a quadratic is exact at every vertex of a mesh flattened by %f', (factor) => {
  const even = shaken(block(4), 0.2, [0, 4]);
  const mesh = checkMesh({ ...even, positions: even.positions.map((x, i) => (i % 3 === 2 ? factor * x : x)) });
  const values = valuesOn(mesh, (x, y, z) => 2 * x * x + x * y + y * y - (z * z) / factor + 5 * x - 7 * z);
  absoluteHessians(mesh, values).forEach((entry, i) =>
    expect(
      (entry * mesh.frame.scale ** 2 - [4, 1, 0, 2, 0, 2 / factor][i % 6]) * (i % 6 === 5 ? factor : 1),
    ).toBeCloseTo(0, 1),
  );
});

test('a kink on an interface has no curvature', () => {
  const mesh = checkMesh(labelledBlock());
  const hessians = absoluteHessians(
    mesh,
    valuesOn(mesh, (x) => Math.abs(x - 3)),
  );
  expect(Math.max(...hessians)).toBeLessThan(1e-9);
});

test('gradation lets the length at one vertex grow linearly, and leaves the other directions', () => {
  const mesh = block(4);
  const count = mesh.positions.length / 3;
  const isFine = (v: number) => pointOf(mesh, v)[0] === 0;
  const logMaps = new Float64Array(6 * count).map((_, i) =>
    i % 6 === 0 ? -Math.log(isFine(i / 6) ? 0.1 : 50) : i % 6 === 3 || i % 6 === 5 ? -Math.log(3) : 0,
  );
  limitGradation({ ...mesh, logMaps }, 1.5);
  for (let v = 0; v < count; v++) {
    const lengths = new Spectrum().of(logMaps, 6 * v).map((x) => Math.exp(-x));
    const expected = [0.1 + Math.log(1.5) * pointOf(mesh, v)[0], 3, 3];
    lengths.forEach((length, k) => expect(Math.abs(length / expected[k] - 1)).toBeLessThan(0.03));
  }
});

test('the error that is asked for is met, and not by far', async () => {
  const solution = (x: number, y: number) => 1e6 * (x * x + 0.1 * y * y);
  const mesh = block(3);
  const { max } = interpolationError(await adapt(mesh, { field: valuesOn(mesh, solution), error: 4e4 }), solution);
  expect(max).toBeLessThan(4e4);
  expect(max).toBeGreaterThan(1e4);
});

test('a front is resolved better than by a uniform mesh with ten times the elements', async () => {
  const solution = (x: number, y: number) => Math.tanh((x + 0.3 * y - 2.4) / 0.1);
  let mesh: VolumeMesh = block(4);
  for (let round = 0; round < 3; round++)
    mesh = await adapt(mesh, { field: valuesOn(mesh, solution), targetElements: 1000 });
  expect(Math.abs(mesh.tetrahedra.length / 4 - 1000)).toBeLessThan(100);
  const fine = block(13);
  const uniform = { ...fine, positions: fine.positions.map((x) => (x * 4) / 13) };
  expect(interpolationError(mesh, solution).rms).toBeLessThan(interpolationError(uniform, solution).rms);
});

test('a linear field gives a uniform mesh', async () => {
  const mesh = block(2);
  const { report } = await adapt(mesh, { field: valuesOn(mesh, (x, y) => x + y), targetElements: 500 });
  expect(report.quality.dihedral.min).toBeGreaterThan(18);
  expect(report.warnings).toEqual([]);
});
