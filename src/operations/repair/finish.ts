// From the boundary of a valid mesh to a surface with few triangles that is still sound when its numbers are rounded.
import { DisjointSets, indicesWhere } from '../../../kernel/arrays.js';
import { edgeRings, triangleOf } from '../../../kernel/edge-rings.js';
import { triangleArea, triangleWidth } from '../../../kernel/vectors.js';
import { type Piece, cornersOf, select } from '../../features/compose/pieces.js';
import type { Departure } from './audit.js';
import { Coarsener, FROZEN } from './coarsener.js';
import { pieceOf } from './editable.js';
import { startAtWidest } from './slivers.js';
import type { Job } from './job.js';
import { HOLE_PATCH } from './origins.js';
import { type Provenance, departureBy, findSpecks, without } from './specks.js';
import { Untangler } from './untangler.js';
import { findFaults } from './verify.js';
import { findPinches } from '../../measure/topology.js';

const MOST_TRIES = 5;

export interface Finished {
  surface: Piece;
  /** The patches of holes, by their number and their area. */
  holes: { count: number; area: number };
  /** How many leftovers of cutting were dropped. */
  specks: number;
  departure: Departure;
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
  whole: Piece,
  provenance: Provenance,
  tolerance: number,
  { kindOf, hasKinds, leeway, epsilon }: Job,
): Generator<void, Finished | Trouble> {
  const locks = new Uint8Array(whole.positions.length / 3);
  const pinches = findPinches(whole.triangles, locks.length);
  if (pinches.length > 0) return { vertices: pinches };
  const specks = findSpecks(whole, edgeRings(whole.triangles, locks.length), provenance, epsilon);
  const boundary = without(whole, specks);
  let first: number[] | undefined;
  for (let tries = 1; ; tries++) {
    const coarsener = new Coarsener(boundary, tolerance, locks);
    yield* coarsener.coarsen((origin) => (origin < 0 ? origin : kindOf(origin)));
    const holes = measureHoles(pieceOf(coarsener.mesh), tolerance);
    if (!hasKinds && boundary.origins.some((origin) => origin < 0)) yield* coarsener.coarsen(() => 0);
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
      const origins = surface.origins.map((origin) => Math.max(origin, HOLE_PATCH));
      return {
        surface: select({ ...surface, origins }, () => true),
        holes,
        specks: specks.length,
        departure: departureBy(specks),
      };
    }
    const vertices = verticesOf(surface, faults);
    first ??= vertices;
    // Holding vertices can bring back degenerate triangles that were better gone.
    if (vertices.length > 2 * first.length) return { vertices: first };
    if (tries === MOST_TRIES || !tighten(locks, vertices, coarsener)) return { vertices };
  }
}

function verticesOf({ triangles }: Piece, chosen: number[]): number[] {
  return [...new Set(cornersOf(triangles, chosen))];
}

/** Takes a degree of freedom from the vertices that went into some `heirs`. Returns whether any had one left. */
function tighten(locks: Uint8Array, heirs: number[], coarsener: Coarsener): boolean {
  const wanted = new Uint8Array(locks.length);
  for (const heir of heirs) wanted[heir] = Math.min(locks[heir] + 1, FROZEN);
  const before = locks.slice();
  locks.forEach((lock, vertex) => (locks[vertex] = Math.max(lock, wanted[coarsener.heirOf(vertex)])));
  return locks.some((lock, vertex) => lock !== before[vertex]);
}

/** A patch smaller than `tolerance` squared closes a crack of no width, and not a hole. */
export function measureHoles({ positions, triangles: c, origins }: Piece, tolerance: number): Finished['holes'] {
  const faces = indicesWhere(origins.length, (t) => origins[t] < 0);
  const patches = new DisjointSets(faces.length);
  edgeRings(cornersOf(c, faces), positions.length / 3).forEach((mate, side) =>
    patches.join(triangleOf(side), triangleOf(mate)),
  );
  const areas = new Float64Array(faces.length);
  faces.forEach((t, i) => (areas[patches.find(i)] += triangleArea(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2])));
  const holes = areas.filter((area) => area > tolerance * tolerance);
  return { count: holes.length, area: holes.reduce((sum, area) => sum + area, 0) };
}
