// Decides which pieces of an operand are cut as they are, and which are rebuilt first.
import { normalise, triangleCentre, triangleNormal } from '../../../../kernel/vectors.js';
import { cornersOf } from '../../../features/compose/pieces.js';
import type { Examination } from '../examine.js';
import { HOLE_PATCH } from '../origins.js';
import type { Weighted } from '../tidy.js';
import { findPinches } from '../../../measure/topology.js';
import { type Closure, connectedVertices, only, windingOf } from './close.js';
import { haveSameCorners } from '../../../measure/intersections.js';

const SAMPLES = 32;
/** Samples stand this far off their triangle, at the working scale. */
const STANDOFF = 1e-7;
/** Below this winding number, a place is outside. */
const CLEARLY_OUTSIDE = 0.3;

/** The closure in which only the shells without any defect count as closed. */
export function soundShellsOf({ tidied, isCrossed }: Examination): Closure {
  const { positions, triangles, origins, weights } = tidied;
  const pieces = connectedVertices(tidied);
  const faulty = new Set(findPinches(triangles, positions.length / 3).map((vertex) => pieces.find(vertex)));
  origins.forEach((origin, t) => (isCrossed[origin] || weights[t] === 0) && faulty.add(pieces.find(triangles[3 * t])));
  const isSound = (t: number): boolean => !faulty.has(pieces.find(triangles[3 * t]));
  return { closed: only(tidied, isSound), open: only(tidied, (t) => !isSound(t)) };
}

/** Which triangles of a closed surface may meet others: those that did when it was examined, and the new ones. */
export function crossedIn(
  { triangles, origins }: Weighted,
  { tidied, isCrossed }: Examination,
): (t: number) => boolean {
  const places = new Int32Array(isCrossed.length);
  tidied.origins.forEach((origin, t) => (places[origin] = t));
  return (t) =>
    origins[t] === HOLE_PATCH ||
    isCrossed[origins[t]] === 1 ||
    !haveSameCorners(triangles, t, tidied.triangles, places[origins[t]]);
}

/**
 * The open pieces that are worth rebuilding, which those buried in the closed ones are not. Returns undefined if one
 * bounds a cavity in them, since it would be taken for a solid if it were rebuilt alone.
 */
export function exposedPieces({ closed, open }: Closure): Weighted | undefined {
  if (closed.origins.length === 0 || open.origins.length === 0) return open;
  const { positions, triangles: c } = open;
  const [ofClosed, ofOpen] = [closed, open].map(windingOf);
  const pieces = connectedVertices(open);
  const members = new Map<number, number[]>();
  for (let t = 0; 3 * t < c.length; t++)
    if (!members.get(pieces.find(c[3 * t]))?.push(t)) members.set(pieces.find(c[3 * t]), [t]);
  const [point, normal] = [new Float64Array(3), new Float64Array(3)];
  const buried = new Set<number>();
  for (const [piece, own] of members) {
    const samples = own.filter((_, i) => i % Math.ceil(own.length / SAMPLES) === 0);
    const facingCavity = samples.filter((t) => {
      triangleCentre(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2], point);
      triangleNormal(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2], normal);
      normalise(normal);
      for (let k = 0; k < 3; k++) point[k] += STANDOFF * normal[k];
      const within = ofClosed.at(point);
      return within > 0.5 && within + ofOpen.at(point) < CLEARLY_OUTSIDE;
    });
    if (2 * facingCavity.length > samples.length) return undefined;
    const isInside = (vertex: number): boolean => ofClosed.at(positions.subarray(3 * vertex, 3 * vertex + 3)) > 0.75;
    if ([...new Set(cornersOf(c, own))].every(isInside)) buried.add(piece);
  }
  return only(open, (t) => !buried.has(pieces.find(c[3 * t])));
}
