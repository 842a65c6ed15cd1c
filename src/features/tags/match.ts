// Which facets lie in a plane, in a box, or face some way. Each answer has 1 for those that do.
import { DisjointSets } from '../../../kernel/arrays.js';
import { mateOf, triangleOf } from '../../../kernel/edge-rings.js';
import type { Facets } from './facets.js';

/** A facet of a plane that is flat only to within epsilon may be tilted until its normal has this cosine. */
const LEAST_COSINE = 0.9;

/** The lowest and the highest coordinate of some facets. */
export function extentOf(facets: Facets, axis: number, among?: Uint8Array): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (let t = 0; t < facets.count; t++) {
    if (among && !among[t]) continue;
    const levels = facets.levelsOf(t, axis);
    [min, max] = [Math.min(min, ...levels), Math.max(max, ...levels)];
  }
  return { min, max };
}

/** The coordinate of a facet that is square to an axis. */
export function levelOf(facets: Facets, t: number, axis: number): number | undefined {
  const levels = facets.levelsOf(t, axis);
  const isFlat = Math.max(...levels) - Math.min(...levels) <= facets.slack;
  return isFlat && Math.abs(facets.normals[3 * t + axis]) > LEAST_COSINE ? facets.centreOf(t, axis) : undefined;
}

/** 1 for the facets that are square to an axis. Two such that share an edge are in one plane. */
export function planesSquareTo(facets: Facets, axis: number): Uint8Array {
  return withSlivers(
    facets,
    facets.where((t) => levelOf(facets, t, axis) !== undefined),
  );
}

/** Where the plane near a target really is. Of several the nearer wins, unless the other is much the larger. */
function snapLevel(facets: Facets, axis: number, target: number, among?: Uint8Array): number {
  const scores = new Map<number, number>();
  let [best, highest] = [target, 0];
  for (let t = 0; t < facets.count; t++) {
    const level = among && !among[t] ? undefined : levelOf(facets, t, axis);
    if (level === undefined || Math.abs(level - target) > facets.tolerances.epsilon) continue;
    const step = Math.round((level - target) / facets.slack);
    scores.set(step, (scores.get(step) ?? 0) + facets.areas[t] / (1 + Math.abs(step)));
    if (scores.get(step)! > highest) [best, highest] = [level, scores.get(step)!];
  }
  return best;
}

/**
 * The facets in the plane that lies within epsilon of a target, going by those marked in `among`. A piece that is flat
 * only to within epsilon counts too, if it faces the same way and nothing but creases and that plane surrounds it. So a
 * rough face is taken whole, and the start of a fillet, the top of a ball and the far side of a thin wall are not.
 */
export function inPlane(facets: Facets, axis: number, target: number, among?: Uint8Array): Uint8Array {
  const { rings, normals, tolerances } = facets;
  const level = snapLevel(facets, axis, target, among);
  const offsetOf = (t: number): number => Math.max(...facets.levelsOf(t, axis).map((x) => Math.abs(x - level)));
  const isExact = facets.where((t) => offsetOf(t) <= facets.slack && levelOf(facets, t, axis) !== undefined);
  const senses = new Set<number>();
  isExact.forEach((is, t) => is && (!among || among[t]) && senses.add(Math.sign(normals[3 * t + axis])));
  const isRough = facets.where((t) => {
    const cosine = normals[3 * t + axis];
    const facesRight = Math.abs(cosine) > LEAST_COSINE && (senses.size === 0 || senses.has(Math.sign(cosine)));
    return !isExact[t] && facesRight && offsetOf(t) <= tolerances.epsilon;
  });

  // The last set stands for all that is out of the plane.
  const pieces = new DisjointSets(facets.count + 1);
  for (let side = 0; side < rings.length; side++) {
    const [t, other] = [triangleOf(side), triangleOf(mateOf(rings, side))];
    if (!isRough[t] || mateOf(rings, side) < 0 || isExact[other] || facets.isSliver[other]) continue;
    if (isRough[other]) pieces.join(t, other);
    else if (facets.turnAt(side) <= tolerances.featureAngle) pieces.join(t, facets.count);
  }
  const isIn = facets.where((t) => isExact[t] || (isRough[t] && pieces.find(t) !== pieces.find(facets.count)));
  return withSlivers(facets, isIn);
}

/** The facets whose centres are in a box, or on it. */
export function inBox(facets: Facets, box: number[]): Uint8Array {
  const isWithin = (x: number, k: number): boolean => x >= box[k] - facets.slack && x <= box[3 + k] + facets.slack;
  return facets.where((t) => [0, 1, 2].every((k) => isWithin(facets.centreOf(t, k), k)));
}

export function facingToward(facets: Facets, direction: number[], cosine: number): Uint8Array {
  // A side of a box is at exactly 90 degrees to an axis, and rounding must not decide which of its facets are taken.
  return withSlivers(
    facets,
    facets.where((t) => facets.facing(t, direction) >= cosine - 1e-6),
  );
}

/** A sliver has no direction of its own, and goes with the facet along its longest side. */
function withSlivers(facets: Facets, marks: Uint8Array): Uint8Array {
  for (let t = facets.isSliver.indexOf(1); t >= 0; t = facets.isSliver.indexOf(1, t + 1)) {
    const mate = mateOf(facets.rings, facets.longestSide(t));
    if (mate >= 0) marks[t] = marks[triangleOf(mate)];
  }
  return marks;
}
