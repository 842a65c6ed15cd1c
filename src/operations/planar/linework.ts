// A drawing as straight segments, each of which remembers the stretch of curve that it stands for.
import { type Area, type Curve, controlPoints } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { whole } from '../../base/figures.js';
import { Bezier } from './bezier.js';
import { distanceToSegment, footOnSegment, norm } from './geometry.js';

const MOST_SEGMENTS = 4e6;

export interface Segment {
  ax: number;
  ay: number;
  bx: number;
  by: number;
  curve: Bezier;
  /** The curve's parameters at the two ends. */
  from: number;
  to: number;
  /** A bound on the distance to the curve. */
  flatness: number;
  /** The shape or stencil that it outlines. */
  outline: number;
  /** A number for the path that it is part of, if that was drawn closed; else -1. */
  loop: number;
}

export class Linework {
  readonly segments: Segment[] = [];
  private loops: number = 0;

  /** `scale` leads to the working scale, at which no segment is farther than `tolerance` from its curve. */
  constructor(
    private readonly scale: number,
    private readonly tolerance: number,
  ) {}

  /** With `isFilled`, segments join up the curves of each path into a loop. */
  addArea({ paths }: Area, outline: number, isFilled: boolean): void {
    for (const path of paths) {
      const gaps = path.map((curve, i) => [
        ...controlPoints(curve).slice(-2),
        ...controlPoints(path[(i + 1) % path.length]).slice(0, 2),
      ]);
      const isClosed = gaps.every(([ax, ay, bx, by]) => norm(bx - ax, by - ay) * this.scale <= this.tolerance);
      const loop = isClosed ? this.loops++ : -1;
      path.forEach((curve, i) => {
        this.addCurve(curve, this.scale, outline, loop);
        if (isFilled || isClosed) this.addCurve(gaps[i], this.scale, outline, loop);
      });
    }
  }

  addCurve(given: Curve, scale: number, outline: number, loop: number): void {
    const curve = new Bezier(given, scale);
    let [ax, ay, from] = [0, 0, 0];
    curve.flatten(this.tolerance, (bx, by, to, flatness) => {
      if (to > 0 && (bx !== ax || by !== ay))
        this.segments.push({ ax, ay, bx, by, curve, from, to, flatness, outline, loop });
      [ax, ay, from] = [bx, by, to];
    });
    if (this.segments.length > MOST_SEGMENTS)
      throw new TetsmithError(
        'too-large',
        `the curves need more than the limit of ${whole(MOST_SEGMENTS)} segments; a larger --epsilon needs fewer`,
      );
  }
}

export function distanceFrom({ ax, ay, bx, by }: Segment, x: number, y: number): number {
  return distanceToSegment(x, y, ax, ay, bx, by);
}

/** The parameter of the point on a segment's curve that is nearest (x, y). The curve is left evaluated there. */
export function projectOnCurve({ ax, ay, bx, by, curve, from, to }: Segment, x: number, y: number): number {
  return curve.project(x, y, from + (to - from) * footOnSegment(x, y, ax, ay, bx, by));
}
