import { TriangleTree } from '../../envelope/triangle-tree.js';
import type { Patch } from '../base/report.js';
import { FarthestSearch } from './farthest.js';
import { Solid } from './solid.js';

/** `boundDistances` bounds distances down to this share of epsilon. Halving it about doubles the work. */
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
 * Like `measureDistances` for a mesh of which nothing is known, and several times slower. Both distances are bounded
 * to within 2% where they exceed an eighth of epsilon, and `stray` is the boundary beyond epsilon of the input.
 */
export function boundDistances(
  input: TriangleTree,
  positions: Float64Array,
  boundary: ArrayLike<number>,
  isHole: (face: number) => boolean,
  epsilon: number,
): Distances & { stray: Patch[] } {
  const faces = new TriangleTree(positions, boundary);
  const outward = new FarthestSearch(input, epsilon);
  const floor = BOUNDED_SHARE * epsilon;
  // Sampling first raises the distance that the bounds must beat, which saves most of their work.
  const measured = faces.nodes.order.filter((face) => !isHole(face));
  for (const face of measured) outward.sample(faces.coordinates, 9 * face);
  for (const face of measured) outward.cover(faces.coordinates, 9 * face, floor);
  const inward = distanceToSolid(input, faces, epsilon, floor);
  return { boundaryToInput: outward.largest, stray: outward.patches(), ...inward };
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
