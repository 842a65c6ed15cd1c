// Builds a metric from a solution. Interpolating it linearly along an edge e errs by about eᵀ |H| e / 8, where |H| is its
// Hessian with the eigenvalues made positive, so in a multiple of |H| all unit edges have the same error.
import { IntList, Marks } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import type { VolumeMesh } from '../../base/types.js';
import { VertexGraph } from '../../mesh/vertex-graph.js';
import { type VertexValues, badVertex, componentsOf } from '../../features/metric/given.js';
import { tetOf } from '../../mesh/faces.js';
import { applyMap } from '../../mesh/metric.js';
import { Spectrum, transformBy } from '../../mesh/tensor.js';
import type { CheckedMesh } from '../existing/checked-mesh.js';

/** The error in a tetrahedron is at most 9/32 of the largest eᵀ |H| e over its edges, and a unit edge's square is up to 2. */
const ERROR_CONSTANT = 9 / 16;
/** A curvature below this share of the field's range, over the squared diagonal, is not worth any elements. */
const NEGLIGIBLE = 1e-4;
/** Three slopes and six curvatures. */
const TERMS = 9;
/** Added to the normal equations, as a share of their size. A mesh that is one element thick shows no curvature across. */
const RIDGE = 1e-9;

/** How many components a solution has. Throws if some vertex lacks a number. */
export function checkSolution(given: VertexValues, { positions, tetrahedra }: VolumeMesh): number {
  const count = positions.length / 3;
  const components = componentsOf(given, count, [Math.max(1, Math.round(given.values.length / count))]);
  for (const vertex of tetrahedra)
    for (let i = components * vertex; i < components * (vertex + 1); i++)
      if (!Number.isFinite(given.values[i])) throw badVertex(given, vertex, positions, `is ${given.values[i]}`);
  return components;
}

/**
 * Log maps for a solution. With an `error`, that is the largest everywhere. Without one they are right up to a factor, and
 * give the least mean square error for their count of elements: |H| over the seventh root of its determinant.
 */
export function solutionLogMaps(
  given: VertexValues,
  mesh: CheckedMesh,
  stretch: number,
  error: number | undefined,
): Float64Array {
  const components = checkSolution(given, mesh);
  const { values } = given;
  let range = 0;
  for (let k = 0; k < components; k++) {
    let [low, high] = [Infinity, -Infinity];
    for (const vertex of mesh.tetrahedra) {
      low = Math.min(low, values[components * vertex + k]);
      high = Math.max(high, values[components * vertex + k]);
    }
    range = Math.max(range, high - low);
  }
  const logMaps = absoluteHessians(
    mesh,
    Float64Array.from(values, (x) => x / (range || 1)),
  );
  const allowed = error === undefined ? 1 : error / (range || error);
  const floor = (NEGLIGIBLE * Math.min(1, allowed)) / mesh.frame.diagonal ** 2;
  const spectrum = new Spectrum();
  for (let at = 0; at < logMaps.length; at += 6) {
    const logs = spectrum.of(logMaps, at);
    const least = Math.max(floor, Math.max(...logs) / stretch ** 2);
    for (let k = 0; k < 3; k++) logs[k] = Math.log(Math.max(least, logs[k]));
    const factor = error === undefined ? -(logs[0] + logs[1] + logs[2]) / 7 : Math.log(ERROR_CONSTANT / allowed);
    for (let k = 0; k < 3; k++) logs[k] = (logs[k] + factor) / 2;
    spectrum.write(logMaps, at);
  }
  return logMaps;
}

/**
 * |H| at each vertex, summed over the components. Each region is fitted by itself, and a vertex between regions takes the
 * mean: a kink on an interface is interpolated exactly, and needs no small elements.
 */
export function absoluteHessians({ scaled, tetrahedra, regions }: CheckedMesh, values: Float64Array): Float64Array {
  const count = scaled.length / 3;
  const components = values.length / count;
  const table = new IndexTable();
  // A node is a vertex as one region has it.
  const vertexOf = new IntList();
  const nodes = tetrahedra.map((vertex, slot) => {
    const node = table.claim(vertex, regions.ids[tetOf(slot)], 0, vertexOf.length);
    if (node === vertexOf.length) vertexOf.push(vertex);
    return node;
  });
  const graph = new VertexGraph(nodes, 4, vertexOf.length);
  const shares = new Int32Array(count);
  for (const vertex of vertexOf.view()) shares[vertex]++;

  const sums = new Float64Array(6 * count);
  const [fit, spectrum, hessian] = [new QuadraticFit(scaled), new Spectrum(), new Float64Array(6)];
  const [seen, patch] = [new Marks(), new IntList()];
  const rises: number[] = [];
  vertexOf.view().forEach((vertex, node) => {
    const ring = graph.around(node);
    const take = (other: number): unknown => seen.add(other) && patch.push(vertexOf.items[other]);
    seen.reset(vertexOf.length);
    seen.add(node);
    patch.clear();
    ring.forEach(take);
    for (const other of ring) graph.around(other).forEach(take);
    fit.setPatch(vertex, patch.view(), ring.length);
    for (let k = 0; k < components; k++) {
      for (let i = 0; i < patch.length; i++)
        rises[i] = values[components * patch.items[i] + k] - values[components * vertex + k];
      // In the middle of a front the Hessian vanishes, but the error does not. The second fit is to what the first left.
      for (let pass = 0; pass < 2; pass++) {
        fit.solve(rises, hessian);
        const eigenvalues = spectrum.of(hessian, 0);
        for (let i = 0; i < 3; i++) eigenvalues[i] = Math.abs(eigenvalues[i]);
        spectrum.write(hessian, 0);
        for (let i = 0; i < 6; i++) sums[6 * vertex + i] += hessian[i] / shares[vertex];
      }
    }
  });
  return sums;
}

