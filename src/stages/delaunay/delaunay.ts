import { IntList, allocate, joined } from '../../../kernel/arrays.js';
import { collinear, orient } from '../../../kernel/predicates.js';
import { seededRandom } from '../../../kernel/random.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { cornerOf, faceSlot, findNeighbours, tetOf } from '../../mesh/faces.js';
import { spatialOrder } from '../../mesh/spatial-order.js';
import { Builder, GHOST, TETS_A_POINT, type Triangulation } from './bowyer-watson.js';

/**
 * The exact Delaunay tetrahedralisation of the convex hull of some points, by Bowyer-Watson insertion. Cospherical
 * points are told apart symbolically, and of equal points the first is kept. Empty if all the points lie in a plane.
 * With `weights`, which are squared radii, it is the regular triangulation, and leaves out the points that others hide.
 */
export function delaunay(
  positions: Float64Array,
  weights?: Float64Array,
): { corners: Int32Array; neighbours: Int32Array } {
  const order = joined(Int32Array, roundsOf(spatialOrder(positions)));
  const first = firstTetrahedron(positions, order);
  if (!first) return { corners: new Int32Array(0), neighbours: new Int32Array(0) };
  const builder = startFrom(first, positions, weights, TETS_A_POINT * order.length, false);
  for (let i = 0; i < order.length; i++) if (!first.includes(order[i])) builder.insert(order[i]);
  return withoutGhosts(builder);
}

/** Random rounds, each eight times the last, keep cavities small; spatial order within a round keeps walks short. */
export function roundsOf(sorted: Int32Array): Int32Array[] {
  const random = seededRandom(2);
  const rounds = Array.from({ length: 8 }, () => new IntList());
  for (let i = 0; i < sorted.length; i++) rounds[Math.min(7, Math.floor(-Math.log2(1 - random()) / 3))].push(sorted[i]);
  return rounds.reverse().map((round) => round.view());
}

/** Four of the points that make a right-handed tetrahedron, if any do. */
export function firstTetrahedron(p: Float64Array, order: Int32Array): number[] | undefined {
  const a = order[0];
  const b = order.find((v) => squaredDistance(p, a, v) > 0);
  const c = b === undefined ? b : order.find((v) => !collinear(p, a, b, v));
  const d = c === undefined ? c : order.find((v) => orient(p, a, b!, c, v) !== 0);
  if (d === undefined) return undefined;
  return orient(p, a, b!, c!, d) > 0 ? [a, b!, c!, d] : [b!, a, c!, d];
}

/** A builder that holds one tetrahedron and its ghosts, and has room for about so many more. */
export function startFrom(
  first: number[],
  positions: Float64Array,
  weights: Float64Array | undefined,
  room: number,
  shared: boolean,
): Builder {
  const start = [...first];
  for (let face = 0; face < 4; face++) start.push(...[0, 1, 2].map((k) => first[faceSlot(face, k)]), GHOST);
  const marks = allocate(Int32Array, 5 + room, shared);
  const [corners, neighbours] = [0, 1].map(() => allocate(Int32Array, 4 * marks.length, shared));
  corners.set(start);
  // Any five numbers will do for finding who borders on whom.
  const renamed = Int32Array.from(start, (vertex) => first.indexOf(vertex) + 1);
  neighbours.set(findNeighbours(renamed, 5));
  const triangulation: Triangulation = { positions, weights, corners, neighbours, marks };
  return new Builder(triangulation, 5, 0);
}

function withoutGhosts(builder: Builder): { corners: Int32Array; neighbours: Int32Array } {
  const { corners, neighbours, marks: renumbered, count } = builder;
  let kept = 0;
  for (let t = 0; t < count; t++) renumbered[t] = builder.isReal(t) ? kept++ : -1;
  for (let slot = 0; slot < 4 * count; slot++) {
    if (renumbered[tetOf(slot)] < 0) continue;
    const to = 4 * renumbered[tetOf(slot)] + cornerOf(slot);
    const beyond = renumbered[tetOf(neighbours[slot])];
    corners[to] = corners[slot];
    neighbours[to] = beyond < 0 ? -1 : 4 * beyond + cornerOf(neighbours[slot]);
  }
  return { corners: corners.subarray(0, 4 * kept), neighbours: neighbours.subarray(0, 4 * kept) };
}
