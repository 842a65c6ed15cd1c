// Local repair: closed surfaces are cut where they meet, exactly, and every triangle that meets none stays as it is.
import { DisjointSets, joined, indicesWhere } from '../../../../kernel/arrays.js';
import { edgeRings, mateOf, triangleOf } from '../../../../kernel/edge-rings.js';
import { IndexTable } from '../../../../kernel/index-table.js';
import { collinear } from '../../../../kernel/predicates.js';
import type { Formula } from '../../../features/compose/formula.js';
import { type Piece, cornersOf } from '../../../features/compose/pieces.js';
import { weld } from '../../../mesh/weld.js';
import type { Run } from '../../../parallel/run.js';
import { type Finished, measureHoles } from '../finish.js';
import type { Job } from '../job.js';
import { HOLE_PATCH } from '../origins.js';
import { startAtWidest } from '../slivers.js';
import { departureBy, pieceAreas } from '../specks.js';
import type { Weighted } from '../tidy.js';
import { findFaults } from '../verify.js';
import { polish } from './polish.js';
import { MAY_GRAZE, MAY_MEET, resolve } from './resolve.js';
import { haveSameCorners } from '../../../measure/intersections.js';

const MOST_RESTORATIONS = 3;

/** A closed surface that is an operand, or a share of one. */
export interface Body extends Weighted {
  operand: number;
  /** Where it is known which triangles meet others: that, for each. */
  isCrossed?: (triangle: number) => boolean;
}

/** The verified boundary of the solid that a formula makes of some bodies; undefined if it is empty or out of reach. */
export async function mend(bodies: Body[], formula: Formula, job: Job, run: Run): Promise<Finished | undefined> {
  const { leeway, tolerance, epsilon } = job;
  const start = assemble(bodies, job);
  const { positions, triangles, origins, operands, weights, doubts } = start;
  const rule = {
    formula,
    operandOf: (t: number): number => operands[t],
    weightOf: (t: number): number => weights[t],
    isInside: (winding: number): boolean => winding !== 0,
  };
  const [pieces, numbers] = [manifoldPieces(start), new IndexTable()];
  const shells = operands.map((operand, t) => numbers.claim(operand, pieces.find(t), 0, t));
  const tangle = { positions, triangles, doubts, shells, rule };
  const boundary = await run.required('cut', 0.7, resolve(tangle, leeway.precision, tolerance));
  if (!boundary?.origins.length) return undefined;

  const areas = pieceAreas(start);
  const kinds = new IndexTable();
  const isHolePatch = (t: number): boolean => origins[t] === HOLE_PATCH;
  const isIntact = (surface: Piece, t: number): boolean =>
    haveSameCorners(surface.triangles, t, triangles, surface.origins[t]);
  const polishing = polish(boundary, {
    epsilon,
    tolerance,
    leeway,
    fixedCount: positions.length / 3,
    isIntact: (surface, t) => !isHolePatch(surface.origins[t]) && isIntact(surface, t),
    isHolePatch,
    isBoolean: job.isBoolean,
    pieceArea: (t) => areas[t],
    kindOf: (t) => kinds.claim(isHolePatch(t) ? 0 : 1 + job.fineKindOf(origins[t]), 0, 0, t),
  });
  const polished = await run.required('polish', 0.9, polishing);
  if (!polished) return undefined;
  return run.finish('polish', 0.9, () => {
    const surface = job.keepsDoubles ? restoreDoubles(polished.surface, positions, start.exact) : polished.surface;
    startAtWidest(surface.positions, surface.triangles, (t) => isIntact(surface, t));
    const result = { ...weld(surface.positions, surface.triangles), origins: surface.origins.map((t) => origins[t]) };
    return {
      surface: result,
      holes: measureHoles(result, tolerance),
      specks: polished.specks.length,
      departure: departureBy(polished.specks),
    };
  });
}

/** The triangles, joined over the edges that have just two. */
function manifoldPieces({ positions, triangles, origins }: Piece): DisjointSets {
  const pieces = new DisjointSets(origins.length);
  const rings = edgeRings(triangles, positions.length / 3);
  rings.forEach((mate, side) => mateOf(rings, side) >= 0 && pieces.join(triangleOf(side), triangleOf(mate)));
  return pieces;
}

interface Assembled extends Weighted {
  operands: Int32Array;
  doubts: Uint8Array;
  /** The points before they were rounded. */
  exact: Float64Array;
}

/** The bodies as one surface on rounded, welded points. */
function assemble(bodies: Body[], { roundGiven }: Job): Assembled {
  let first = 0;
  const corners = joined(
    Int32Array,
    bodies.map(({ positions, triangles }) => {
      const shifted = triangles.map((vertex) => vertex + first);
      first += positions.length / 3;
      return shifted;
    }),
  );
  const given = joined(
    Float64Array,
    bodies.map(({ positions }) => positions),
  );
  const rounded = roundGiven(given);
  const { positions, triangles: c } = weld(rounded, corners);
  const exact = new Float64Array(positions.length);
  const hasMoved = new Uint8Array(positions.length / 3);
  corners.forEach((vertex, corner) => {
    for (let k = 0; k < 3; k++) {
      exact[3 * c[corner] + k] = given[3 * vertex + k];
      if (given[3 * vertex + k] !== rounded[3 * vertex + k]) hasMoved[c[corner]] = 1;
    }
  });
  const each = (value: (body: Body, t: number) => number): Int32Array =>
    joined(
      Int32Array,
      bodies.map((body) => body.origins.map((_, t) => value(body, t))),
    );
  const doubts = Uint8Array.from(
    each(({ isCrossed }, t) => (!isCrossed ? MAY_MEET : isCrossed(t) ? MAY_MEET | MAY_GRAZE : 0)),
    (doubt, t) => {
      const [a, b, d] = [c[3 * t], c[3 * t + 1], c[3 * t + 2]];
      if (collinear(positions, a, b, d)) return MAY_MEET | MAY_GRAZE;
      return hasMoved[a] || hasMoved[b] || hasMoved[d] ? doubt | MAY_MEET : doubt;
    },
  );
  return {
    positions,
    triangles: c,
    origins: each(({ origins }, t) => origins[t]),
    weights: each(({ weights }, t) => weights[t]),
    operands: each(({ operand }) => operand),
    doubts,
    exact,
  };
}

/** Gives the vertices that have not moved their 64 bits back, where the surface is sound with those too. */
function restoreDoubles(surface: Piece, rounded: Float64Array, exact: Float64Array): Piece {
  if (exact.every((x, i) => x === rounded[i])) return surface;
  const positions = surface.positions.slice();
  const isUnmoved = (vertex: number): boolean =>
    [0, 1, 2].every((k) => positions[3 * vertex + k] === rounded[3 * vertex + k]);
  const take = (source: Float64Array, vertices: Int32Array): void => {
    for (const vertex of vertices) positions.set(source.subarray(3 * vertex, 3 * vertex + 3), 3 * vertex);
  };
  take(exact, indicesWhere(rounded.length / 3, isUnmoved));
  for (let tries = 0; tries < MOST_RESTORATIONS; tries++) {
    const faults = findFaults({ ...surface, positions });
    if (faults.length === 0) return { ...surface, positions };
    take(surface.positions, cornersOf(surface.triangles, faults));
  }
  return surface;
}
