import { mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { dot, normalise, triangleArea, triangleWidth, turnCosine } from '../../../kernel/vectors.js';
import type { Settings } from '../../options/settings.js';
import type { Plan } from './plan.js';
import type { Survey } from './survey.js';

/** Rounds of averaging: enough at the least to even out an irregular triangulation, and a bound on the work. */
const LEAST_ROUNDS = 2;
const MOST_ROUNDS = 24;
/** A symmetric tensor is stored as xx, yy, zz, xy, yz, zx. */
const STRIDE = 6;

/** Asks for `count` elements around a full turn wherever the surface bends without a crease. */
export function* planCurvature(plan: Plan, survey: Survey, count: number, settings: Settings): Generator<void> {
  const { coordinates, count: triangleCount } = survey.tree;
  const areas = new Float64Array(triangleCount).map((_, t) => triangleArea(coordinates, 3 * t, 3 * t + 1, 3 * t + 2));
  const bending = measureBending(survey, areas, settings.featureAngle);
  const { across } = bending;
  let { tensors } = bending;
  let next: Float64Array = new Float64Array(tensors.length);
  const lengthFor = (t: number): number => (2 * Math.PI) / (count * largestCurvature(tensors, STRIDE * t));

  // A scan's noise bends it sharply both ways, and cancels once averaged over the element that it would ask for.
  for (let round = 0, active = 1; round < MOST_ROUNDS && active > 0; round++) {
    next.set(tensors);
    active = 0;
    for (let t = 0; t < triangleCount; t++) {
      const spread = Math.sqrt(round) * triangleWidth(coordinates, 3 * t, 3 * t + 1, 3 * t + 2);
      if (round >= LEAST_ROUNDS && spread > Math.min(lengthFor(t), plan.largest)) continue;
      average(tensors, across, areas, t, next);
      active++;
    }
    [tensors, next] = [next, tensors];
    yield;
  }
  for (let t = 0; t < triangleCount; t++) {
    const length = Math.max(lengthFor(t), settings.epsilon);
    if (length < plan.largest) plan.demands.add(coordinates, 9 * t, length, plan.grading);
  }
}

/**
 * Each triangle's curvature tensor: over its smooth edges, the signed bend times the edge's length, shared out over
 * the area on both sides. Also the triangle across each smooth side, or -1.
 */
function measureBending(
  survey: Survey,
  areas: Float64Array,
  featureAngle: number,
): { tensors: Float64Array; across: Int32Array } {
  const { positions, triangles, rings } = survey;
  const tensors = new Float64Array(STRIDE * areas.length);
  const across = new Int32Array(triangles.length).fill(-1);
  const [edge, normal, beyond] = [0, 1, 2].map(() => new Float64Array(3));
  for (let side = 0; side < triangles.length; side++) {
    const mate = mateOf(rings, side);
    if (mate < 0) continue;
    const t = triangleOf(side);
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const d = triangles[previousCorner(mate)];
    const bend = Math.acos(turnCosine(positions, a, b, triangles[previousCorner(side)], d));
    const area = areas[t] + areas[triangleOf(mate)];
    if (bend > featureAngle || area === 0) continue;
    across[side] = triangleOf(mate);
    survey.normalOf(t, normal);
    for (let k = 0; k < 3; k++) {
      edge[k] = positions[3 * b + k] - positions[3 * a + k];
      beyond[k] = positions[3 * d + k] - positions[3 * a + k];
    }
    const weight = ((dot(normal, beyond) > 0 ? -bend : bend) * normalise(edge)) / area;
    for (let k = 0; k < 3; k++) {
      tensors[STRIDE * t + k] += weight * edge[k] * edge[k];
      tensors[STRIDE * t + 3 + k] += weight * edge[k] * edge[(k + 1) % 3];
    }
  }
  return { tensors, across };
}

/** A neighbour counts by its area, but never for more than the triangle itself: a wide flat would wash out a fillet. */
function average(tensors: Float64Array, across: Int32Array, areas: Float64Array, t: number, out: Float64Array): void {
  let total = 1;
  for (let side = 3 * t; side < 3 * t + 3; side++) {
    const other = across[side];
    if (other < 0) continue;
    const weight = areas[other] < areas[t] ? areas[other] / areas[t] : 1;
    total += weight;
    for (let i = 0; i < STRIDE; i++) out[STRIDE * t + i] += weight * tensors[STRIDE * other + i];
  }
  for (let i = 0; i < STRIDE; i++) out[STRIDE * t + i] /= total;
}

/** The eigenvalue along the normal is zero, so the other two follow from their sum and the sum of their squares. */
function largestCurvature(m: Float64Array, at: number): number {
  const sum = m[at] + m[at + 1] + m[at + 2];
  let squares = 0;
  for (let k = 0; k < 3; k++) squares += m[at + k] ** 2 + 2 * m[at + 3 + k] ** 2;
  return (Math.abs(sum) + Math.sqrt(Math.max(0, 2 * squares - sum * sum))) / 2;
}
