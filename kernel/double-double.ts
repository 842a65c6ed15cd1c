// The volume of a tetrahedron in numbers of twice the precision, each the sum of two doubles. Cutting leaves many
// elements that are flat to the precision of doubles, and this measures nearly all of them without BigInt.
import { type ExactPoint, exactPoint } from './homogeneous.js';
import { quotient } from './rational.js';

/** Times the largest coordinate and the sum of the squared edges, a generous bound on the determinant's error. */
const FINE_ROUNDING = 2 ** -96;
/** A smaller sum of squared edges cannot be measured. */
const TINY = 1e-44;
/** Dekker's constant, which splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

const remainders = new WeakMap<ExactPoint, Float64Array>();

/** What a rational point has beyond the doubles at index `i`, which must be those that it was rounded to. */
function remainderOf(point: ExactPoint, positions: Float64Array, i: number): Float64Array {
  let remainder = remainders.get(point);
  if (!remainder) {
    const rounded = exactPoint(positions, i);
    remainder = new Float64Array(3).map((_, k) =>
      quotient(point[k] * rounded[3] - rounded[k] * point[3], point[3] * rounded[3]),
    );
    remainders.set(point, remainder);
  }
  return remainder;
}

/** What rounding took from `sum`, the double nearest a + b. */
function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** What rounding took from `product`, the double nearest a × b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export class FineTetrahedron {
  /** After `measure`: six times the volume, a bound on the error of that, and the sum of the squared edges. */
  determinant: number = 0.5;
  doubt: number = 0.5;
  squares: number = 0.5;
  /** The leading and the trailing parts of the four corners; then of the three edges from the first, in their places. */
  private readonly high: Float64Array = new Float64Array(12);
  private readonly low: Float64Array = new Float64Array(12);

  /** Takes the points at these indices, or the `exact` ones that were rounded to them. Returns false if it is too small to measure. */
  measure(
    positions: Float64Array,
    exact: Map<number, ExactPoint>,
    a: number,
    b: number,
    c: number,
    d: number,
  ): boolean {
    this.setCorner(0, positions, a, exact.get(a));
    this.setCorner(1, positions, b, exact.get(b));
    this.setCorner(2, positions, c, exact.get(c));
    this.setCorner(3, positions, d, exact.get(d));
    let largest = 1;
    for (let i = 0; i < 12; i++) largest = Math.max(largest, Math.abs(this.high[i]));
    this.expand();
    this.doubt = FINE_ROUNDING * largest * this.squares;
    return this.squares > TINY * largest * largest;
  }

  private setCorner(k: number, positions: Float64Array, i: number, exact: ExactPoint | undefined): void {
    const remainder = exact && remainderOf(exact, positions, i);
    for (let axis = 0; axis < 3; axis++) {
      this.high[3 * k + axis] = positions[3 * i + axis];
      this.low[3 * k + axis] = remainder ? remainder[axis] : 0;
    }
  }

  private expand(): void {
    const { high, low } = this;
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = axis + 3; at < 12; at += 3) {
        const lead = high[at] - high[axis];
        const trail = sumError(high[at], -high[axis], lead) + (low[at] - low[axis]);
        const edge = (high[at] = lead + trail);
        low[at] = sumError(lead, trail, edge);
        squares += 4 * edge * edge;
        sum += edge;
      }
      squares -= sum * sum;
    }
    let lead = 0;
    let trail = 0;
    for (let axis = 0; axis < 3; axis++) {
      const i = axis === 2 ? 0 : axis + 1;
      const j = axis === 0 ? 2 : axis - 1;
      const plus = high[3 + i] * high[6 + j];
      const minus = high[3 + j] * high[6 + i];
      const minor = plus - minus;
      const minorTrail =
        sumError(plus, -minus, minor) +
        (productError(high[3 + i], high[6 + j], plus) + high[3 + i] * low[6 + j] + low[3 + i] * high[6 + j]) -
        (productError(high[3 + j], high[6 + i], minus) + high[3 + j] * low[6 + i] + low[3 + j] * high[6 + i]);
      const term = minor * high[9 + axis];
      const sum = lead + term;
      trail +=
        sumError(lead, term, sum) +
        productError(minor, high[9 + axis], term) +
        minor * low[9 + axis] +
        minorTrail * high[9 + axis];
      lead = sum;
    }
    this.determinant = lead + trail;
    this.squares = squares;
  }
}
