// Laplace's equation on the unit disc with isoparametric triangles. The solution is exp(x) cos(y), and the data are
// given on the true circle only, so a mesh that misses the circle pays for it.
import { type Curve, type TriangleMesh, orderOf } from '../../src/base/drawing.js';
import { NODE_STEPS } from '../../src/measure/curved-triangle.js';
import { nodesOf } from '../../src/measure/triangle-quality.js';

const solution = (x: number, y: number): number => Math.exp(x) * Math.cos(y);

/** Gauss's rule of five points on the unit interval. */
const GAUSS = [
  [0.04691007703066802, 0.11846344252809454],
  [0.23076534494715845, 0.23931433524968324],
  [0.5, 0.28444444444444444],
  [0.7692346550528415, 0.23931433524968324],
  [0.9530899229693319, 0.11846344252809454],
];
const QUADRATURE = GAUSS.flatMap(([u, a]) => GAUSS.map(([v, b]) => ({ u, v: v * (1 - u), weight: a * b * (1 - u) })));

/** Four exact quarters. */
export const UNIT_CIRCLE: Curve[] = [
  [1, 0, 1, 1, 0, 1],
  [0, 1, -1, 1, -1, 0],
  [-1, 0, -1, -1, 0, -1],
  [0, -1, 1, -1, 1, 0],
].map((points) => ({ points, weights: [1, Math.SQRT1_2, 1] }));

/** The value of each of Lagrange's shape functions, and its two derivatives. */
function shapesAt(order: number, u: number, v: number): number[][] {
  const factor = (steps: number, t: number): [number, number] => {
    let [value, slope] = [1, 0];
    for (let m = 0; m < steps; m++)
      [value, slope] = [(value * (order * t - m)) / (m + 1), (slope * (order * t - m) + value * order) / (m + 1)];
    return [value, slope];
  };
  return NODE_STEPS[order].map(([i, j]) => {
    const [[a, da], [b, db], [c, dc]] = [factor(i, u), factor(j, v), factor(order - i - j, 1 - u - v)];
    return [a * b * c, b * (da * c - a * dc), a * (db * c - b * dc)];
  });
}

interface Sample {
  x: number;
  y: number;
  area: number;
  /** The value and the gradient of each shape function. */
  shapes: number[][];
}

function samplesOf(mesh: TriangleMesh, nodes: number[]): Sample[] {
  return QUADRATURE.map(({ u, v, weight }) => {
    const shapes = shapesAt(orderOf(mesh), u, v);
    const [[x, xu, xv], [y, yu, yv]] = [0, 1].map((axis) =>
      [0, 1, 2].map((k) => nodes.reduce((sum, node, i) => sum + shapes[i][k] * mesh.positions[3 * node + axis], 0)),
    );
    const jacobian = xu * yv - xv * yu;
    const mapped = shapes.map(([n, nu, nv]) => [n, (nu * yv - nv * yu) / jacobian, (nv * xu - nu * xv) / jacobian]);
    return { x, y, area: weight * jacobian, shapes: mapped };
  });
}

/** The error of the finite-element solution, in the L2 norm. */
export function laplaceError(mesh: TriangleMesh): number {
  const { positions } = mesh;
  const elements = Array.from(mesh.regions.ids, (_, triangle) => {
    const nodes = nodesOf(mesh, triangle);
    const samples = samplesOf(mesh, nodes);
    const entry = (i: number, j: number): number =>
      samples.reduce((sum, { area, shapes: s }) => sum + area * (s[i][1] * s[j][1] + s[i][2] * s[j][2]), 0);
    return { nodes, samples, stiffness: nodes.map((_, i) => nodes.map((_, j) => entry(i, j))) };
  });
  const fixed = new Set([...mesh.boundary, ...(mesh.midNodes?.boundary ?? [])]);
  const values = new Float64Array(positions.length / 3);
  for (const node of fixed) {
    const [x, y] = positions.subarray(3 * node);
    values[node] = solution(x / Math.hypot(x, y), y / Math.hypot(x, y));
  }
  const times = (vector: Float64Array): Float64Array => {
    const product = new Float64Array(vector.length);
    for (const { nodes, stiffness } of elements)
      for (let i = 0; i < nodes.length; i++)
        for (let j = 0; j < nodes.length; j++) product[nodes[i]] += stiffness[i][j] * vector[nodes[j]];
    for (const node of fixed) product[node] = 0;
    return product;
  };
  const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, x, i) => sum + x * b[i], 0);

  // Conjugate gradients.
  let residual = times(values).map((x) => -x);
  for (let direction = residual, size = dot(residual, residual); size > 1e-24;) {
    const image = times(direction);
    const step = size / dot(direction, image);
    direction.forEach((x, i) => (values[i] += step * x));
    residual = residual.map((x, i) => x - step * image[i]);
    const ratio = dot(residual, residual) / size;
    direction = residual.map((x, i) => x + ratio * direction[i]);
    size *= ratio;
  }
  let squared = 0;
  for (const { nodes, samples } of elements)
    for (const { x, y, area, shapes } of samples)
      squared += area * (nodes.reduce((sum, node, i) => sum + shapes[i][0] * values[node], 0) - solution(x, y)) ** 2;
  return Math.sqrt(squared);
}