/**
 * Fits a quadratic through the value at a vertex to those around it, by weighted least squares. That is exact for a
 * quadratic on any mesh, the boundary included. Space is first mapped so that the nearest vertices lie evenly around, which
 * makes a stretched patch as well conditioned as a regular one.
 */
class QuadraticFit {
  private size: number = 0;
  /** For each vertex of the patch, its terms and its weight. */
  private readonly rows: number[] = [];
  private readonly weights: number[] = [];
  /** The normal equations, and then the lower triangle of their Cholesky factor. */
  private readonly normal: Float64Array = new Float64Array(TERMS * TERMS);
  private readonly terms: Float64Array = new Float64Array(TERMS);
  private readonly map: Float64Array = new Float64Array(6);
  private readonly spectrum: Spectrum = new Spectrum();

  constructor(private readonly positions: Float64Array) {}

  /** The first `nearest` vertices of the patch are those that share an edge with its centre. */
  setPatch(centre: number, patch: Int32Array, nearest: number): void {
    const { positions: p, normal, terms, map, spectrum, rows } = this;
    const offsetOf = (vertex: number): void => {
      for (let k = 0; k < 3; k++) terms[k] = p[3 * vertex + k] - p[3 * centre + k];
    };
    const addProducts = (to: Float64Array, at: number): void => {
      for (let i = 0; i < 3; i++) for (let j = i; j < 3; j++) to[at++] += terms[i] * terms[j];
    };
    this.size = patch.length;
    map.fill(0);
    for (const vertex of patch.subarray(0, nearest)) {
      offsetOf(vertex);
      addProducts(map, 0);
    }
    const spreads = spectrum.of(map, 0);
    const least = 1e-14 * Math.max(...spreads);
    for (let k = 0; k < 3; k++) spreads[k] = Math.sqrt(nearest / (3 * Math.max(spreads[k], least)));
    spectrum.write(map, 0);

    normal.fill(0);
    patch.forEach((vertex, row) => {
      terms.fill(0);
      offsetOf(vertex);
      applyMap(map, terms, 0);
      addProducts(terms, 3);
      // What a quadratic leaves out grows as the cube of the distance, which is about 1 for the nearest.
      const weight = (this.weights[row] = (0.5 + terms[3] + terms[6] + terms[8]) ** -3);
      for (let i = 0; i < TERMS; i++) {
        rows[TERMS * row + i] = terms[i];
        for (let j = 0; j <= i; j++) normal[TERMS * i + j] += weight * terms[i] * terms[j];
      }
    });
    this.factorise();
  }

  /** Writes the Hessian of the values that rise by so much from the centre to each vertex, and leaves how far each is missed. */
  solve(rises: number[], hessian: Float64Array): void {
    const { normal: l, terms: x, rows } = this;
    x.fill(0);
    for (let row = 0; row < this.size; row++)
      for (let i = 0; i < TERMS; i++) x[i] += this.weights[row] * rises[row] * rows[TERMS * row + i];
    for (let i = 0; i < TERMS; i++) {
      for (let j = 0; j < i; j++) x[i] -= l[TERMS * i + j] * x[j];
      x[i] /= l[TERMS * i + i];
    }
    for (let i = TERMS - 1; i >= 0; i--) {
      for (let j = i + 1; j < TERMS; j++) x[i] -= l[TERMS * j + i] * x[j];
      x[i] /= l[TERMS * i + i];
    }
    for (let row = 0; row < this.size; row++) {
      for (let i = 0; i < TERMS; i++) rises[row] -= x[i] * rows[TERMS * row + i];
      rises[row] = Math.abs(rises[row]);
    }
    hessian.set([2 * x[3], x[4], x[5], 2 * x[6], x[7], 2 * x[8]]);
    transformBy(this.map, hessian);
  }

  private factorise(): void {
    const { normal: l } = this;
    const ridge = RIDGE * (l[0] + l[TERMS + 1] + l[2 * TERMS + 2]);
    for (let i = 0; i < TERMS; i++)
      for (let j = 0; j <= i; j++) {
        let sum = l[TERMS * i + j] + (i === j && i >= 3 ? ridge : 0);
        for (let k = 0; k < j; k++) sum -= l[TERMS * i + k] * l[TERMS * j + k];
        l[TERMS * i + j] = i === j ? Math.sqrt(Math.max(sum, ridge)) : sum / l[TERMS * j + j];
      }
  }
}
