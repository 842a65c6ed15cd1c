// Smooth patches, after Liepa's "Filling holes in meshes": a taut patch is refined, and then bent as evenly as it can
// be while it leaves the rim in the direction of the surface around it.
import {
  boundingBox,
  boxDiagonal,
  cotangent,
  dot,
  squaredDistance,
  triangleNormal,
} from '../../../../kernel/vectors.js';
import { PatchMesh } from './patch-mesh.js';
import { areaOf } from './span.js';

/** Edges are as long as the rim's, but a patch has between about these numbers of inner vertices. */
const FEWEST_VERTICES = 12;
const MOST_VERTICES = 700;
const MOST_REFINEMENTS = 16;
/** Weights, normals and curvature come from the shape so far. Solving again with new ones takes a cap on a sphere to the sphere. */
const SOLUTIONS = 10;
const RESIDUAL = 1e-3;
/** Keeps a sliver from outweighing its neighbours. */
const LARGEST_COTANGENT = 20;

/**
 * Refines and bends a taut patch in place. `pulls` holds, for each vertex of the rim, the gradient of the area of the
 * triangles around the hole. Returns false if the patch has swollen beyond reason.
 */
export function fair(mesh: PatchMesh, pulls: Float64Array): boolean {
  const { rimCount: n } = mesh;
  const size = boxDiagonal(boundingBox(mesh.positions));
  const area = areaOf(mesh.positions, mesh.corners);
  const length = (i: number): number => Math.sqrt(squaredDistance(mesh.positions, i % n, (i + 1) % n));
  const [shortest, longest] = [MOST_VERTICES, FEWEST_VERTICES].map((count) => Math.sqrt(area / count));
  const spacings = Array.from({ length: n }, (_, i) =>
    Math.max(shortest, Math.min(longest, (length(i) + length(i + n - 1)) / 2)),
  );
  mesh.makeDelaunay();
  for (let round = 0; round < MOST_REFINEMENTS && mesh.refine(spacings, n + 3 * MOST_VERTICES); round++) {
    mesh.makeDelaunay();
    mesh.relax();
  }
  for (let round = 0; round < SOLUTIONS; round++) {
    mesh.makeDelaunay();
    bend(mesh, pulls);
  }
  return boxDiagonal(boundingBox(mesh.positions.subarray(0, 3 * mesh.vertexCount))) < 2 * size;
}

/**
 * Minimises, by conjugate gradients on each axis, the squared difference between the mean curvature vectors and those of
 * an evenly curved surface. Minimising the curvature itself would leave a large patch too flat.
 */
function bend({ corners, positions: p, rimCount, vertexCount }: PatchMesh, pulls: Float64Array): void {
  // Each corner holds the weight of the edge across from it.
  const [from, to] = [1, 2].map((step) =>
    Int32Array.from(corners, (_, at) => corners[at - (at % 3) + ((at + step) % 3)]),
  );
  const weights = new Float64Array(corners.length);
  const areas = new Float64Array(vertexCount);
  const normals = new Float64Array(3 * vertexCount);
  const normal = new Float64Array(3);
  corners.forEach((vertex, at) => {
    weights[at] = Math.max(-LARGEST_COTANGENT, Math.min(LARGEST_COTANGENT, cotangent(p, vertex, from[at], to[at]))) / 2;
    // A vertex of the rim stands for as much again outside the patch.
    const share = (vertex < rimCount ? 2 : 1) / 6;
    triangleNormal(p, vertex, from[at], to[at], normal);
    areas[vertex] += share * Math.sqrt(dot(normal, normal));
    for (let k = 0; k < 3; k++) normals[3 * vertex + k] += share * normal[k];
  });
  const meanArea = areas.reduce((sum, area) => sum + area) / vertexCount;
  const stiffness = areas.map((area) => 1 / Math.max(area, meanArea / 100));
  const laplace = (x: Float64Array, out: Float64Array): void => {
    out.fill(0);
    for (let at = 0; at < weights.length; at++) {
      const flow = weights[at] * (x[from[at]] - x[to[at]]);
      out[from[at]] += flow;
      out[to[at]] -= flow;
    }
  };
  const [curvature, residual, change] = [0, 1, 2].map(() => new Float64Array(vertexCount));
  const axes = [0, 1, 2].map((axis) => new Float64Array(vertexCount).map((_, v) => p[3 * v + axis]));
  // The mean within the patch, and so zero at first, while it is taut.
  let [bending, innerArea] = [0, 0];
  axes.forEach((x, axis) => {
    laplace(x, curvature);
    for (let v = rimCount; v < vertexCount; v++) {
      bending += curvature[v] * normals[3 * v + axis] * stiffness[v];
      innerArea += areas[v] / 3;
    }
  });
  const evenCurvature = bending / innerArea || 0;
  const gradient = (x: Float64Array, out: Float64Array, axis?: number): void => {
    laplace(x, curvature);
    for (let v = 0; axis !== undefined && v < vertexCount; v++)
      curvature[v] += (pulls[3 * v + axis] ?? 0) - evenCurvature * normals[3 * v + axis];
    for (let v = 0; v < vertexCount; v++) curvature[v] *= stiffness[v];
    laplace(curvature, out);
    out.fill(0, 0, rimCount);
  };
  for (let axis = 0; axis < 3; axis++) {
    const x = axes[axis];
    gradient(x, residual, axis);
    const direction = residual.slice();
    let squared = inner(residual, residual);
    for (let step = 0, enough = RESIDUAL ** 2 * squared; step < 2 * vertexCount && squared > enough; step++) {
      gradient(direction, change);
      const stride = squared / inner(direction, change);
      addScaled(x, 1, -stride, direction);
      addScaled(residual, 1, -stride, change);
      const before = squared;
      squared = inner(residual, residual);
      addScaled(direction, squared / before, 1, residual);
    }
    for (let v = rimCount; v < vertexCount; v++) p[3 * v + axis] = x[v];
  }
}

function inner(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

/** u = a u + b v */
function addScaled(u: Float64Array, a: number, b: number, v: Float64Array): void {
  for (let i = 0; i < u.length; i++) u[i] = a * u[i] + b * v[i];
}
