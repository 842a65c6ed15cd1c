// From the boundary of a valid mesh to a surface with few triangles that is still sound when its numbers are rounded.
import { DisjointSets } from '../../kernel/arrays.js';
import { edgeRings, triangleOf } from '../../kernel/edge-rings.js';
import { triangleArea } from '../../kernel/vectors.js';
import { type Piece, select } from '../compose/pieces.js';
import { Coarsener, FROZEN, LID } from './coarsener.js';
import type { Precision } from './precision.js';
import { findFaults } from './verify.js';

const MOST_TRIES = 8;

export interface Finished {
  surface: Piece;
  /** The lids, by their number and their area. */
  holes: { count: number; area: number };
}

/**
 * Coarsens, rounds and verifies. Where that leaves a fault, it starts again with less freedom for the vertices that
 * went into the faulty triangles. Gives nothing if the boundary as it stands does not survive rounding.
 */
export function* finish(
  boundary: Piece,
  tags: ArrayLike<number> | undefined,
  precision: Precision,
  tolerance: number,
): Generator<void, Finished | undefined> {
  const locks = new Uint8Array(boundary.positions.length / 3);
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const coarsener = new Coarsener(boundary, tolerance, locks);
    yield* coarsener.coarsen((origin) => (origin === LID ? LID : (tags?.[origin] ?? 0)));
    const holes = measureLids(coarsener.result());
    if (holes.count > 0 && !tags) yield* coarsener.coarsen(() => 0);
    const coarse = coarsener.result();
    const surface = { ...coarse, positions: precision.round(coarse.positions) };
    const faults = findFaults(surface);
    if (faults.length === 0) return { surface: select(surface, () => true), holes };
    if (!tighten(locks, coarse, faults, coarsener.successors)) break;
  }
  return undefined;
}

/** Returns whether any lock could still be tightened. */
function tighten(locks: Uint8Array, { triangles, origins }: Piece, faults: number[], successors: Int32Array): boolean {
  const wanted = new Uint8Array(locks.length);
  for (const t of faults)
    for (const vertex of triangles.subarray(3 * t, 3 * t + 3))
      wanted[vertex] = Math.max(wanted[vertex], origins[t] === LID ? locks[vertex] + 1 : FROZEN);
  const before = locks.slice();
  for (let vertex = 0; vertex < locks.length; vertex++) {
    let heir = vertex;
    while (successors[heir] !== heir) heir = successors[heir];
    locks[vertex] = Math.max(locks[vertex], Math.min(wanted[heir], FROZEN));
  }
  return locks.some((lock, vertex) => lock !== before[vertex]);
}

function measureLids({ positions, triangles: c, origins }: Piece): Finished['holes'] {
  const holes = { count: 0, area: 0 };
  if (!origins.includes(LID)) return holes;
  const lids = new DisjointSets(origins.length);
  edgeRings(c, positions.length / 3).forEach((mate, side) => {
    if (origins[triangleOf(side)] === LID && origins[triangleOf(mate)] === LID)
      lids.join(triangleOf(side), triangleOf(mate));
  });
  origins.forEach((origin, t) => {
    if (origin !== LID) return;
    holes.count += Number(lids.find(t) === t);
    holes.area += triangleArea(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2]);
  });
  return holes;
}
