import { expect, test } from 'vitest';
import { dot, tetrahedronVolume, triangleNormal } from '../../kernel/vectors.js';
import { tetrahedralize, type VolumeMesh } from '../../src/index.js';
import { faceSlot } from '../../src/mesh/faces.js';
import { sum, volumesOf } from '../formats/fixtures.js';
import { box, together } from '../measure/shapes.js';

/** Harmonic, since 2 - 1 - 1 = 0. */
const exact = ([x, y, z]: ArrayLike<number> & Iterable<number>) =>
  Math.exp(Math.SQRT2 * x) * Math.sin(y + 0.3) * Math.cos(z);

/** The 4 by 4 stiffness matrix of each linear element, from the area vectors of its faces. */
function stiffnessOf({ positions, tetrahedra: t }: VolumeMesh): Float64Array {
  const stiffness = new Float64Array(4 * t.length);
  const normals = [0, 1, 2, 3].map(() => new Float64Array(3));
  for (let at = 0; at < t.length; at += 4) {
    normals.forEach((normal, k) =>
      triangleNormal(positions, t[faceSlot(at + k, 0)], t[faceSlot(at + k, 1)], t[faceSlot(at + k, 2)], normal),
    );
    const volume = tetrahedronVolume(positions, t[at], t[at + 1], t[at + 2], t[at + 3]);
    for (let i = 0; i < 16; i++) stiffness[4 * at + i] = dot(normals[i >> 2], normals[i & 3]) / (36 * volume);
  }
  return stiffness;
}

/** Solves Laplace's equation by conjugate gradients, with the exact values on the boundary. */
function solve(mesh: VolumeMesh): Float64Array {
  const { positions, tetrahedra, boundary } = mesh;
  const stiffness = stiffnessOf(mesh);
  const apply = (values: Float64Array): Float64Array => {
    const result = new Float64Array(values.length);
    for (let i = 0; i < stiffness.length; i++)
      result[tetrahedra[i >> 2]] += stiffness[i] * values[tetrahedra[4 * (i >> 4) + (i & 3)]];
    for (const vertex of boundary) result[vertex] = 0;
    return result;
  };
  const inner = (a: Float64Array, b: Float64Array) => a.reduce((total, value, i) => total + value * b[i], 0);
  let values: Float64Array = new Float64Array(positions.length / 3);
  for (const vertex of boundary) values[vertex] = exact(positions.subarray(3 * vertex));
  let residual = apply(values).map((value) => -value);
  for (let direction = residual, norm = inner(residual, residual); norm > 1e-20;) {
    const image = apply(direction);
    const step = norm / inner(direction, image);
    values = values.map((value, i) => value + step * direction[i]);
    residual = residual.map((value, i) => value - step * image[i]);
    const ratio = inner(residual, residual) / norm;
    direction = direction.map((value, i) => residual[i] + ratio * value);
    norm *= ratio;
  }
  return values;
}

/** The L2 norm of the error, by the four-point rule. */
function errorOf(mesh: VolumeMesh, values: Float64Array): number {
  const far = (5 - Math.sqrt(5)) / 20;
  const squares = volumesOf(mesh).flatMap((volume, element) => {
    const corners = [...mesh.tetrahedra.subarray(4 * element, 4 * element + 4)];
    return corners.map((near) => {
      const blend = (of: (vertex: number) => number) => far * sum(corners.map(of)) + (1 - 4 * far) * of(near);
      const point = [0, 1, 2].map((axis) => blend((vertex) => mesh.positions[3 * vertex + axis]));
      return (volume / 4) * (blend((vertex) => values[vertex]) - exact(point)) ** 2;
    });
  });
  return Math.sqrt(sum(squares));
}

test('a Laplace problem on two overlapping boxes converges at second order in the edge length', async () => {
  const surface = together(box([0, 0, 0], [1, 0.6, 1]), box([0, 0.3, 0], [0.6, 1, 1]));
  const errors: number[] = [];
  for (const edgeLength of [0.24, 0.12, 0.06]) {
    const mesh = await tetrahedralize(surface, { edgeLength });
    errors.push(errorOf(mesh, solve(mesh)));
  }
  const orders = [Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])];
  console.log('L2 errors', errors, 'orders', orders);
  for (const order of orders) expect(Math.abs(order - 2)).toBeLessThan(0.3);
});
