import { closestOnTriangle } from './closest-point.js';
import { ConvexPieces } from './convex-pieces.js';
import type { InputSurface } from './input-surface.js';

/** A piece narrower than this share of the radius that still fails is given up on. */
const SMALLEST_PIECE = 1 / 32;
/** The share of the slack by which a triangle's sides are pushed out; the rest is for its corners and for slopes. */
const PUSH = 0.7;
/** A triangle within this share of the radius from a piece's centre serves as well as the nearest. */
const NEAR_ENOUGH = 0.3;
/** Each cut adds at most one corner, and a piece with this many is given up on. */
const MOST_CORNERS = 60;

/**
 * The general proof that a face lies in the envelope. The points within a radius of one triangle form a convex set, so
 * a convex piece whose corners are all in it lies in it. The face is clipped into such pieces.
 */
export class Clipper {
  private readonly pieces: ConvexPieces = new ConvexPieces();
  private readonly normal: Float64Array = new Float64Array(3);
  private readonly corner: Float64Array = new Float64Array(3);
  private readonly unused: Float64Array = new Float64Array(3);

  constructor(private readonly inputSurface: InputSurface) {}

  /** Whether the face whose coordinates start at `at` was shown to be in the envelope. */
  covers(faces: Float64Array, at: number, hint: number, radii: Float32Array, largestRadius: number): boolean {
    const { pieces } = this;
    const { tree } = this.inputSurface;
    pieces.start(faces, at);
    for (let t = hint; pieces.next();) {
      if (pieces.size > MOST_CORNERS) return false;
      if (this.liesNear(t, radii)) continue;
      t = tree.nearest(pieces.centre, t, largestRadius, NEAR_ENOUGH * radii[t]);
      if (t >= 0 && tree.distance > radii[t] && tree.distance <= NEAR_ENOUGH * largestRadius)
        t = tree.nearest(pieces.centre, t, largestRadius);
      if (t < 0 || tree.distance > radii[t]) return false;
      if (this.liesNear(t, radii)) continue;
      const slack = this.slackAt(t, radii[t], tree.distance);
      const whole = pieces.waitingCount;
      for (let side = 0; side < 3; side++) this.cutAtSide(t, side, slack);
      if (pieces.waitingCount > whole && this.liesNear(t, radii)) continue;
      if (pieces.bisect() < SMALLEST_PIECE * radii[t]) return false;
    }
    return true;
  }

  /** How far to push a triangle's sides out, for a piece whose centre lies at this distance from it. */
  private slackAt(t: number, radius: number, distance: number): number {
    const { normals, tree } = this.inputSurface;
    let height = 0;
    for (let k = 0; k < 3; k++) height += normals[3 * t + k] * (this.pieces.centre[k] - tree.coordinates[9 * t + k]);
    const usual = PUSH * Math.sqrt(radius * radius - distance * distance);
    const beside = Math.sqrt(Math.max(0, distance * distance - height * height));
    // A strip over a crack must be cut along its length. Halving it would take pieces as short as it is narrow.
    return beside < usual ? usual : beside + PUSH * (Math.sqrt(radius * radius - height * height) - beside);
  }

  private liesNear(t: number, radii: Float32Array): boolean {
    const { corner } = this;
    const { corners, size } = this.pieces;
    for (let i = 0; i < 3 * size; i += 3) {
      for (let k = 0; k < 3; k++) corner[k] = corners[i + k];
      if (closestOnTriangle(corner, this.inputSurface.tree.coordinates, 9 * t, this.unused) > radii[t] * radii[t])
        return false;
    }
    return true;
  }

  /** Cuts the piece by the plane through a side of a triangle, pushed out, unless that would not keep the piece's centre. */
  private cutAtSide(t: number, side: number, slack: number): void {
    const { normal, pieces } = this;
    const { normals: n, tree } = this.inputSurface;
    const c = tree.coordinates;
    const from = 9 * t + 3 * side;
    const to = side === 2 ? 9 * t : from + 3;
    const x = c[to] - c[from];
    const y = c[to + 1] - c[from + 1];
    const z = c[to + 2] - c[from + 2];
    normal[0] = y * n[3 * t + 2] - z * n[3 * t + 1];
    normal[1] = z * n[3 * t] - x * n[3 * t + 2];
    normal[2] = x * n[3 * t + 1] - y * n[3 * t];
    const length = Math.sqrt(x * x + y * y + z * z);
    let offset = slack * length;
    for (let k = 0; k < 3; k++) offset += normal[k] * (c[from + k] - pieces.centre[k]);
    if (offset > SMALLEST_PIECE * slack * length) pieces.cut(pieces.centre, normal, offset);
  }
}
