// Tells thin features that were meant from the slivers that a faulty surface has by accident: they must have some extent.
import type { Reference } from '../../../envelope/reference.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { triangleArea } from '../../../kernel/vectors.js';

/** In epsilons: a plate narrower than one epsilon must be so long and so wide, and such a rod so long. */
const LEAST_EXTENT = 8;
/** Or it must make up this share of its shell, as a pore or a flake does. */
const SHELL_SHARE = 0.25;
/** In epsilons. A thinner rod that is only a small part of its shell is a fold. */
const THINNEST_ROD = 0.02;

/** A piece of surface with the width of what lies beside it. */
export interface Measured {
  triangle: number;
  /** The triangle on the far side. */
  opposite: number;
  area: number;
  width: number;
  isSolid: boolean;
  isRod: boolean;
}

/**
 * Those of the pieces that are part of something with enough extent. Each connected feature is taken from its narrowest
 * piece up, so the thin end of a wedge goes too. In a sound input a short rod counts, since it may be a through hole.
 */
export function withExtent<Piece extends Measured>(
  pieces: Piece[],
  { across, tree }: Reference,
  shellOf: Int32Array,
  epsilon: number,
  isSound: () => boolean,
): Piece[] {
  const narrow = pieces.filter(({ width }) => width < epsilon).sort((a, b) => a.width - b.width);
  if (narrow.length === 0) return pieces;
  const nodeOf = (t: number, isSolid: boolean): number => 2 * t + +isSolid;
  const features = new DisjointSets(2 * tree.count);
  const isListed = new Uint8Array(2 * tree.count);
  for (const { triangle, opposite, isSolid } of narrow) {
    isListed[nodeOf(triangle, isSolid)] = isListed[nodeOf(opposite, isSolid)] = 1;
    features.join(nodeOf(triangle, isSolid), nodeOf(opposite, isSolid));
  }
  for (const { triangle, isSolid } of narrow)
    for (const next of across.subarray(3 * triangle, 3 * triangle + 3))
      if (next >= 0 && isListed[nodeOf(next, isSolid)]) features.join(nodeOf(triangle, isSolid), nodeOf(next, isSolid));

  const shellAreas = new Float64Array(tree.count);
  shellOf.forEach((shell, t) => (shellAreas[shell] += triangleArea(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2)));
  const extent = LEAST_EXTENT * epsilon;
  const shares = new Float32Array(2 * tree.count);
  const narrowest = new Float32Array(2 * tree.count).fill(Infinity);
  for (const { triangle, area, width, isSolid, isRod } of narrow) {
    const feature = features.find(nodeOf(triangle, isSolid));
    if (shares[feature] >= 1) continue;
    const asRod = isRod && width > THINNEST_ROD * epsilon ? Math.PI * width * (isSound() ? width : extent) : Infinity;
    shares[feature] += area / Math.min(2 * extent * extent, asRod, SHELL_SHARE * shellAreas[shellOf[triangle]]);
    if (shares[feature] >= 1) narrowest[feature] = width / 2;
  }
  return pieces.filter(
    ({ triangle, width, isSolid }) => width >= Math.min(epsilon, narrowest[features.find(nodeOf(triangle, isSolid))]),
  );
}
