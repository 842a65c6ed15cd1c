import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { edgeRings } from '../../../kernel/edge-rings.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import type { Sizes } from '../../mesh/size-field.js';
import { weld } from '../../mesh/weld.js';
import { type Faces, mergeRepeats } from './clean.js';
import { stitch } from './stitch.js';

/** The share of epsilon by which a vertex may move to close a crack. */
const STITCH_SHARE = 0.25;
/** The rest of epsilon is the margin for rounding. */
const SAFE_SHARE = 0.998;

/** A triangle soup at a scale near one. */
export interface Soup {
  positions: Float64Array;
  triangles: ArrayLike<number>;
  /** A number for each triangle; borders between different numbers are kept. */
  tags?: ArrayLike<number>;
  /** The solid that each triangle bounds, where there are several to tell apart. */
  operands?: ArrayLike<number>;
  /** For each triangle, a length that takes a like share off its epsilon, such as how far it has been moved already. */
  spent?: ArrayLike<number>;
}

export interface CleanOptions {
  /** The largest epsilon. */
  epsilon: number;
  sizes: Sizes;
}

/** Distinct faces with their cracks closed. What a vertex moved for that comes off its triangles' radii. */
export function clean(
  soup: Soup,
  options: CleanOptions,
): { faces: Faces; rings: Int32Array; radii: Float32Array; unstitched?: TriangleTree } {
  const origins = new Int32Array(soup.triangles.length / 3).map((_, t) => t);
  const welded = mergeRepeats(
    { ...weld(soup.positions, soup.triangles), origins, net: new Int32Array(origins.length).fill(1) },
    soup.operands,
  );
  if (welded.origins.length === 0)
    throw new TetsmithError('no-solid', 'the input encloses nothing: no triangle has three distinct corners');
  const { positions } = welded;
  const rings = edgeRings(welded.triangles, positions.length / 3);
  const radii = new Float32Array(origins.length);
  const radiusOf = (origin: number): number =>
    SAFE_SHARE * options.sizes.epsilonOf(origin) * (1 - (soup.spent?.[origin] ?? 0) / options.epsilon);
  let smallest = Infinity;
  for (const origin of welded.origins) smallest = Math.min(smallest, (radii[origin] = radiusOf(origin)));
  const radiiOf = (faces: Faces): Float32Array =>
    new Float32Array(faces.origins.length).map((_, t) => radii[faces.origins[t]]);
  const replacement = stitch(welded, rings, STITCH_SHARE * smallest);
  if (!replacement) return { faces: welded, rings, radii: radiiOf(welded) };

  welded.origins.forEach((origin, t) => {
    const moves = welded.triangles.subarray(3 * t, 3 * t + 3);
    radii[origin] -= Math.sqrt(
      moves.reduce((most, v) => Math.max(most, squaredDistance(positions, v, replacement[v])), 0),
    );
  });
  const faces = mergeRepeats({ ...welded, triangles: welded.triangles.map((v) => replacement[v]) }, soup.operands);
  const unstitched = new TriangleTree(positions, welded.triangles);
  return { faces, rings: edgeRings(faces.triangles, positions.length / 3), radii: radiiOf(faces), unstitched };
}
