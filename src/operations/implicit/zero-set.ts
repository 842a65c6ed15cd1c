// Finds points on the zero set of a function of which nothing is known but its values.
import { dot, normalise } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';

/** Negative inside the shape and positive outside it. It need not be a distance. */
export type SignedFunction = (x: number, y: number, z: number) => number;

/** A point of the zero set, with the unit normal there. */
export interface Foot {
  point: Float64Array;
  normal: Float64Array;
}

/** Derivatives are taken over this share of a cell, and roots are found to a hundredth of that. */
const STEP_SHARE = 1e-5;
const NEWTON_STEPS = 8;
const ROOT_STEPS = 60;
/** The search for a crease keeps this share of each foot's distance from it in a step. */
const CLOSING_SHARE = 0.2;
const CLOSING_STEPS = 10;

export const distance = (p: Float64Array, q: Float64Array): number =>
  Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);

export const between = (p: Float64Array, q: Float64Array, share: number): Float64Array =>
  p.map((x, k) => x + share * (q[k] - x));

/** In all its searches, `locks` has a bit for each axis along which a point may not move, as on a side of the box. */
export class ZeroSet {
  private readonly step: number;
  private readonly precision: number;
  private readonly sampled: Float64Array;

  /** `box` holds the lowest x, y, z and then the highest. */
  constructor(
    private readonly field: SignedFunction,
    readonly box: Float64Array,
    cell: number,
  ) {
    this.step = Math.max(STEP_SHARE * cell, 1e4 * Number.EPSILON * Math.max(...box.map(Math.abs)));
    this.precision = this.step / 100;
    // Sampled just within its sides, a shape that ends flush with the box is cut by it, whatever the rounding.
    this.sampled = box.map((bound, k) => (k < 3 ? bound + this.precision : bound - this.precision));
  }

  /** The function is never asked about a point outside the box. */
  valueAt(x: number, y: number, z: number): number {
    const value = this.field(this.clamp(x, 0), this.clamp(y, 1), this.clamp(z, 2));
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    throw new TetsmithError('bad-input', `the function gives ${String(value)} at (${x}, ${y}, ${z}), not a number`);
  }

  /** The share of the way from p to q at which the sign changes: false position, with every third step a bisection. */
  root(p: Float64Array, q: Float64Array): number {
    const valueAt = (t: number): number =>
      this.valueAt(p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1]), p[2] + t * (q[2] - p[2]));
    const precision = this.precision / distance(p, q);
    let [low, high, atLow, atHigh] = [0, 1, valueAt(0), valueAt(1)];
    for (let step = 1; step <= ROOT_STEPS && high - low > 2.5 * precision; step++) {
      const share = atLow / (atLow - atHigh);
      const guess = low + (high - low) * (step % 3 > 0 && share >= 0 ? share : 0.5);
      const t = Math.min(Math.max(guess, low + precision), high - precision);
      const value = valueAt(t);
      if (value < 0 === atLow < 0) [low, atLow] = [t, value];
      else [high, atHigh] = [t, value];
    }
    return (low + high) / 2;
  }

  /** The foot that Newton's method reaches from a point, if it settles within `reach`. */
  project(start: Float64Array, reach: number, locks: number): Foot | undefined {
    const point = start.slice();
    const normal = new Float64Array(3);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const value = this.valueAt(point[0], point[1], point[2]);
      for (let k = 0; k < 3; k++) normal[k] = locks & (1 << k) ? 0 : this.slope(point, k, value);
      const height = value / normalise(normal);
      for (let k = 0; k < 3; k++) point[k] -= height * normal[k];
      if (!(distance(point, start) <= reach && this.holds(point))) return undefined;
      if (Math.abs(height) < 10 * this.precision) return { point, normal };
    }
    return undefined;
  }

  /**
   * The point near `anchor` at which the smooth pieces under two or three feet meet: where their tangent planes do, as
   * the feet close in on it. There is none if the normals come to agree, with a cosine above `cosine`, on the way.
   */
  meet(feet: Foot[], anchor: Float64Array, search: CreaseSearch, locks: number): Float64Array | undefined {
    for (let step = 0; step < CLOSING_STEPS; step++) {
      if (feet.some((foot, i) => dot(foot.normal, feet[(i + 1) % feet.length].normal) > search.cosine)) break;
      const point = onPlanes(feet, anchor);
      if (!(distance(point, anchor) <= search.reach)) break;
      const isNear = (foot: Foot): boolean => distance(foot.point, point) <= search.tolerance;
      if (feet.every(isNear)) return this.holds(point) ? point : undefined;
      const closer = feet.map((foot) =>
        isNear(foot) ? foot : this.project(between(point, foot.point, CLOSING_SHARE), search.reach, locks),
      );
      if (!closer.every((foot) => foot !== undefined)) break;
      feet = closer;
    }
    return undefined;
  }

  private slope(point: Float64Array, axis: number, value: number): number {
    const step = point[axis] + this.step < this.sampled[3 + axis] ? this.step : -this.step;
    const along = (k: number): number => (k === axis ? point[k] + step : point[k]);
    return (this.valueAt(along(0), along(1), along(2)) - value) / step;
  }

  private holds(point: Float64Array): boolean {
    return point.every((x, k) => x >= this.box[k] && x <= this.box[3 + k]);
  }

  private clamp(x: number, axis: number): number {
    return Math.min(Math.max(x, this.sampled[axis]), this.sampled[3 + axis]);
  }
}

export interface CreaseSearch {
  /** Normals whose cosine is below this have a crease between them. */
  cosine: number;
  /** How far from its anchor the crease may lie, and how near the feet must come to it. */
  reach: number;
  tolerance: number;
}

/** The point nearest `anchor` on the tangent planes. Each move is at right angles to the normals that came before. */
function onPlanes(feet: Foot[], anchor: Float64Array): Float64Array {
  const point = anchor.slice();
  const directions: Float64Array[] = [];
  for (const foot of feet) {
    let direction = foot.normal.slice();
    for (const earlier of directions) direction = direction.map((x, k) => x - dot(foot.normal, earlier) * earlier[k]);
    const length = normalise(direction);
    const gap = foot.point.reduce((sum, x, k) => sum + (x - point[k]) * foot.normal[k], 0);
    for (let k = 0; k < 3; k++) point[k] += (gap / length) * direction[k];
    directions.push(direction);
  }
  return point;
}
