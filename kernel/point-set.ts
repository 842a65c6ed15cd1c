import { IntList, grown } from './arrays.js';
import { expectChanges } from './fields.js';
import {
  type ExactPlane,
  type ExactPoint,
  exactPoint,
  lineMeetsPlane,
  orientAlong,
  planeThrough,
  planesMeet,
  pointAmong,
  roundPoint,
  sideOfPlane,
} from './homogeneous.js';
import { ROUNDING, orient } from './predicates.js';

/** A construction less sure than this, for coordinates of size one, is redone exactly so that its filters stay sharp. */
const LARGEST_ERROR = 1e-11;

/**
 * Input points, planes through three of them, and the points where those meet, with exact predicates on them all.
 *
 * A line is a pair of integers: two input points `(a, b)`, or two planes `(~p, ~q)`. A constructed point is where a
 * line meets a plane, so it never depends on another constructed point and its exact coordinates have a bounded size.
 * Each point also has doubles with an error bound, which decide nearly every question.
 */
export class PointSet {
  count: number;
  positions: Float64Array;
  /** A bound on the error of each coordinate; zero for an input point. */
  private errors: Float64Array;
  /** The line and the plane that define each constructed point; the plane is -1 for other points. */
  private recipes: Int32Array;
  private readonly planeCorners: IntList = new IntList();
  /** Six numbers a plane: the normal, and the sizes of the terms that each of its components was summed from. */
  private normals: Float64Array = new Float64Array(0);
  private readonly exactPoints: (ExactPoint | undefined)[];
  private readonly exactPlanes: Map<number, ExactPlane> = new Map();

  constructor(positions: Float64Array) {
    this.count = positions.length / 3;
    this.positions = positions.slice();
    this.errors = new Float64Array(this.count);
    this.exactPoints = new Array<undefined>(this.count).fill(undefined);
    this.recipes = new Int32Array(3 * this.count).fill(-1);
    expectChanges(this, 'positions', 'errors', 'recipes');
  }

  /** Whether a point's doubles are the point itself. */
  isExplicit(point: number): boolean {
    return this.errors[point] === 0;
  }

  addExplicit(x: number, y: number, z: number): number {
    const point = this.count++;
    if (point >= this.errors.length) {
      this.errors = grown(this.errors, this.count);
      this.positions = grown(this.positions, 3 * this.errors.length);
      this.recipes = grown(this.recipes, 3 * this.errors.length, -1);
    }
    this.exactPoints[point] = undefined;
    this.positions[3 * point] = x;
    this.positions[3 * point + 1] = y;
    this.positions[3 * point + 2] = z;
    return point;
  }

  /** Adds a point strictly inside the convex hull of others. No plane or line may be built on it. */
  addAmong(points: readonly number[]): number {
    const point = this.addExplicit(0, 0, 0);
    this.exactPoints[point] = pointAmong(points.map((other) => this.exact(other)));
    this.sharpen(point);
    return point;
  }

  /** Adds the mean of some points, for the `sure` predicates alone; it has no exact form until `makeExplicit`. */
  addEstimate(points: readonly number[]): number {
    const point = this.addExplicit(0, 0, 0);
    const p = this.positions;
    let error = 0;
    for (const other of points) {
      for (let k = 0; k < 3; k++) p[3 * point + k] += p[3 * other + k];
      error = Math.max(error, this.errors[other] + points.length * this.roundingError(other));
    }
    for (let k = 0; k < 3; k++) p[3 * point + k] /= points.length;
    this.errors[point] = error;
    return point;
  }

  /** Takes an estimate's doubles to be the point itself. */
  makeExplicit(point: number): void {
    this.errors[point] = 0;
  }

  /** Takes back the last point, which must not be a crossing. */
  dropLast(): void {
    this.errors[--this.count] = 0;
  }

