import { TriangleTree } from '../../envelope/triangle-tree.js';
import type { Patch } from '../base/report.js';
import { FarthestSearch } from './farthest.js';
import { Solid } from './solid.js';

/** Distances are bounded down to this share of epsilon. Halving it about doubles the work. */
const BOUNDED_SHARE = 1 / 8;

/** How far a solid and the surface that it was made from lie from each other. */
export interface Distances {
  /** The largest distance from the boundary, holes apart, to the input. */
  boundaryToInput: number;
  /** The largest distance from the input to the solid. Input inside the solid has distance zero. */
  inputToSolid: number;
  /** Input that lies farther than epsilon from the solid, the largest piece first. */
  lost: Patch[];
}

/**
 * The distances between an input and a mesh whose boundary is known to lie within epsilon of it. `boundary` holds the
 * outer faces, facing outward. Lost input is found by a bound, to within 2% of epsilon; smaller distances are sampled.
 * Where only some of the input is meant to stay, `expected` is that.
 */
export function measureDistances(
  input: TriangleTree,
  positions: Float64Array,
  boundary: ArrayLike<number>,
  isHole: (face: number) => boolean,
  epsilon: number,
  expected: TriangleTree = input,
): Distances {
  const faces = new TriangleTree(positions, boundary);
  const outward = new FarthestSearch(input, epsilon);
  for (const face of faces.nodes.order) if (!isHole(face)) outward.sample(faces.coordinates, 9 * face);
  return { boundaryToInput: outward.largest, ...distanceToSolid(expected, faces, epsilon, epsilon) };
}

/**
 * For a mesh of which nothing is known, and several times slower than `measureDistances`. The distance is bounded to
 * within 2% where it exceeds an eighth of epsilon, and `stray` is the boundary beyond epsilon of the input.
 */
export function boundToInput(
  input: TriangleTree,
  faces: TriangleTree,
  epsilon: number,
): { boundaryToInput: number; stray: Patch[] } {
  const search = new FarthestSearch(input, epsilon);
  // Sampling first raises the distance that the bounds must beat, which saves most of their work.
  for (const face of faces.nodes.order) search.sample(faces.coordinates, 9 * face);
  for (const face of faces.nodes.order) search.cover(faces.coordinates, 9 * face, BOUNDED_SHARE * epsilon);
  return { boundaryToInput: search.largest, stray: search.patches() };
}

/** The same from the input to the solid that some faces bound. */
export function boundFromInput(
  input: TriangleTree,
  faces: TriangleTree,
  epsilon: number,
): Omit<Distances, 'boundaryToInput'> {
  return distanceToSolid(input, faces, epsilon, BOUNDED_SHARE * epsilon);
}

function distanceToSolid(
  input: TriangleTree,
  faces: TriangleTree,
  epsilon: number,
  floor: number,
): Omit<Distances, 'boundaryToInput'> {
  const search = new FarthestSearch(faces, epsilon, new Solid(faces));
  // In the tree's order each triangle lies near the last, so most queries end at the triangle found before.
  const { order } = input.nodes;
  for (let i = 0; i < input.count; i++) search.cover(input.coordinates, 9 * order[i], floor);
  return { inputToSolid: search.largest, lost: search.patches() };
}
