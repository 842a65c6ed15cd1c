import { IntList, grown } from '../kernel/arrays.js';
import { closestOnTriangle } from './closest-point.js';
import type { Reference } from './reference.js';

/** A piece narrower than this share of the radius that still fails is given up on. */
const SMALLEST_PIECE = 1 / 32;
/** The share of the slack by which a triangle's sides are pushed out; the rest is for its corners and for slopes. */
const PUSH = 0.7;
/** Each cut adds at most one corner, and a piece with this many is given up on. */
const MOST_CORNERS = 60;

/**
 * The general proof that a face lies in the envelope. The points within a radius of one triangle form a convex set, so
 * a convex piece whose corners are all in it lies in it. The face is clipped into such pieces.
 */
export class Clipper {
  private stack: Float64Array = new Float64Array(1024);
  private top: number = 0;
  private readonly sizes: IntList = new IntList();
  private piece: Float64Array = new Float64Array(3 * (MOST_CORNERS + 8));
  private spare: Float64Array = new Float64Array(3 * (MOST_CORNERS + 8));
  private size: number = 0;
  /** A cutting plane: its normal, and its offset from the piece's centre. */
  private readonly plane: Float64Array = new Float64Array(4);
  private readonly centre: Float64Array = new Float64Array(3);
  private readonly corner: Float64Array = new Float64Array(3);
  private readonly unused: Float64Array = new Float64Array(3);

  constructor(private readonly reference: Reference) {}

  /** Whether the face whose coordinates start at `at` was shown to be in the envelope. */
  covers(faces: Float64Array, at: number, hint: number, radii: Float32Array, largestRadius: number): boolean {
    const { tree } = this.reference;
    for (let i = 0; i < 9; i++) this.stack[i] = faces[at + i];
    this.top = 9;
    this.sizes.clear();
    this.sizes.push(3);
    for (let t = hint; this.sizes.length > 0;) {
      this.takePiece();
      if (this.size > MOST_CORNERS) return false;
      if (this.liesNear(t, radii)) continue;
      t = tree.nearest(this.centre, t, largestRadius);
      if (t < 0 || tree.distance > radii[t]) return false;
      if (this.liesNear(t, radii)) continue;
      const slack = PUSH * Math.sqrt(radii[t] * radii[t] - tree.distance * tree.distance);
      const whole = this.sizes.length;
      for (let side = 0; side < 3; side++) if (this.setSidePlane(t, side, slack)) this.cut();
      if (this.sizes.length > whole && this.liesNear(t, radii)) continue;
      if (this.setBisector() < SMALLEST_PIECE * radii[t]) return false;
      this.cut();
      this.stackPiece(this.piece, this.size);
    }
    return true;
  }

  private takePiece(): void {
    const { centre, piece, stack } = this;
    const size = (this.size = this.sizes.pop());
    const top = (this.top -= 3 * size);
    centre[0] = centre[1] = centre[2] = 0;
    for (let i = 0; i < 3 * size; i += 3)
      for (let k = 0; k < 3; k++) centre[k] += (piece[i + k] = stack[top + i + k]) / size;
  }

  private roomFor(corners: number): Float64Array {
    if (this.top + 3 * corners > this.stack.length) this.stack = grown(this.stack, this.top + 3 * corners);
    return this.stack;
  }

  private stackPiece(corners: Float64Array, size: number): void {
    this.roomFor(size);
    for (let i = 0; i < 3 * size; i++) this.stack[this.top++] = corners[i];
    this.sizes.push(size);
  }

  private liesNear(t: number, radii: Float32Array): boolean {
    const { corner, piece } = this;
    for (let i = 0; i < 3 * this.size; i += 3) {
      for (let k = 0; k < 3; k++) corner[k] = piece[i + k];
      if (closestOnTriangle(corner, this.reference.tree.coordinates, 9 * t, this.unused) > radii[t] * radii[t])
        return false;
    }
    return true;
  }

  /** The plane through a side of a triangle, pushed out. Returns false if it would not keep the piece's centre. */
  private setSidePlane(t: number, side: number, slack: number): boolean {
    const { plane, centre } = this;
    const { normals: n, tree } = this.reference;
    const c = tree.coordinates;
    const from = 9 * t + 3 * side;
    const to = side === 2 ? 9 * t : from + 3;
    const x = c[to] - c[from];
    const y = c[to + 1] - c[from + 1];
    const z = c[to + 2] - c[from + 2];
    plane[0] = y * n[3 * t + 2] - z * n[3 * t + 1];
    plane[1] = z * n[3 * t] - x * n[3 * t + 2];
    plane[2] = x * n[3 * t + 1] - y * n[3 * t];
    const length = Math.sqrt(x * x + y * y + z * z);
    plane[3] = slack * length;
    for (let k = 0; k < 3; k++) plane[3] += plane[k] * (c[from + k] - centre[k]);
    return plane[3] > SMALLEST_PIECE * slack * length;
  }

  /** The plane that halves the piece's longest chord. Returns that chord's length. */
  private setBisector(): number {
    const { piece: p, plane, centre } = this;
    let longest = 0;
    for (let i = 3; i < 3 * this.size; i += 3)
      for (let j = 0; j < i; j += 3) {
        const squared = (p[i] - p[j]) ** 2 + (p[i + 1] - p[j + 1]) ** 2 + (p[i + 2] - p[j + 2]) ** 2;
        if (squared <= longest) continue;
        longest = squared;
        plane[3] = 0;
        for (let k = 0; k < 3; k++) {
          plane[k] = p[i + k] - p[j + k];
          plane[3] += plane[k] * ((p[i + k] + p[j + k]) / 2 - centre[k]);
        }
      }
    return Math.sqrt(longest);
  }

  private height(i: number): number {
    const { piece: p, plane, centre: c } = this;
    return plane[0] * (p[i] - c[0]) + plane[1] * (p[i + 1] - c[1]) + plane[2] * (p[i + 2] - c[2]) - plane[3];
  }

  /** Keeps the part of the piece behind the plane, and stacks the part in front. */
  private cut(): void {
    const { piece, spare: kept } = this;
    const stack = this.roomFor(2 * this.size + 2);
    let keptEnd = 0;
    let top = this.top;
    let last = 3 * this.size - 3;
    let lastHeight = this.height(last);
    for (let i = 0; i < 3 * this.size; last = i, i += 3) {
      const height = this.height(i);
      if (height > 0 !== lastHeight > 0) {
        const t = lastHeight / (lastHeight - height);
        for (let k = 0; k < 3; k++)
          kept[keptEnd++] = stack[top++] = piece[last + k] + t * (piece[i + k] - piece[last + k]);
      }
      if (height > 0) for (let k = 0; k < 3; k++) stack[top++] = piece[i + k];
      else for (let k = 0; k < 3; k++) kept[keptEnd++] = piece[i + k];
      lastHeight = height;
    }
    if (top > this.top) this.sizes.push((top - this.top) / 3);
    this.top = top;
    this.spare = piece;
    this.piece = kept;
    this.size = keptEnd / 3;
  }
}
