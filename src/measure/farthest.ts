import { closestOnTriangle } from '../../envelope/closest-point.js';
import type { TriangleTree } from '../../envelope/triangle-tree.js';
import { boxDiagonal, copyPoint, normalise } from '../../kernel/vectors.js';
import type { Patch } from '../base/report.js';
import { Patches } from './patches.js';
import { ConvexPieces } from '../../envelope/convex-pieces.js';
import type { Solid } from './solid.js';

/** A bound this close above a distance settles it. Any closer, and surfaces that run at that distance never end. */
const CLOSE_ENOUGH = 1 + 1 / 64;
/** Where a cut falls between the distance at a piece's centre and the limit: later covers more, sooner cuts less. */
const CUT_SHARE = 0.6;
/** Cuts around one triangle before what is left of the piece is halved instead. */
const MOST_CUTS = 12;
/** A piece with its centre beyond epsilon counts whole once its radius is this share of the target's diagonal. */
const AREA_RESOLUTION = 0.01;
/** A sample at this share of the largest distance is worth more samples around it. */
const PROMISING = 0.8;
/** Bounds the samples on one triangle. */
const MOST_BISECTIONS = 16;
const REMEMBERED_CORNERS = 1024;

/**
 * Finds how far triangles stray from a target, and which parts of them lie beyond epsilon.
 *
 * Two bounds spare most of the work. Distance changes no faster than position, so the distance at a piece's centre
 * plus its radius bounds the piece. And the distance to one triangle is convex, so its value at the corners does too.
 */
export class FarthestSearch {
  /** The largest distance met so far. */
  largest: number = 0.5;
  private readonly pieces: ConvexPieces = new ConvexPieces();
  private readonly beyond: Patches = new Patches();
  private readonly point: Float64Array = new Float64Array(3);
  private readonly foot: Float64Array = new Float64Array(3);
  private readonly away: Float64Array = new Float64Array(3);
  private readonly remembered: Float64Array = new Float64Array(3 * REMEMBERED_CORNERS).fill(NaN);
  private readonly coarse: number;
  /** The smallest length that means anything, given epsilon and the rounding of the coordinates. */
  private readonly grain: number;
  /** The triangle of the target that the last query found. */
  private near: number = -1;
  /** After `farthestCorner`: its distance. */
  private reach: number = 0.5;

  /** With a `solid`, the target is its boundary, and points inside it have distance zero. */
  constructor(
    private readonly target: TriangleTree,
    private readonly epsilon: number,
    private readonly solid?: Solid,
  ) {
    const box = target.nodes.boxes.subarray(0, 6);
    this.largest = 0;
    this.coarse = Math.max(epsilon, AREA_RESOLUTION * boxDiagonal(box));
    this.grain = Math.max(epsilon / 1024, 2 ** -46 * Math.max(...box.map(Math.abs)));
  }

  /** The parts of the covered triangles that lie beyond epsilon. */
  patches(): Patch[] {
    return this.beyond.group(this.epsilon / 2);
  }

  /** Measures a triangle at its corners and its centre, and more densely where it comes near the largest distance. */
  sample(coordinates: Float64Array, at: number): void {
    const { pieces } = this;
    pieces.start(coordinates, at);
    for (let left = MOST_BISECTIONS; pieces.next(); left--) {
      const distance = this.measure(pieces.centre, PROMISING * this.largest);
      const promising = distance > PROMISING * this.largest && distance + pieces.radius > this.largest;
      if (left === MOST_BISECTIONS || promising) this.measureCorners();
      if (left > 0 && promising && pieces.radius > this.epsilon) pieces.bisect();
    }
  }

