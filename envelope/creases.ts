import { copyPoint, interpolate, turnCosine } from '../kernel/vectors.js';
import { TriangleTree } from './triangle-tree.js';

/** A vertex's feature type: what it is bound to. It may only be merged into a vertex whose type is at least as high. */
export const SMOOTH = 0;
export const CREASE = 1;
export const CORNER = 2;

/** An edge that follows a crease turns by less than the input does there, once its faces are coarse. */
const SHARPNESS_KEPT = 0.5;
/** The same edges are asked about again and again. So many cells, this many tolerances wide, remember the answer. */
const HINTS = 4096;
const HINT_CELL = 2;

/**
 * The curves that mesh edges should follow: sharp edges, rims and the borders between tags. No mesh has to record
 * which of its edges lie on them; an edge does if it joins two such vertices, is sharp, and runs along a curve.
 */
export class Creases {
  private readonly tree: TriangleTree;
  private readonly cosine: number;
  /** For each cell of a grid, by its hash: the piece of curve that was last found near a point in it, plus one. */
  private readonly hints: Int32Array = new Int32Array(HINTS);
  private readonly middle: Float64Array = new Float64Array(3);

  /** `segments` holds both ends of each piece of curve. `angle` is in radians. */
  constructor(
    readonly segments: Float64Array,
    readonly angle: number,
    readonly tolerance: number,
  ) {
    const corners = Int32Array.from(
      { length: segments.length / 2 },
      (_, i) => 2 * Math.floor(i / 3) + (i % 3 > 0 ? 1 : 0),
    );
    this.tree = new TriangleTree(segments, corners);
    this.cosine = Math.cos(SHARPNESS_KEPT * angle);
  }

  /** These curves and some more segments. */
  with(more: readonly number[]): Creases {
    const segments = new Float64Array(this.segments.length + more.length);
    segments.set(this.segments);
    segments.set(more, this.segments.length);
    return new Creases(segments, this.angle, this.tolerance);
  }

  /** Whether the edge ab between the faces abc and bad is sharp enough to stand for a crease. */
  isSharp(positions: Float64Array, a: number, b: number, c: number, d: number): boolean {
    return turnCosine(positions, a, b, c, d) < this.cosine;
  }

  runsAlong(positions: Float64Array, a: number, b: number): boolean {
    interpolate(positions, a, b, 0.5, this.middle);
    return this.isNear(this.middle);
  }

  /** Whether the edge from a to b would leave the curve that it follows, with another vertex for a. */
  wouldLeave(positions: Float64Array, a: number, b: number, replacement: number): boolean {
    return !this.runsAlong(positions, replacement, b) && this.runsAlong(positions, a, b);
  }

  /** Whether a point is within a share of the tolerance of a curve. */
  isNear(point: Float64Array, share: number = 1): boolean {
    const scale = 1 / (HINT_CELL * this.tolerance);
    const cell =
      ((point[0] * scale) ^ (73 * ((point[1] * scale) | 0)) ^ (1181 * ((point[2] * scale) | 0))) & (HINTS - 1);
    const found = this.tree.nearest(point, this.hints[cell] - 1, share * this.tolerance, share * this.tolerance);
    if (found >= 0) this.hints[cell] = found + 1;
    return found >= 0;
  }

  /** Moves a point to the nearest curve. Returns false, and leaves it, if none is near. */
  project(point: Float64Array): boolean {
    return this.moveOnto(point, 4 * this.tolerance) < Infinity;
  }

  /** The same within any reach. Returns how far the point moved, or infinity. */
  moveOnto(point: Float64Array, reach: number): number {
    if (this.tree.nearest(point, -1, reach) < 0) return Infinity;
    copyPoint(this.tree.closest, 0, point, 0);
    return this.tree.distance;
  }
}
