// Symmetric 3 × 3 matrices, stored as xx, xy, xz, yy, yz, zz. Each starts at an offset in an array of them.

/** Where each entry of a matrix, row by row, is among its six numbers. */
export const ENTRIES = [0, 1, 2, 1, 3, 4, 2, 4, 5];
export const DIAGONAL = [0, 3, 5];

/** Jacobi's method converges quadratically, and takes four or five sweeps. */
const MOST_SWEEPS = 20;
/** The series of the exponential is summed to this power, for a matrix whose norm is below the second number. */
const SERIES_TERMS = 7;
const SERIES_NORM = 0.25;

const scratch = new Float64Array(9);

/** The eigenvalues and eigenvectors of one matrix at a time. To apply a function to it, change the values and `write`. */
export class Spectrum {
  readonly values: Float64Array = new Float64Array(3);
  /** Three unit vectors in a row. */
  readonly vectors: Float64Array = new Float64Array(9);
  /** Entry k couples the two axes other than k. */
  private readonly couplings: Float64Array = new Float64Array(3);

  /** Returns the values, in no order. */
  of(tensors: Float64Array, at: number): Float64Array {
    const { values, vectors, couplings } = this;
    for (let k = 0; k < 3; k++) values[k] = tensors[at + DIAGONAL[k]];
    couplings[0] = tensors[at + 4];
    couplings[1] = tensors[at + 2];
    couplings[2] = tensors[at + 1];
    for (let i = 0; i < 9; i++) vectors[i] = +(i % 4 === 0);
    for (let sweep = 0, turns = 1; turns > 0 && sweep < MOST_SWEEPS; sweep++)
      turns = this.turn(0, 1, 2) + this.turn(0, 2, 1) + this.turn(1, 2, 0);
    return values;
  }

  write(out: Float64Array, at: number): void {
    const { values: w, vectors: v } = this;
    for (let i = 0; i < 3; i++)
      for (let j = i; j < 3; j++)
        out[at++] = w[0] * v[i] * v[j] + w[1] * v[3 + i] * v[3 + j] + w[2] * v[6 + i] * v[6 + j];
  }

  /** Turns the axes p and q about r until nothing couples them. Returns 0 if nothing did. */
  private turn(p: number, q: number, r: number): number {
    const { values, vectors, couplings } = this;
    const coupling = couplings[r];
    if (!(Math.abs(coupling) > 1e-16 * Math.min(Math.abs(values[p]), Math.abs(values[q])))) return 0;
    const cotangent = (values[q] - values[p]) / (2 * coupling);
    const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;
    values[p] -= tangent * coupling;
    values[q] += tangent * coupling;
    const withP = couplings[q];
    const withQ = couplings[p];
    couplings[r] = 0;
    couplings[q] = cosine * withP - sine * withQ;
    couplings[p] = sine * withP + cosine * withQ;
    for (let k = 0; k < 3; k++) {
      const along = vectors[3 * p + k];
      vectors[3 * p + k] = cosine * along - sine * vectors[3 * q + k];
      vectors[3 * q + k] = sine * along + cosine * vectors[3 * q + k];
    }
    return 1;
  }
}

export function trace(tensors: Float64Array, at: number): number {
  return tensors[at] + tensors[at + 3] + tensors[at + 5];
}

/** vᵀ T v. */
export function quadraticForm(t: Float64Array, at: number, x: number, y: number, z: number): number {
  return (
    x * (t[at] * x + 2 * (t[at + 1] * y + t[at + 2] * z)) + y * (t[at + 3] * y + 2 * t[at + 4] * z) + t[at + 5] * z * z
  );
}

/** By the pivots of its Cholesky factorisation. False for anything that is not a number. */
export function isPositiveDefinite(t: Float64Array): boolean {
  const yy = t[3] - (t[1] / t[0]) * t[1];
  const yz = t[4] - (t[1] / t[0]) * t[2];
  return t[0] > 0 && yy > 0 && t[5] - (t[2] / t[0]) * t[2] - (yz / yy) * yz > 0;
}

/** Replaces T by S T S. */
export function transformBy(s: Float64Array, t: Float64Array): void {
  for (let i = 0; i < 9; i += 3)
    for (let j = 0; j < 3; j++)
      scratch[i + j] =
        s[ENTRIES[i]] * t[ENTRIES[j]] + s[ENTRIES[i + 1]] * t[ENTRIES[3 + j]] + s[ENTRIES[i + 2]] * t[ENTRIES[6 + j]];
  for (let i = 0, at = 0; i < 3; i++)
    for (let j = i; j < 3; j++)
      t[at++] =
        scratch[3 * i] * s[ENTRIES[j]] +
        scratch[3 * i + 1] * s[ENTRIES[3 + j]] +
        scratch[3 * i + 2] * s[ENTRIES[6 + j]];
}

/** Replaces B by the factor times A B. The two must commute, or the product would not be symmetric; they may be one. */
export function multiplyBy(a: Float64Array, b: Float64Array, factor: number): void {
  const xx = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const xy = a[0] * b[1] + a[1] * b[3] + a[2] * b[4];
  const xz = a[0] * b[2] + a[1] * b[4] + a[2] * b[5];
  const yy = a[1] * b[1] + a[3] * b[3] + a[4] * b[4];
  const yz = a[1] * b[2] + a[3] * b[4] + a[4] * b[5];
  const zz = a[2] * b[2] + a[4] * b[4] + a[5] * b[5];
  b[0] = factor * xx;
  b[1] = factor * xy;
  b[2] = factor * xz;
  b[3] = factor * yy;
  b[4] = factor * yz;
  b[5] = factor * zz;
}

export function addIdentity(tensors: Float64Array, at: number, factor: number): void {
  tensors[at] += factor;
  tensors[at + 3] += factor;
  tensors[at + 5] += factor;
}

/** Writes the exponential, by scaling and squaring, which is several times quicker than by eigenvalues. */
export function exponential(t: Float64Array, out: Float64Array): void {
  const norm = Math.sqrt(t[0] * t[0] + t[3] * t[3] + t[5] * t[5] + 2 * (t[1] * t[1] + t[2] * t[2] + t[4] * t[4]));
  let share = 1;
  while (share * norm > SERIES_NORM) share /= 2;
  for (let i = 0; i < 6; i++) out[i] = (share / SERIES_TERMS) * t[i];
  addIdentity(out, 0, 1);
  for (let power = SERIES_TERMS - 1; power > 0; power--) {
    multiplyBy(t, out, share / power);
    addIdentity(out, 0, 1);
  }
  for (; share < 1; share *= 2) multiplyBy(out, out, 1);
}