  /**
   * Proves every point of a triangle to lie within epsilon, or records the parts that do not. Distances above `floor`
   * are found by a bound; those below it by sampling.
   */
  cover(coordinates: Float64Array, at: number, floor: number): void {
    const { pieces, epsilon } = this;
    pieces.start(coordinates, at);
    for (let whole = true; pieces.next(); whole = false) {
      const distance = this.measure(pieces.centre, Math.min(this.largest, epsilon / 2));
      const near = this.near;
      if (whole && distance + pieces.radius > this.largest) this.measureCorners();
      this.near = near;
      const limit = CLOSE_ENOUGH * Math.min(epsilon, Math.max(floor, this.largest));
      if (distance + pieces.radius <= limit) continue;
      const isTiny = pieces.radius < this.grain;
      if (distance * CLOSE_ENOUGH <= limit) {
        if (!isTiny) this.trimAround(near, distance, limit);
      } else if (this.solid?.contains(pieces.centre)) {
        if (pieces.radius - distance > limit) this.solid.divide(pieces, this.grain);
      } else this.followBeyond(near, distance, isTiny);
    }
  }

  /** The distance from a point to the target's surface; any value up to `enough` may stand for a smaller one. */
  private measure(point: Float64Array, enough: number): number {
    this.near = this.target.nearest(point, this.near, Infinity, enough);
    const { distance } = this.target;
    if (distance > this.largest && !this.solid?.contains(point)) this.largest = distance;
    return distance;
  }

  /** Neighbouring triangles share their corners, so those measured lately are remembered and passed over. */
  private measureCorners(): void {
    const { pieces, point, remembered } = this;
    for (let i = 0; i < pieces.size; i++) {
      copyPoint(pieces.corners, i, point, 0);
      const slot = 3 * (((point[0] + 1.37 * point[1] + 1.83 * point[2]) / this.grain) & (REMEMBERED_CORNERS - 1));
      if (remembered[slot] === point[0] && remembered[slot + 1] === point[1] && remembered[slot + 2] === point[2])
        continue;
      copyPoint(point, 0, remembered, slot / 3);
      this.measure(point, this.largest);
    }
  }

  /** The corner of the piece in hand that lies farthest from a triangle of the target. */
  private farthestCorner(triangle: number): number {
    const { pieces, point } = this;
    let corner = 0;
    let farthest = -1;
    for (let i = 0; i < pieces.size; i++) {
      copyPoint(pieces.corners, i, point, 0);
      const squared = closestOnTriangle(point, this.target.coordinates, 9 * triangle, this.away);
      if (squared <= farthest) continue;
      farthest = squared;
      corner = i;
      copyPoint(this.away, 0, this.foot, 0);
    }
    this.reach = Math.sqrt(farthest);
    return corner;
  }

  /** Cuts corners off the piece, and stacks them, until what is left lies within `limit` of one triangle. */
  private trimAround(triangle: number, distance: number, limit: number): void {
    const { pieces, foot, away } = this;
    for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
      const corner = this.farthestCorner(triangle);
      if (!(this.reach > limit)) return;
      for (let k = 0; k < 3; k++) away[k] = (pieces.corners[3 * corner + k] - foot[k]) / this.reach;
      pieces.cut(foot, away, distance + CUT_SHARE * (limit - distance));
    }
    pieces.bisect();
  }

  /** Deals with a piece whose centre lies outside, beyond epsilon. */
  private followBeyond(triangle: number, distance: number, isTiny: boolean): void {
    const { pieces, foot, away, epsilon } = this;
    if (isTiny) return this.beyond.add(pieces);
    closestOnTriangle(pieces.centre, this.target.coordinates, 9 * triangle, foot);
    for (let k = 0; k < 3; k++) away[k] = pieces.centre[k] - foot[k];
    normalise(away);
    for (let i = 0; i < pieces.size; i++) {
      if (pieces.height(i, foot, away) > epsilon * (7 / 8)) continue;
      // Past this plane all is beyond epsilon of the triangle, so the cut follows the rim of the patch.
      pieces.cut(foot, away, epsilon);
      return pieces.putBack();
    }
    if (pieces.radius > Math.max(this.coarse, distance - epsilon)) return void pieces.bisect();
    if (distance + pieces.radius > this.largest) {
      copyPoint(pieces.corners, this.farthestCorner(triangle), this.point, 0);
      if (this.reach > this.largest) this.measure(this.point, this.largest);
      const bound = Math.min(this.reach, distance + pieces.radius);
      if (bound > CLOSE_ENOUGH * this.largest && pieces.radius > epsilon / 4) return void pieces.bisect();
    }
    this.beyond.add(pieces);
  }
}
