import { type Curve, controlPoints } from '../../base/drawing.js';
import { distanceToSegment, norm } from './geometry.js';

/** A control point this far from the chord, as a share of its length, means a turn of about ten degrees. */
const MOST_BULGE = 0.04;
/** The bound on turning gives way at this share of the tolerance, so that it ends at a cusp. */
const LEAST_SHARE = 1 / 32;
const MOST_HALVINGS = 24;
const MOST_STEPS = 40;

/** A rational Bezier curve of any degree, for t from 0 to 1. */
export class Bezier {
  /** The point and the derivative at the last `evaluate`. */
  x: number = 0.5;
  y: number = 0.5;
  dx: number = 0.5;
  dy: number = 0.5;
  /** Whether it runs along the segment between its ends, to rounding error. */
  readonly isStraight: boolean;
  /** w x, w y and w of each control point. */
  private readonly net: number[] = [];
  private readonly work: number[];
  private readonly ends: [number, number, number, number];

  constructor(curve: Curve, scale: number = 1) {
    const points = controlPoints(curve);
    for (let i = 0; 2 * i < points.length; i++) {
      const weight = Array.isArray(curve) ? 1 : curve.weights[i];
      this.net.push(points[2 * i] * scale * weight, points[2 * i + 1] * scale * weight, weight);
    }
    this.work = [...this.net];
    this.ends = [points[0] * scale, points[1] * scale, points.at(-2)! * scale, points.at(-1)! * scale];
    this.isStraight = bulgeOf(this.net) <= 1e-12 * this.chord;
    if (this.isStraight) this.net = [this.ends[0], this.ends[1], 1, this.ends[2], this.ends[3], 1];
  }

  get chord(): number {
    return norm(this.ends[2] - this.ends[0], this.ends[3] - this.ends[1]);
  }

  evaluate(t: number): this {
    const { net, work } = this;
    for (let i = 0; i < net.length; i++) work[i] = net[i];
    for (let end = net.length - 3; end > 3; end -= 3)
      for (let i = 0; i < end; i++) work[i] += t * (work[i + 3] - work[i]);
    const weight = work[2] + t * (work[5] - work[2]);
    const rate = (net.length / 3 - 1) / weight;
    this.x = (work[0] + t * (work[3] - work[0])) / weight;
    this.y = (work[1] + t * (work[4] - work[1])) / weight;
    this.dx = rate * (work[3] - work[0] - this.x * (work[5] - work[2]));
    this.dy = rate * (work[4] - work[1] - this.y * (work[5] - work[2]));
    return this;
  }

  /**
   * The parameter of the nearest point to (x, y) around the parameter `t`, to a `precision` along the curve. The curve
   * is left evaluated there.
   */
  project(x: number, y: number, t: number, precision: number = 1e-15): number {
    let gap = norm(this.evaluate(t).x - x, this.y - y);
    for (let tries = 0; tries < MOST_STEPS;) {
      const speed = norm(this.dx, this.dy);
      // Where a handle has no length the curve stands still at its end, and shows its way only a little farther in.
      if (speed < 1e-9 * this.chord && gap > precision && tries++ < MOST_STEPS) {
        t += t < 0.5 ? 1e-5 : -1e-5;
        gap = norm(this.evaluate(t).x - x, this.y - y);
        continue;
      }
      const ahead = ((x - this.x) * this.dx + (y - this.y) * this.dy) / speed;
      if (!(Math.abs(ahead) > precision)) return t;
      // Where the curve all but stops, Newton's step overshoots, and is halved.
      for (let next = Math.min(Math.max(t + ahead / speed, 0), 1); ; next = (t + next) / 2) {
        if (next === t || ++tries > MOST_STEPS) {
          this.evaluate(t);
          return t;
        }
        const nextGap = norm(this.evaluate(next).x - x, this.y - y);
        if (nextGap > gap) continue;
        t = next;
        gap = nextGap;
        break;
      }
    }
    return t;
  }

  /**
   * Visits the corners of a polyline from start to end. Each comes with a bound on how far the curve strays from the
   * segment that ends there, which is at most `tolerance`: a curve lies in the hull of its control points.
   */
  flatten(tolerance: number, visit: (x: number, y: number, t: number, flatness: number) => void): void {
    const { ends } = this;
    const halve = (net: number[], from: number, to: number, depth: number): void => {
      const last = net.length - 3;
      const [x, y] = to === 1 ? [ends[2], ends[3]] : [net[last] / net[last + 2], net[last + 1] / net[last + 2]];
      const bulge = this.isStraight ? 0 : bulgeOf(net);
      const allowed = Math.max(MOST_BULGE * norm(x - net[0] / net[2], y - net[1] / net[2]), LEAST_SHARE * tolerance);
      if (bulge <= Math.min(allowed, tolerance) || depth === MOST_HALVINGS) return visit(x, y, to, bulge);
      const [first, second] = halves(net);
      halve(first, from, (from + to) / 2, depth + 1);
      halve(second, (from + to) / 2, to, depth + 1);
    };
    visit(ends[0], ends[1], 0, 0);
    halve(this.net, 0, 1, 0);
  }
}

/** The largest distance from a control point to the chord. */
function bulgeOf(net: number[]): number {
  const last = net.length - 3;
  const [ax, ay, bx, by] = [net[0] / net[2], net[1] / net[2], net[last] / net[last + 2], net[last + 1] / net[last + 2]];
  let bulge = 0;
  for (let i = 3; i < last; i += 3)
    bulge = Math.max(bulge, distanceToSegment(net[i] / net[i + 2], net[i + 1] / net[i + 2], ax, ay, bx, by));
  return bulge;
}

/** De Casteljau's split at one half. */
function halves(net: number[]): [number[], number[]] {
  const first = net.slice(0, 3);
  const second = [...net];
  for (let end = net.length - 3; end > 0; end -= 3) {
    for (let i = 0; i < end; i++) second[i] = (second[i] + second[i + 3]) / 2;
    first.push(second[0], second[1], second[2]);
  }
  return [first, second];
}
