import { grown } from '../kernel/arrays.js';
import { expectChanges } from '../kernel/fields.js';
import { copyPoint } from '../kernel/vectors.js';
import { closestOnTriangle } from './closest-point.js';

/** Numbers a face: the nine of `setFrame`, and its squared height over each side. */
const STRIDE = 12;
/** A point whose barycentric weights are no lower than this lies straight over the face, but for rounding. */
const LEAST_WEIGHT = -1e-9;

/**
 * Writes three rows that take a point, less the first corner of the face at `at`, to its barycentric weights for the other
 * two corners and to its height. Returns false if the face is too thin to have a plane.
 */
export function setFrame(faces: Float64Array, at: number, frame: Float64Array, to: number): boolean {
  const ux = faces[at + 3] - faces[at];
  const uy = faces[at + 4] - faces[at + 1];
  const uz = faces[at + 5] - faces[at + 2];
  const vx = faces[at + 6] - faces[at];
  const vy = faces[at + 7] - faces[at + 1];
  const vz = faces[at + 8] - faces[at + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const squared = nx * nx + ny * ny + nz * nz;
  const extent = ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz;
  if (!(squared > 1e-12 * extent * extent) || extent < 1e-16) return false;

  const inverse = 1 / squared;
  const unit = Math.sqrt(inverse);
  frame[to] = (vy * nz - vz * ny) * inverse;
  frame[to + 1] = (vz * nx - vx * nz) * inverse;
  frame[to + 2] = (vx * ny - vy * nx) * inverse;
  frame[to + 3] = (ny * uz - nz * uy) * inverse;
  frame[to + 4] = (nz * ux - nx * uz) * inverse;
  frame[to + 5] = (nx * uy - ny * ux) * inverse;
  frame[to + 6] = nx * unit;
  frame[to + 7] = ny * unit;
  frame[to + 8] = nz * unit;
  return true;
}

/** A few faces, which many points are to be held against. */
export class FaceList {
  count: number = 0;
  /** Nine numbers a face. */
  coordinates: Float64Array = new Float64Array(9 * 16);

  /** Worked out at the first question after a change. */
  private frames: Float64Array = new Float64Array(STRIDE * 16);
  private hasFrames: boolean = false;
  /** The face that the last point was near. The next one mostly is too. */
  private last: number = 0;
  private readonly foot: Float64Array = new Float64Array(3);

  constructor() {
    expectChanges(this, 'count', 'coordinates', 'frames', 'hasFrames', 'last');
  }

  clear(): void {
    this.count = 0;
  }

  add(positions: Float64Array, a: number, b: number, c: number): void {
    const face = this.count++;
    if (9 * this.count > this.coordinates.length) this.coordinates = grown(this.coordinates, 9 * this.count);
    copyPoint(positions, a, this.coordinates, 3 * face);
    copyPoint(positions, b, this.coordinates, 3 * face + 1);
    copyPoint(positions, c, this.coordinates, 3 * face + 2);
    this.hasFrames = false;
  }

  /** Whether any face is near a point, which is given as x, y, z and the square of the distance that counts as near. */
  isNear(ball: Float64Array): boolean {
    if (!this.hasFrames) this.setFrames();
    const { coordinates: c, frames: m, count } = this;
    const reach = ball[3];
    for (let tried = 0, face = this.last; tried < count; tried++, face = face + 1 === count ? 0 : face + 1) {
      const at = STRIDE * face;
      const x = ball[0] - c[9 * face];
      const y = ball[1] - c[9 * face + 1];
      const z = ball[2] - c[9 * face + 2];
      const height = m[at + 6] * x + m[at + 7] * y + m[at + 8] * z;
      const s = m[at] * x + m[at + 1] * y + m[at + 2] * z;
      const r = m[at + 3] * x + m[at + 4] * y + m[at + 5] * z;
      const q = 1 - s - r;
      // A negative weight times the height over its side is how far the point lies beyond that side. The tests are
      // joined without branches, which would be coin tosses. A face without a plane has NaN here, and fails them all.
      const room = height * height - reach;
      const isFar =
        +(room > 0) |
        +(q * Math.abs(q) * m[at + 9] < room) |
        +(s * Math.abs(s) * m[at + 10] < room) |
        +(r * Math.abs(r) * m[at + 11] < room);
      if (isFar !== 0) continue;
      const isOver = +(q > LEAST_WEIGHT) & +(s > LEAST_WEIGHT) & +(r > LEAST_WEIGHT);
      if (isOver === 0 && closestOnTriangle(ball, c, 9 * face, this.foot) > reach) continue;
      this.last = face;
      return true;
    }
    return false;
  }

  private setFrames(): void {
    const { coordinates: c, count } = this;
    if (STRIDE * count > this.frames.length) this.frames = grown(this.frames, STRIDE * count);
    const m = this.frames;
    for (let face = 0, at = 0; face < count; face++, at += STRIDE) {
      if (!setFrame(c, 9 * face, m, at)) m.fill(NaN, at, at + 9);
      const x = m[at] + m[at + 3];
      const y = m[at + 1] + m[at + 4];
      const z = m[at + 2] + m[at + 5];
      m[at + 9] = 1 / (x * x + y * y + z * z);
      m[at + 10] = 1 / (m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2]);
      m[at + 11] = 1 / (m[at + 3] * m[at + 3] + m[at + 4] * m[at + 4] + m[at + 5] * m[at + 5]);
    }
    this.hasFrames = true;
    this.last = 0;
  }
}
