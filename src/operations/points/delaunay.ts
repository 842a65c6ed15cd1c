import { IntList } from '../../../kernel/arrays.js';
import { select } from '../../../kernel/select.js';
import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { delaunay as triangulate } from '../../stages/delaunay/delaunay.js';
import { checkPositions, frameOf, toWorkingScale } from '../../pipeline/intake.js';
import { faceSlot } from '../../mesh/faces.js';
import type { VolumeMesh } from '../../base/types.js';
import { nestedOrder } from './nested-order.js';

/** At the working scale, a larger weight could overflow the predicates. */
const HEAVIEST = 1e200;

/** Points to be joined. */
export interface PointsInput {
  /** x, y and z of each point. */
  positions: ArrayLike<number>;
  /** A squared radius for each point, for the weighted (regular) triangulation. Only their differences matter. */
  weights?: ArrayLike<number>;
  unit?: string;
}

/** The tetrahedralisation of some points. Its boundary is their convex hull. */
export interface DelaunayMesh extends VolumeMesh {
  /** The input point that each vertex is, in rising order. Repeated points and those hidden by weights are missing. */
  indices: Uint32Array;
}

/**
 * The exact Delaunay tetrahedralisation of the convex hull of some points. No element is flat, even on a grid.
 *
 * @example
 * const { tetrahedra } = delaunay({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1] });
 */
export function delaunay(input: PointsInput): DelaunayMesh {
  const { positions: scaled, weights, scale, order } = workingPoints(input);
  const count = order.length;
  const { corners, neighbours } = triangulate(select(scaled, 3, order), weights && select(weights, 1, order));
  if (corners.length === 0) throw noVolume();

  const renumbered = new Int32Array(count);
  for (let slot = 0; slot < corners.length; slot++) renumbered[corners[slot]] = 1;
  const isUsed = new Uint8Array(count);
  order.forEach((point, i) => (isUsed[point] = renumbered[i]));
  const indices = new Uint32Array(count).map((_, i) => i).filter((point) => isUsed[point]);
  const vertexOf = new Int32Array(count);
  indices.forEach((point, vertex) => (vertexOf[point] = vertex));
  order.forEach((point, i) => (renumbered[i] = vertexOf[point]));
  const tetrahedra = new Uint32Array(corners.length);
  for (let slot = 0; slot < corners.length; slot++) tetrahedra[slot] = renumbered[corners[slot]];
  const hull = new IntList();
  for (let slot = neighbours.indexOf(-1); slot >= 0; slot = neighbours.indexOf(-1, slot + 1))
    hull.push3(tetrahedra[faceSlot(slot, 0)], tetrahedra[faceSlot(slot, 1)], tetrahedra[faceSlot(slot, 2)]);
  return {
    positions: select(scaled, 3, indices).map((x) => x / scale),
    tetrahedra,
    boundary: Uint32Array.from(hull.view()),
    regions: { ids: new Uint32Array(tetrahedra.length / 4), names: ['solid'] },
    tags: { ids: new Uint32Array(hull.length / 3), names: ['surface'] },
    unit: input.unit,
    indices,
  };
}

/** The points at the working scale, and the order that numbers them while they are joined. It also breaks ties. */
export function workingPoints(input: PointsInput): {
  positions: Float64Array;
  weights: Float64Array | undefined;
  scale: number;
  order: Int32Array;
} {
  const given = checkPositions(input?.positions);
  const count = given.length / 3;
  if (count < 4 || boxDiagonal(boundingBox(given)) === 0) throw noVolume();
  const frame = frameOf({ positions: given, triangles: new Uint32Array(count).map((_, i) => i) });
  const scaled = toWorkingScale(given, frame);
  const weights = input.weights && workingWeights(input.weights, count, frame.scale);
  // Points that are near in space are near in memory while the work is done.
  return { positions: scaled, weights, scale: frame.scale, order: nestedOrder(scaled) };
}

export function noVolume(): TetsmithError {
  return new TetsmithError('no-solid', 'the points enclose nothing: there are no four that do not lie in one plane');
}

function workingWeights(given: ArrayLike<number>, count: number, scale: number): Float64Array {
  if (given.length !== count)
    throw new TetsmithError('bad-input', `there are ${given.length} weights for ${count} points`);
  return new Float64Array(count).map((_, point) => {
    const weight = given[point] * scale * scale;
    if (Number.isFinite(given[point]) && Math.abs(weight) < HEAVIEST) return weight;
    throw new TetsmithError('bad-input', `the weight of point ${point} is ${given[point]}, which is out of range`);
  });
}
