import { expect, test } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { elevate } from '../../../src/features/quadratic/elevate.js';
import { JacobianBound } from '../../../src/features/quadratic/jacobian.js';
import type { VolumeMesh } from '../../../src/base/types.js';
import { block } from '../../formats/fixtures.js';

const EDGES = ['01', '12', '02', '03', '13', '23'].map((ends) => [...ends].map(Number));
const never = () => false;

function pointOf({ positions }: VolumeMesh, vertex: number): number[] {
  return [...positions.subarray(3 * vertex, 3 * vertex + 3)];
}

/** The least Jacobian on a lattice, from the Lagrange shape functions and central differences, exact for quadratics. */
function sampledJacobian(mesh: VolumeMesh, element: number): number {
  const nodes = [
    ...mesh.tetrahedra.subarray(4 * element, 4 * element + 4),
    ...mesh.midNodes!.tetrahedra.subarray(6 * element, 6 * element + 6),
  ];
  const map = (local: number[], axis: number): number => {
    const l = [1 - local[0] - local[1] - local[2], ...local];
    const shapes = [...l.map((value) => value * (2 * value - 1)), ...EDGES.map(([i, j]) => 4 * l[i] * l[j])];
    return shapes.reduce((total, shape, k) => total + shape * mesh.positions[3 * nodes[k] + axis], 0);
  };
  let least = Infinity;
  for (let i = 0; i < 125; i++) {
    const local = [i % 5, Math.floor(i / 5) % 5, Math.floor(i / 25)].map((step) => step / 4);
    if (local[0] + local[1] + local[2] > 1) continue;
    const shifted = (along: number, by: number) => local.map((value, k) => value + (k === along ? by : 0));
    const columns = [0, 1, 2].flatMap((along) =>
      [0, 1, 2].map((axis) => map(shifted(along, 0.5), axis) - map(shifted(along, -0.5), axis)),
    );
    least = Math.min(least, 6 * tetrahedronVolume(Float64Array.of(0, 0, 0, ...columns), 0, 1, 2, 3));
  }
  return least;
}

test('each edge gets one node, at its middle, shared by the elements and faces around it', () => {
  const mesh = elevate(block(2), () => {}, never);
  expect(mesh.positions.length / 3).toBe(5 ** 3);
  const middle = (a: number, b: number) => pointOf(mesh, a).map((value, axis) => (value + pointOf(mesh, b)[axis]) / 2);
  mesh.midNodes!.tetrahedra.forEach((node, i) => {
    const [a, b] = EDGES[i % 6].map((k) => mesh.tetrahedra[4 * Math.floor(i / 6) + k]);
    expect(pointOf(mesh, node)).toEqual(middle(a, b));
  });
  mesh.midNodes!.boundary.forEach((node, i) => {
    expect(pointOf(mesh, node)).toEqual(middle(mesh.boundary[i], mesh.boundary[i - (i % 3) + ((i + 1) % 3)]));
  });
});

test('boundary nodes reach a gently curved surface, unless they lie on hole faces alone', () => {
  const straight = block(2);
  const bulge = (point: Float64Array) => void (point[2] === 2 && (point[2] = 2.05));
  const heights = (mesh: VolumeMesh) => [...new Set(mesh.midNodes!.boundary)].map((node) => pointOf(mesh, node)[2]);
  const isTop = (face: number) =>
    straight.boundary.subarray(3 * face, 3 * face + 3).every((v) => pointOf(straight, v)[2] === 2);
  expect(heights(elevate(straight, bulge, never)).filter((z) => z === 2.05)).toHaveLength(16);
  expect(heights(elevate(straight, bulge, isTop)).filter((z) => z === 2.05)).toHaveLength(8);
});

test('no projection, however wild, folds an element', () => {
  const random = seededRandom(1);
  for (const reach of [0.3, 1, 3]) {
    const mesh = elevate(block(2), (point) => point.set(point.map((value) => value + reach * (random() - 0.5))), never);
    expect(mesh.positions.some((value) => !Number.isInteger(2 * value))).toBe(true);
    for (let element = 0; element < 48; element++) expect(sampledJacobian(mesh, element)).toBeGreaterThan(0.1);
  }
});

test('the bound is the Jacobian of a straight element, and lies below that of a curved one', () => {
  const mesh = elevate(block(2), () => {}, never);
  const bound = new JacobianBound(mesh.positions, mesh.tetrahedra, mesh.midNodes!.tetrahedra);
  expect(bound.of(0)).toBeCloseTo(1, 10);
  const random = seededRandom(2);
  mesh.positions.set(mesh.positions.map((value) => value + 0.3 * (random() - 0.5)));
  for (let element = 0; element < 48; element++) expect(bound.of(element)).toBeLessThan(sampledJacobian(mesh, element));
});
