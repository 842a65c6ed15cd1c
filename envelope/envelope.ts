import { Clipper } from './clipping.js';
import type { InputSurface } from './input-surface.js';
import { SheetWalk } from './sheet-walk.js';

/**
 * The points that lie within `radii[t]` of some triangle t of a surface. A face is accepted only with a proof, never
 * by sampling; a face that only just fits may be refused. The radii must leave a margin for rounding.
 */
export class Envelope {
  private largestRadius: number;
  private readonly walk: SheetWalk;
  private readonly clipper: Clipper;
  private readonly centre: Float64Array = new Float64Array(3);

  constructor(
    readonly inputSurface: InputSurface,
    readonly radii: Float32Array,
  ) {
    this.largestRadius = radii.reduce((a, b) => Math.max(a, b), 0);
    this.walk = new SheetWalk(inputSurface);
    this.clipper = new Clipper(inputSurface);
  }

  widen(triangle: number, radius: number): void {
    this.radii[triangle] = radius;
    this.largestRadius = Math.max(this.largestRadius, this.radii[triangle]);
  }

  /**
   * If the face whose nine coordinates start at `at` lies in the envelope, a triangle near its centre; else -1. The
   * `hint` is a triangle near the face, or -1. Without `thorough`, a face whose proof would be costly is refused.
   */
  contains(faces: Float64Array, at: number, hint: number, thorough: boolean = true): number {
    const { walk, radii } = this;
    const hasPlane = walk.setFace(faces, at);
    let under = hasPlane && hint >= 0 ? walk.locate(hint, radii) : -1;
    hint = under >= 0 ? under : this.triangleNearCentre(faces, at, hint);
    if (hint < 0) return -1;
    if (under < 0 && hasPlane) under = walk.locate(hint, radii);
    if (under >= 0) {
      if (walk.covers(under, radii)) return under;
      if (!thorough || this.triangleNear(walk.suspect, under, 0.9 * radii[under]) < 0) return -1;
    }
    return this.clipper.covers(faces, at, hint, radii, this.largestRadius) ? hint : -1;
  }

  /** For a face that is known to lie in the envelope: a triangle near its centre, or -1. */
  triangleUnder(faces: Float64Array, at: number, hint: number): number {
    const under = this.walk.setFace(faces, at) ? this.walk.locate(hint, this.radii) : -1;
    return under >= 0 ? under : this.triangleNearCentre(faces, at, hint);
  }

  private triangleNearCentre(faces: Float64Array, at: number, hint: number): number {
    const { centre } = this;
    for (let k = 0; k < 3; k++) centre[k] = (faces[at + k] + faces[at + 3 + k] + faces[at + 6 + k]) / 3;
    return this.triangleNear(centre, hint, 1e-12);
  }

  /** The triangle nearest a point, or one that is `nearEnough`, if the point is within its radius; else -1. */
  private triangleNear(point: Float64Array, hint: number, nearEnough: number): number {
    const { tree } = this.inputSurface;
    const nearest = tree.nearest(point, hint, this.largestRadius, nearEnough);
    return nearest >= 0 && tree.distance <= this.radii[nearest] ? nearest : -1;
  }
}