  /** Adds the plane through three explicit points. Its positive side is the one from which they run anticlockwise. */
  addPlane(a: number, b: number, c: number): number {
    const plane = this.planeCorners.length / 3;
    this.planeCorners.push3(a, b, c);
    if (6 * plane + 6 > this.normals.length) this.normals = grown(this.normals, 6 * plane + 6);
    const { normals, positions: p } = this;
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      const left = (p[3 * b + i] - p[3 * a + i]) * (p[3 * c + j] - p[3 * a + j]);
      const right = (p[3 * b + j] - p[3 * a + j]) * (p[3 * c + i] - p[3 * a + i]);
      normals[6 * plane + k] = left - right;
      normals[6 * plane + 3 + k] = Math.abs(left) + Math.abs(right);
    }
    return plane;
  }

  /** Adds an explicit point off a plane, about `height` from one of its corners, and square to it if doubles allow. */
  addAbove(plane: number, corner: number, height: number): number {
    const { normals: n, positions: p } = this;
    const scale = height / (Math.hypot(n[6 * plane], n[6 * plane + 1], n[6 * plane + 2]) || 1);
    const point = this.addExplicit(
      p[3 * corner] + scale * n[6 * plane],
      p[3 * corner + 1] + scale * n[6 * plane + 1],
      p[3 * corner + 2] + scale * n[6 * plane + 2],
    );
    if (this.explicitSide(plane, point) === 0) this.positions[3 * point + this.steepestAxis(plane)] += height;
    return point;
  }

  planeCorner(plane: number, i: number): number {
    return this.planeCorners.items[3 * plane + i];
  }

  /** An axis that the plane is not parallel to, and as far from parallel as doubles can tell. */
  steepestAxis(plane: number): number {
    let axis = 0;
    for (let k = 1; k < 3; k++)
      if (Math.abs(this.normals[6 * plane + k]) > Math.abs(this.normals[6 * plane + axis])) axis = k;
    if (Math.abs(this.normals[6 * plane + axis]) > 8 * ROUNDING * this.normals[6 * plane + 3 + axis]) return axis;
    return this.exactPlane(plane).findIndex((component) => component !== 0n);
  }

  /** Adds the point where the line (first, second) meets a plane, which must not be parallel to it. */
  addCrossing(first: number, second: number, plane: number): number {
    const point = this.addExplicit(0, 0, 0);
    this.recipes[3 * point] = first;
    this.recipes[3 * point + 1] = second;
    this.recipes[3 * point + 2] = plane;
    if (first >= 0) this.estimateOnLine(point, first, second, plane);
    else this.estimateOnPlanes(point, ~first, ~second, plane);
    if (this.errors[point] <= LARGEST_ERROR) {
      this.errors[point] += this.roundingError(point);
      this.snapToPlane(point, plane);
      if (first < 0) {
        this.snapToPlane(point, ~first);
        this.snapToPlane(point, ~second);
      }
    } else this.sharpen(point);
    return point;
  }

  /** 1 on the positive side of the plane, -1 on the other, 0 on it. */
  side(plane: number, point: number): number {
    const guess = this.sureSide(plane, point);
    if (guess !== 0) return guess;
    if (this.errors[point] === 0) return this.explicitSide(plane, point);
    return this.isKnownOn(plane, point) ? 0 : sideOfPlane(this.exactPlane(plane), this.exact(point));
  }

  /** As `side` where doubles can tell, else 0. */
  sureSide(plane: number, point: number): number {
    const { positions: p, normals: n } = this;
    const anchor = 3 * this.planeCorners.items[3 * plane];
    const at = 6 * plane;
    const x = p[3 * point] - p[anchor];
    const y = p[3 * point + 1] - p[anchor + 1];
    const z = p[3 * point + 2] - p[anchor + 2];
    const value = n[at] * x + n[at + 1] * y + n[at + 2] * z;
    const bound =
      10 * ROUNDING * (n[at + 3] * Math.abs(x) + n[at + 4] * Math.abs(y) + n[at + 5] * Math.abs(z)) +
      1.001 * this.errors[point] * (n[at + 3] + n[at + 4] + n[at + 5]);
    return value > bound ? 1 : value < -bound ? -1 : 0;
  }

  /** The sign of the component along an axis of (b - a) × (c - a) where doubles can tell, else 0. */
  sureTurn(axis: number, a: number, b: number, c: number): number {
    const { positions: p, errors } = this;
    const i = (axis + 1) % 3;
    const j = (axis + 2) % 3;
    const ui = p[3 * b + i] - p[3 * a + i];
    const uj = p[3 * b + j] - p[3 * a + j];
    const vi = p[3 * c + i] - p[3 * a + i];
    const vj = p[3 * c + j] - p[3 * a + j];
    const error = 1.001 * (errors[a] + Math.max(errors[b], errors[c]));
    const bound =
      6 * ROUNDING * (Math.abs(ui * vj) + Math.abs(uj * vi)) +
      error * (Math.abs(ui) + Math.abs(uj) + Math.abs(vi) + Math.abs(vj) + 2 * error);
    const value = ui * vj - uj * vi;
    return value > bound ? 1 : value < -bound ? -1 : 0;
  }

  /** The sign of the component along an axis of (b - a) × (c - a). */
  turn(axis: number, a: number, b: number, c: number): number {
    return this.sureTurn(axis, a, b, c) || orientAlong(axis, this.exact(a), this.exact(b), this.exact(c));
  }

  exact(point: number): ExactPoint {
    let known = this.exactPoints[point];
    if (known) return known;
    const first = this.recipes[3 * point];
    const second = this.recipes[3 * point + 1];
    const plane = this.recipes[3 * point + 2];
    if (plane < 0) known = exactPoint(this.positions, point);
    else if (first >= 0) known = lineMeetsPlane(this.exact(first), this.exact(second), this.exactPlane(plane));
    else known = planesMeet(this.exactPlane(~first), this.exactPlane(~second), this.exactPlane(plane));
    return (this.exactPoints[point] = known);
  }

  private exactPlane(plane: number): ExactPlane {
    let known = this.exactPlanes.get(plane);
    if (known) return known;
    const [a, b, c] = [0, 1, 2].map((i) => this.exact(this.planeCorner(plane, i)));
    this.exactPlanes.set(plane, (known = planeThrough(a, b, c)));
    return known;
  }

  private explicitSide(plane: number, point: number): number {
    const corners = this.planeCorners.items;
    return orient(this.positions, corners[3 * plane], corners[3 * plane + 1], corners[3 * plane + 2], point);
  }

  private samePlane(p: number, q: number): boolean {
    if (p === q) return true;
    for (let i = 0; i < 3; i++) if (this.explicitSide(p, this.planeCorner(q, i)) !== 0) return false;
    return true;
  }

  /** Exact zeros are the common slow case, and most follow from what the point was made of. */
  private isKnownOn(plane: number, point: number): boolean {
    const first = this.recipes[3 * point];
    const second = this.recipes[3 * point + 1];
    const cut = this.recipes[3 * point + 2];
    if (cut < 0) return false;
    if (this.samePlane(plane, cut)) return true;
    if (first >= 0) return this.explicitSide(plane, first) === 0 && this.explicitSide(plane, second) === 0;
    return this.samePlane(plane, ~first) || this.samePlane(plane, ~second);
  }

  private roundingError(point: number): number {
    const p = this.positions;
    const size = Math.max(Math.abs(p[3 * point]), Math.abs(p[3 * point + 1]), Math.abs(p[3 * point + 2]));
    return 2 * ROUNDING * size + 1e-100;
  }

  private sharpen(point: number): void {
    roundPoint(this.exact(point), this.positions, point);
    this.errors[point] = this.roundingError(point);
  }

  /** On a plane square to an axis that coordinate is known exactly, and flat faces stay flat to the last bit. */
  private snapToPlane(point: number, plane: number): void {
    const p = this.positions;
    const a = 3 * this.planeCorner(plane, 0);
    const b = 3 * this.planeCorner(plane, 1);
    const c = 3 * this.planeCorner(plane, 2);
    for (let k = 0; k < 3; k++) if (p[a + k] === p[b + k] && p[a + k] === p[c + k]) p[3 * point + k] = p[a + k];
  }

  /** normal · (point - origin), for explicit points. It errs by at most 8 roundings of `reach` times `normalSize`. */
  private height(plane: number, origin: number, point: number): number {
    let sum = 0;
    for (let k = 0; k < 3; k++)
      sum += this.normals[6 * plane + k] * (this.positions[3 * point + k] - this.positions[3 * origin + k]);
    return sum;
  }

  private reach(a: number, b: number): number {
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += Math.abs(this.positions[3 * a + k] - this.positions[3 * b + k]);
    return sum;
  }

  private normalSize(plane: number): number {
    return Math.max(this.normals[6 * plane + 3], this.normals[6 * plane + 4], this.normals[6 * plane + 5]);
  }

  private estimateOnLine(point: number, a: number, b: number, plane: number): void {
    const anchor = this.planeCorner(plane, 0);
    const unit = 10 * ROUNDING * this.normalSize(plane);
    const length = this.reach(a, b);
    const rise = this.height(plane, a, b);
    const t = this.height(plane, a, anchor) / rise;
    const p = this.positions;
    for (let k = 0; k < 3; k++) p[3 * point + k] = p[3 * a + k] + t * (p[3 * b + k] - p[3 * a + k]);
    const sure = Math.abs(rise) - unit * length;
    const error = (unit * (this.reach(a, anchor) + Math.abs(t) * length)) / sure + 4 * ROUNDING * Math.abs(t);
    this.errors[point] = sure > 0 ? error * length : Infinity;
  }

  /** Cramer's rule about the first plane's anchor; the error bounds come from the permanents. */
  private estimateOnPlanes(point: number, first: number, second: number, third: number): void {
    const { normals: n, positions: p } = this;
    const origin = this.planeCorner(first, 0);
    const secondHeight = this.height(second, origin, this.planeCorner(second, 0));
    const thirdHeight = this.height(third, origin, this.planeCorner(third, 0));
    let determinant = 0;
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      const firstSecond = n[6 * first + i] * n[6 * second + j] - n[6 * first + j] * n[6 * second + i];
      const thirdFirst = n[6 * third + i] * n[6 * first + j] - n[6 * third + j] * n[6 * first + i];
      determinant += n[6 * third + k] * firstSecond;
      p[3 * point + k] = secondHeight * thirdFirst + thirdHeight * firstSecond;
    }
    let distance = 0;
    for (let k = 0; k < 3; k++) {
      const step = p[3 * point + k] / determinant;
      distance = Math.max(distance, Math.abs(step));
      p[3 * point + k] = p[3 * origin + k] + step;
    }
    const unit = ROUNDING * this.normalSize(first) * this.normalSize(second) * this.normalSize(third);
    const reach = this.reach(origin, this.planeCorner(second, 0)) + this.reach(origin, this.planeCorner(third, 0));
    const sure = Math.abs(determinant) - 120 * unit;
    this.errors[point] = sure > 0 ? (unit * (50 * reach + 120 * distance)) / sure + 2 * ROUNDING * distance : Infinity;
  }
}
