// From a boundary that no longer crosses itself to a verified surface. Only new triangles and their vertices are edited.
import { triangleWidth } from '../../../../kernel/vectors.js';
import { type Piece, cornersOf } from '../../../features/compose/pieces.js';
import { Coarsener, FROZEN, HELD } from '../coarsener.js';
import { pieceOf } from '../editable.js';
import { type Provenance, type Speck, findSpecks, without } from '../specks.js';
import { type Leeway, Untangler } from '../untangler.js';
import { findFaults } from '../verify.js';
import { pairSides, separate } from './separate.js';
import { indicesWhere } from '../../../../kernel/arrays.js';

/** In tolerances: how far parts that touch are drawn apart, and how far one edit may move a face. */
const GAP = 5;
const FLATNESS = 0.25;
const MOST_TRIES = 3;

export interface Polishing extends Provenance {
  epsilon: number;
  tolerance: number;
  leeway: Leeway;
  /** So many vertices, the first, were there before anything was cut. */
  fixedCount: number;
  /** Borders between kinds of triangle stay where they are. */
  kindOf(origin: number): number;
}

export function* polish(
  boundary: Piece,
  job: Polishing,
): Generator<void, { surface: Piece; specks: Speck[] } | undefined> {
  let specks: Speck[] = [];
  // A speck of cavity is a shell of its own only where faces are joined through the space outside.
  for (const through of ['space', 'solid'] as const) {
    const mates = pairSides(boundary, through);
    const found = mates ? findSpecks(boundary, mates, job, job.epsilon) : [];
    boundary = without(boundary, found);
    specks = specks.concat(found);
  }
  const mates = pairSides(boundary, 'solid');
  if (!mates) return undefined;
  const { surface: manifold, pinches } = separate(boundary, mates, GAP * job.tolerance, job.leeway.precision);

  const locks = new Uint8Array(manifold.positions.length / 3).fill(HELD);
  for (const vertex of pinches) locks[vertex] = FROZEN;
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const { surface: coarse, heirOf } = yield* coarsen(manifold, locks, job);
    const { positions: p, triangles: c } = coarse;
    const isThin = (t: number): boolean =>
      !job.isIntact(coarse, t) && !(triangleWidth(p, c[3 * t], c[3 * t + 1], c[3 * t + 2]) >= job.leeway.leastHeight);
    let surface = coarse;
    let troubled = [...pinches, ...cornersOf(c, indicesWhere(c.length / 3, isThin))];
    for (let round = 0; round < 2; round++) {
      if (troubled.length > 0) surface = yield* new Untangler(surface, job.leeway).untangle([...new Set(troubled)]);
      troubled = [...cornersOf(surface.triangles, findFaults(surface))];
      if (troubled.length === 0) return { surface, specks };
    }
    const blamed = new Set(troubled);
    locks.forEach((_, vertex) => (tries > 1 || blamed.has(heirOf(vertex))) && (locks[vertex] = FROZEN));
  }
  return undefined;
}

/** Takes out the new vertices that add nothing to the shape, such as those where a cut crosses a flat face's diagonal. */
function* coarsen(
  surface: Piece,
  locks: Uint8Array,
  job: Polishing,
): Generator<void, { surface: Piece; heirOf: (vertex: number) => number }> {
  const intact = new Set(surface.origins.filter((_, t) => job.isIntact(surface, t)));
  const awake = cornersOf(
    surface.triangles,
    indicesWhere(surface.origins.length, (t) => !intact.has(surface.origins[t])),
  );
  const coarsener = new Coarsener(surface, FLATNESS * job.tolerance, locks, job.fixedCount);
  // As a kind of its own, an intact triangle cannot be flipped.
  yield* coarsener.coarsen((origin) => (intact.has(origin) ? ~origin : job.kindOf(origin)), awake);
  return { surface: pieceOf(coarsener.mesh), heirOf: (vertex) => coarsener.heirOf(vertex) };
}
