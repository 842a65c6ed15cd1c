// From the boundary of a valid mesh to a surface with few triangles that is still sound when its numbers are rounded.
import { DisjointSets } from '../../../kernel/arrays.js';
import { edgeRings, triangleOf } from '../../../kernel/edge-rings.js';
import { triangleArea, triangleWidth } from '../../../kernel/vectors.js';
import { type Piece, cornersOf, indicesWhere, select } from '../../features/compose/pieces.js';
import { Coarsener, FROZEN, LID } from './coarsener.js';
import { pieceOf } from './editable.js';
import { startAtWidest } from './slivers.js';
import { type Leeway, Untangler } from './untangler.js';
import { findFaults, findPinches } from './verify.js';

const MOST_TRIES = 5;

export interface Finished {
  surface: Piece;
  /** The lids, by their number and their area. */
  holes: { count: number; area: number };
}

/** The vertices of a boundary at which it has to be mended. */
export interface Trouble {
  vertices: number[];
}

/**
 * Coarsens, rounds, untangles and verifies. Where that leaves a fault, it starts again with less freedom for the
 * vertices that went into the faulty triangles.
 */
export function* finish(
  boundary: Piece,
  tags: ArrayLike<number> | undefined,
  tolerance: number,
  leeway: Leeway,
): Generator<void, Finished | Trouble> {
  const locks = new Uint8Array(boundary.positions.length / 3);
  const pinches = findPinches(boundary.triangles, locks.length);
  if (pinches.length > 0) return { vertices: pinches };
  let first: number[] | undefined;
  for (let tries = 1; ; tries++) {
    const coarsener = new Coarsener(boundary, tolerance, locks);
    yield* coarsener.coarsen((origin) => (origin === LID ? LID : (tags?.[origin] ?? 0)));
    const holes = measureLids(pieceOf(coarsener.mesh), tolerance);
    if (!tags && boundary.origins.includes(LID)) yield* coarsener.coarsen(() => 0);
    let surface = pieceOf(coarsener.mesh);
    surface.positions = leeway.precision.round(surface.positions);
    let faults = findFaults(surface);
    const { positions: p, triangles: c } = surface;
    const thin = indicesWhere(
      c.length / 3,
      (t) => triangleWidth(p, c[3 * t], c[3 * t + 1], c[3 * t + 2]) < leeway.leastHeight,
    );
    if (faults.length + thin.length > 0) {
      surface = yield* new Untangler(surface, leeway).untangle(verticesOf(surface, [...faults, ...thin]));
      faults = findFaults(surface);
    }
    if (faults.length === 0) {
      startAtWidest(surface.positions, surface.triangles);
      return { surface: select(surface, () => true), holes };
    }
    const vertices = verticesOf(surface, faults);
    first ??= vertices;
    // Holding vertices can bring back debris that was better gone.
    if (vertices.length > 2 * first.length) return { vertices: first };
    if (leeway.onlyFolds || tries === MOST_TRIES || !tighten(locks, vertices, coarsener.successors))
      return { vertices };
  }
}

function verticesOf({ triangles }: Piece, chosen: number[]): number[] {
  return [...new Set(cornersOf(triangles, chosen))];
}

/** Takes a degree of freedom from the vertices that went into some `heirs`. Returns whether any had one left. */
function tighten(locks: Uint8Array, heirs: number[], successors: Int32Array): boolean {
  const wanted = new Uint8Array(locks.length);
  for (const heir of heirs) wanted[heir] = Math.min(locks[heir] + 1, FROZEN);
  const before = locks.slice();
  for (let vertex = 0; vertex < locks.length; vertex++) {
    let heir = vertex;
    while (successors[heir] !== heir) heir = successors[heir];
    locks[vertex] = Math.max(locks[vertex], wanted[heir]);
  }
  return locks.some((lock, vertex) => lock !== before[vertex]);
}

/** A lid smaller than `tolerance` squared closes a crack of no width, and not a hole. */
function measureLids({ positions, triangles: c, origins }: Piece, tolerance: number): Finished['holes'] {
  const faces = indicesWhere(origins.length, (t) => origins[t] === LID);
  const lids = new DisjointSets(faces.length);
  edgeRings(cornersOf(c, faces), positions.length / 3).forEach((mate, side) =>
    lids.join(triangleOf(side), triangleOf(mate)),
  );
  const areas = new Float64Array(faces.length);
  faces.forEach((t, i) => (areas[lids.find(i)] += triangleArea(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2])));
  const holes = areas.filter((area) => area > tolerance * tolerance);
  return { count: holes.length, area: holes.reduce((sum, area) => sum + area, 0) };
}
