// A border from one corner to the next: a fine polyline that knows the curves it stands for, with arc length as its
// parameter. It is the envelope too: what is near a chain is near the input.
import { bezierThrough } from '../../measure/curved-triangle.js';
import type { Bezier } from './bezier.js';
import { distanceToSegment, norm } from './geometry.js';

/** A point on a curve is found to this share of its distance from the ends of its link. */
const PRECISION = 1e-5;

/** One step of a chain. */
export interface Link {
  /** A bound on its distance from the input. */
  error: number;
  /** The stretch of curve that it stands for, and how far its two ends are from that, as x, y, x, y. */
  arc?: { curve: Bezier; from: number; to: number; shifts: number[] };
}

export class Chain {
  /** The point at the last `moveTo`. */
  x: number = 0.5;
  y: number = 0.5;
  /** The parameter at each vertex. */
  readonly steps: number[] = [0];
  /** The distance from each vertex to whatever border faces it. */
  readonly clearances: number[];
  /** How far its edges may be from the input. */
  tolerance: number = Infinity;

  constructor(
    /** As they were numbered before any was removed. */
    readonly vertices: number[],
    readonly xs: number[],
    readonly ys: number[],
    readonly links: Link[],
    readonly tag: string,
    /** The labels to its left and right. */
    readonly sides: [number, number],
  ) {
    links.forEach((_, i) => this.steps.push(this.steps[i] + norm(xs[i + 1] - xs[i], ys[i + 1] - ys[i])));
    this.clearances = xs.map(() => Infinity);
  }

  get length(): number {
    return this.steps[this.links.length];
  }

  /** The link that a parameter lies on; at a vertex, the later one. */
  linkAt(s: number): number {
    let [low, high] = [0, this.links.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.steps[middle] <= s) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Sets `x` and `y` to the point on the curves, or on the polyline. */
  moveTo(s: number, onCurve: boolean = true): this {
    const { steps, xs, ys } = this;
    const i = this.linkAt(s);
    const u = (s - steps[i]) / (steps[i + 1] - steps[i]);
    const { arc } = this.links[i];
    this.x = u === 1 ? xs[i + 1] : xs[i] + u * (xs[i + 1] - xs[i]);
    this.y = u === 1 ? ys[i + 1] : ys[i] + u * (ys[i + 1] - ys[i]);
    if (!arc || !onCurve || u <= 0 || u >= 1) return this;
    const { curve, shifts } = arc;
    const shiftX = (1 - u) * shifts[0] + u * shifts[2];
    const shiftY = (1 - u) * shifts[1] + u * shifts[3];
    const precision = PRECISION * (steps[i + 1] - steps[i]) * u * (1 - u);
    curve.project(this.x - shiftX, this.y - shiftY, arc.from + u * (arc.to - arc.from), precision);
    this.x = curve.x + shiftX;
    this.y = curve.y + shiftY;
    return this;
  }

  /**
   * How well a chord stands for the stretch from `from` up to `to`. `error` bounds its distance from the input: a chord
   * is no farther from a path between its ends than the path's vertices are from it. `crowding` is the largest share
   * that it takes of a vertex's clearance.
   */
  measureChord(from: number, to: number, ax: number, ay: number, bx: number, by: number): ChordFit {
    const { steps, xs, ys, links } = this;
    let gap = Math.max(
      norm(this.moveTo(from, false).x - ax, this.y - ay),
      norm(this.moveTo(to, false).x - bx, this.y - by),
    );
    let i = this.linkAt(from);
    let [error, crowding] = [links[i].error, 0];
    let sag = distanceToSegment(this.moveTo((from + to) / 2).x, this.y, ax, ay, bx, by);
    for (i++; i < links.length && steps[i] < to; i++) {
      const height = distanceToSegment(xs[i], ys[i], ax, ay, bx, by);
      gap = Math.max(gap, height);
      sag = Math.max(sag, height);
      error = Math.max(error, links[i].error);
      crowding = Math.max(crowding, height / this.clearances[i]);
    }
    return { error: error + gap, sag, crowding };
  }

  /**
   * A bound on the distance from the input of the polynomial through some nodes, ends included. It is held against the
   * polyline at equal parameters, and between two of those strays by at most an eighth of its second derivative times
   * the squared step.
   */
  curveError(from: number, to: number, nodesX: number[], nodesY: number[]): number {
    const [x, y] = [bezierThrough(nodesX), bezierThrough(nodesY)];
    const degree = x.length - 1;
    let bend = 0;
    for (let k = 2; k <= degree; k++)
      bend = Math.max(
        bend,
        degree * (degree - 1) * norm(x[k] - 2 * x[k - 1] + x[k - 2], y[k] - 2 * y[k - 1] + y[k - 2]),
      );
    const gapAt = (s: number): number => {
      const u = (s - from) / (to - from);
      return norm(this.moveTo(s, false).x - bernstein(x, u), this.y - bernstein(y, u));
    };
    let error = 0;
    for (let i = this.linkAt(from), s = from, gap = gapAt(from); s < to;) {
      const end = Math.min(to, this.steps[i + 1], s + (to - from) / 8);
      const nextGap = gapAt(end);
      error = Math.max(
        error,
        this.links[i].error + Math.max(gap, nextGap) + (bend * ((end - s) / (to - from)) ** 2) / 8,
      );
      if (end === this.steps[i + 1]) i++;
      [s, gap] = [end, nextGap];
    }
    return error;
  }

  /** The points that divide a stretch into `order` equal chords, as their x and their y. */
  nodesBetween(from: number, to: number, order: number): [number[], number[]] {
    let places = Array.from({ length: order + 1 }, (_, k) => from + ((to - from) * k) / order);
    for (let round = 0; ; round++) {
      const points = places.map((s) => [this.moveTo(s).x, this.y]);
      if (round === 2) return [points.slice(1, -1).map(([x]) => x), points.slice(1, -1).map(([, y]) => y)];
      const walked = [0];
      for (let k = 0; k < order; k++)
        walked.push(walked[k] + norm(points[k + 1][0] - points[k][0], points[k + 1][1] - points[k][1]));
      places = places.map((s, k) => s + (to - from) * (k / order - walked[k] / walked[order]));
    }
  }

  /** The area that a stretch encloses to the right of the line through (x, y) and its ends, by Simpson's rule on each link. */
  areaAround(from: number, to: number, x: number, y: number): number {
    let area = 0;
    let [ax, ay] = [this.moveTo(from).x - x, this.y - y];
    for (let i = this.linkAt(from), s = from; s < to; i++) {
      const end = Math.min(to, this.steps[i + 1]);
      const [mx, my] = [this.moveTo((s + end) / 2).x - x, this.y - y];
      const [bx, by] = [this.moveTo(end).x - x, this.y - y];
      area += (ax * by - ay * bx) / 2 + (2 / 3) * ((mx - ax) * (by - ay) - (my - ay) * (bx - ax));
      [ax, ay, s] = [bx, by, end];
    }
    return area;
  }
}

export interface ChordFit {
  error: number;
  sag: number;
  crowding: number;
}

function bernstein(controls: number[], u: number): number {
  const [a, b, c, d] = controls;
  const v = 1 - u;
  return controls.length === 3
    ? v * v * a + 2 * u * v * b + u * u * c
    : v * v * (v * a + 3 * u * b) + u * u * (3 * v * c + u * d);
}
