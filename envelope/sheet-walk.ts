import { IntList, Marks } from '../kernel/arrays.js';
import type { InputSurface } from './input-surface.js';
import { setFrame } from './face-list.js';

/** A triangle steeper than this against the face ends the sheet: past a crease, heights say little about distance. */
const LEAST_COSINE = 0.4;
/** Edges that only touch the face's outline are left out by this much, in barycentric terms. */
const FIRST_INSET = 1e-7;
const MOST_STEPS = 60;

/**
 * The quick proof that a face lies in the envelope. Seen along the face's normal, a sheet of input triangles that has
 * no fold and no rim over the face covers all of it, so each point of the face has input straight above or below it.
 * The gap is piecewise linear, and largest at a corner of the face or on an edge of the sheet. Where the sheet does end
 * over the face, as along a crease, that strip is cut off and its width is added to the gap.
 *
 * It costs a few multiplications for each triangle under the face. Where it fails, nothing is proved.
 */
export class SheetWalk {
  /** After `covers` fails: the point of the face that is most likely outside the envelope. */
  readonly suspect: Float64Array = new Float64Array(3);
  private readonly face: Float64Array = new Float64Array(9);
  /** What `setFrame` gives for the face. */
  private readonly frame: Float64Array = new Float64Array(9);
  /** The triangle in hand in that frame, its first corner repeated at the end. */
  private readonly local: Float64Array = new Float64Array(12);
  /** The part of the face still to cover has at least these barycentric weights. */
  private readonly insets: Float64Array = new Float64Array(3);
  /** The weights for corners 1 and 2, and the size, of the largest gap; then the weights at the deepest cut. */
  private readonly worst: Float64Array = new Float64Array(5);
  private cuts: number = 0;
  private readonly visited: Marks = new Marks();
  private readonly pending: IntList = new IntList();

  constructor(private readonly inputSurface: InputSurface) {}

  /** Takes the face whose coordinates start at `at`. Returns false if it is too thin to have a plane. */
  setFace(faces: Float64Array, at: number): boolean {
    const { face } = this;
    for (let i = 0; i < 9; i++) face[i] = faces[at + i];
    return setFrame(face, 0, this.frame, 0);
  }

  /** Walks from a triangle to the one over the face's centre. Returns -1 if there is none within its radius. */
  locate(start: number, radii: Float32Array): number {
    const { local: q } = this;
    const facing = this.facing(start) > 0 ? 1 : -1;
    for (let t = start, step = 0; t >= 0 && step < MOST_STEPS; step++) {
      if (facing * this.facing(t) < LEAST_COSINE) return -1;
      this.project(t);
      const w0 = facing * ((q[3] - 1 / 3) * (q[7] - 1 / 3) - (q[4] - 1 / 3) * (q[6] - 1 / 3));
      const w1 = facing * ((q[6] - 1 / 3) * (q[1] - 1 / 3) - (q[7] - 1 / 3) * (q[0] - 1 / 3));
      const w2 = facing * ((q[0] - 1 / 3) * (q[4] - 1 / 3) - (q[1] - 1 / 3) * (q[3] - 1 / 3));
      if (w0 >= 0 && w1 >= 0 && w2 >= 0)
        return Math.abs(w0 * q[2] + w1 * q[5] + w2 * q[8]) < radii[t] * (w0 + w1 + w2) ? t : -1;
      t = this.inputSurface.across[3 * t + (w2 <= w0 && w2 <= w1 ? 0 : w0 <= w1 ? 1 : 2)];
    }
    return -1;
  }

  /** Whether the sheet through `start`, which `locate` found, proves the face to be in the envelope. */
  covers(start: number, radii: Float32Array): boolean {
    const { visited, pending, insets, worst } = this;
    const facing = this.facing(start) > 0 ? 1 : -1;
    insets[0] = insets[1] = insets[2] = FIRST_INSET;
    worst[0] = worst[1] = worst[3] = worst[4] = 1 / 3;
    worst[2] = 0;
    visited.reset(radii.length);
    visited.add(start);
    pending.clear();
    pending.push(start);
    let radius = Infinity;
    while (pending.length > 0) {
      const t = pending.pop();
      if (radii[t] < radius) radius = radii[t];
      this.project(t);
      this.measureCorners(facing);
      this.cuts = 0;
      for (let side = 0; side < 3; side++) this.crossSide(t, side, facing);
      if (this.cuts > 0) this.measureCorners(facing); // a cut moves the corners, and the later sides were clipped to it
      if (worst[2] > radius) return this.fail(0);
    }
    if (insets[0] > 0.3 || insets[1] > 0.3 || insets[2] > 0.3) return this.fail(3);
    return this.squaredShift() + worst[2] * worst[2] <= radius * radius || this.fail(3);
  }

  private facing(t: number): number {
    const { normals } = this.inputSurface;
    return normals[3 * t] * this.frame[6] + normals[3 * t + 1] * this.frame[7] + normals[3 * t + 2] * this.frame[8];
  }

