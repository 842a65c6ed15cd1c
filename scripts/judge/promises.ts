import type { MeshResult } from '../../src/index.js';
import { pointBeyond } from './distance.js';
import { type Shape, type Vector, norm, normalOf, sideOf } from './geometry.js';
import { ShapeTree } from './shape-tree.js';
import { faceKey, judgeValidity } from './validity.js';

/** The report finds lost input to within this factor of epsilon, and leaves out triangles of this share of its square. */
const LOST_BEYOND = 1.03;
const NO_AREA = 1e-6;

function rows(values: ArrayLike<number>, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, i) =>
    Array.from({ length: width }, (_, k) => values[width * i + k]),
  );
}

/** Says which promises a result breaks, by checks that share no code with the product. */
export function brokenPromises(
  input: { positions: Float64Array; triangles: ArrayLike<number> },
  mesh: MeshResult,
): string[] {
  // A power of two scales exactly, and keeps products of lengths within the range of doubles.
  const scale = 2 ** -Math.round(Math.log2(mesh.report.epsilon));
  const epsilon = mesh.report.epsilon * scale;
  const pointsOf = (positions: Float64Array): Vector[] =>
    rows(positions, 3).map(([x, y, z]) => [x * scale, y * scale, z * scale]);
  const [points, inputPoints] = [pointsOf(mesh.positions), pointsOf(input.positions)];
  const shapeOf = (face: number[]): Shape => face.map((vertex) => points[vertex]);
  const drawn = rows(input.triangles, 3).map((corners) => corners.map((vertex) => inputPoints[vertex]));
  const listed = rows(mesh.boundary, 3);
  const place = (point: Vector): string => `(${point.map((x) => x / scale).join(', ')})`;

  const { faults, outer, solid } = judgeValidity(points, rows(mesh.tetrahedra, 4));
  if (faults.some((fault) => fault.includes('inverted'))) return faults;
  const listedKeys = new Set(listed.slice(0, outer.length).map(faceKey));
  if (!outer.every((face) => listedKeys.has(faceKey(face)))) faults.push('the outer faces are not the ones listed');

  const firstBeyond = (shapes: Shape[], find: (shape: Shape) => Vector | undefined): Vector | undefined =>
    shapes.reduce<Vector | undefined>((found, shape) => found ?? find(shape), undefined);
  const inputTree = new ShapeTree(drawn);
  const bound = listed.filter((_, face) => mesh.sources[face] >= 0).map(shapeOf);
  const stray = firstBeyond(bound, (face) => pointBeyond(face, inputTree, epsilon));
  if (stray) faults.push(`the boundary leaves the envelope at ${place(stray)}`);
  if (mesh.report.lost.length > 0) return faults;

  const outerTree = new ShapeTree(outer.map(shapeOf));
  const isInside = (point: Vector): boolean => solid.some([point], (element) => sideOf(point, element) >= 0);
  const lost = firstBeyond(
    drawn.filter((triangle) => norm(normalOf(triangle)) / 2 > NO_AREA * epsilon ** 2),
    (triangle) => pointBeyond(triangle, outerTree, LOST_BEYOND * epsilon, isInside),
  );
  return lost ? [...faults, `input was lost in silence at ${place(lost)}`] : faults;
}