  private project(t: number): void {
    const { face, frame: m, local } = this;
    const { coordinates } = this.inputSurface.tree;
    for (let i = 0; i < 9; i += 3) {
      const x = coordinates[9 * t + i] - face[0];
      const y = coordinates[9 * t + i + 1] - face[1];
      const z = coordinates[9 * t + i + 2] - face[2];
      local[i] = m[0] * x + m[1] * y + m[2] * z;
      local[i + 1] = m[3] * x + m[4] * y + m[5] * z;
      local[i + 2] = m[6] * x + m[7] * y + m[8] * z;
    }
    local[9] = local[0];
    local[10] = local[1];
    local[11] = local[2];
  }

  /** Clips a side to the face; if something is left, goes on across it or cuts it off. */
  private crossSide(t: number, side: number, facing: number): void {
    const { local: q, insets, worst } = this;
    const beyond = this.inputSurface.across[3 * t + side];
    // Of two triangles that are both in the sheet, the lower measures their edge.
    if (beyond >= 0 && beyond < t && this.visited.has(beyond)) return;
    const s = q[3 * side];
    const r = q[3 * side + 1];
    const ds = q[3 * side + 3] - s;
    const dr = q[3 * side + 4] - r;
    let from = 0;
    let to = 1;
    for (let k = 0; k < 3; k++) {
      const start = (k === 0 ? 1 - s - r : k === 1 ? s : r) - insets[k];
      const change = k === 0 ? -ds - dr : k === 1 ? ds : dr;
      if (start < 0) {
        if (start + change < 0) return;
        if (-start > from * change) from = -start / change;
      } else if (start + to * change < 0) to = -start / change;
    }
    if (from > to) return;
    if (beyond >= 0 && facing * this.facing(beyond) >= LEAST_COSINE) {
      if (this.visited.add(beyond)) this.pending.push(beyond);
    } else this.cutOff(s + from * ds, r + from * dr, s + to * ds, r + to * dr);
    const height = q[3 * side + 2];
    const rise = q[3 * side + 5] - height;
    const along = Math.abs(height + from * rise) > Math.abs(height + to * rise) ? from : to;
    if (Math.abs(height + along * rise) <= worst[2]) return;
    worst[0] = s + along * ds;
    worst[1] = r + along * dr;
    worst[2] = Math.abs(height + along * rise);
  }

  /** Moves in the side of the face that has least far to go to leave out a segment where the sheet ends. */
  private cutOff(s0: number, r0: number, s1: number, r1: number): void {
    const { insets, worst } = this;
    this.cuts++;
    const depth0 = 1 - Math.min(s0 + r0, s1 + r1);
    const depth1 = Math.max(s0, s1);
    const depth2 = Math.max(r0, r1);
    const depth = Math.min(depth0, depth1, depth2);
    const k = depth === depth0 ? 0 : depth === depth1 ? 1 : 2;
    if (depth >= Math.max(insets[0], insets[1], insets[2])) {
      const first = k === 0 ? s0 + r0 < s1 + r1 : k === 1 ? s0 > s1 : r0 > r1;
      worst[3] = k === 1 ? 0 : (first ? s0 : s1) + depth / 2;
      worst[4] = k === 2 ? 0 : (first ? r0 : r1) + depth / 2;
    }
    insets[k] = Math.max(insets[k], depth + FIRST_INSET);
  }

  /**
   * The gap at those corners of the part still to cover that the triangle in hand holds. With its sides, that bounds the
   * gap over the triangle's share of this part, and so of the final one, which can only be smaller.
   */
  private measureCorners(facing: number): void {
    const { local: q, worst, insets } = this;
    if (Math.abs(q[2]) <= worst[2] && Math.abs(q[5]) <= worst[2] && Math.abs(q[8]) <= worst[2]) return;
    for (let k = 0; k < 3; k++) {
      const s = k === 1 ? 1 - insets[0] - insets[2] : insets[1];
      const r = k === 2 ? 1 - insets[0] - insets[1] : insets[2];
      const w0 = facing * ((q[3] - s) * (q[7] - r) - (q[4] - r) * (q[6] - s));
      const w1 = facing * ((q[6] - s) * (q[1] - r) - (q[7] - r) * (q[0] - s));
      const w2 = facing * ((q[0] - s) * (q[4] - r) - (q[1] - r) * (q[3] - s));
      if (w0 < 0 || w1 < 0 || w2 < 0) continue;
      const gap = Math.abs(w0 * q[2] + w1 * q[5] + w2 * q[8]) / (w0 + w1 + w2);
      if (!(gap > worst[2])) continue;
      worst[0] = s;
      worst[1] = r;
      worst[2] = gap;
    }
  }

  /** How far the insets move the corner that they move most, squared. No point of the face moves farther. */
  private squaredShift(): number {
    const { face: f, insets } = this;
    let largest = 0;
    for (let k = 0; k < 3; k++) {
      const i = k === 2 ? 0 : k + 1;
      const j = k === 0 ? 2 : k - 1;
      let sum = 0;
      for (let axis = 0; axis < 3; axis++) {
        const own = f[3 * k + axis];
        const step = insets[i] * (f[3 * i + axis] - own) + insets[j] * (f[3 * j + axis] - own);
        sum += step * step;
      }
      if (sum > largest) largest = sum;
    }
    return largest;
  }

  private fail(at: number): false {
    const { face: f, worst } = this;
    for (let k = 0; k < 3; k++)
      this.suspect[k] = f[k] + worst[at] * (f[3 + k] - f[k]) + worst[at + 1] * (f[6 + k] - f[k]);
    return false;
  }
}
