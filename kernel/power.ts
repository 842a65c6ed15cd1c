// The in-sphere predicate for weighted points. A point p of weight w is lifted to |p|² - w.
import { exactPoint } from './homogeneous.js';
import { ROUNDING } from './predicates.js';

/** The corners as seen from e, with their lifts; and the sizes of the terms that each of those was summed from. */
const rows = new Float64Array(16);
const sizes = new Float64Array(16);
/** Products that underflow err by less than this in all. */
const UNDERFLOW = 1e-280;
/** The ways to take two of four rows, and the other two, as even permutations. */
const PAIRINGS = [0, 1, 2, 3, 0, 2, 3, 1, 0, 3, 1, 2, 1, 2, 0, 3, 1, 3, 2, 0, 2, 3, 0, 1];

/** 1 if e, lifted, lies below the lifted right-handed tetrahedron abcd; -1 if above; 0 if on it. */
export function inPowerSphere(
  p: Float64Array,
  weights: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
): number {
  for (let at = 0; at < 16; at += 4) {
    const corner = at === 0 ? a : at === 4 ? b : at === 8 ? c : d;
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      const offset = (rows[at + k] = p[3 * corner + k] - p[3 * e + k]);
      sizes[at + k] = Math.abs(offset);
      squared += offset * offset;
    }
    const heavier = weights[corner] - weights[e];
    rows[at + 3] = squared - heavier;
    sizes[at + 3] = squared + Math.abs(heavier);
  }
  let determinant = 0;
  let permanent = 0;
  for (let at = 0; at < PAIRINGS.length; at += 4) {
    const i = 4 * PAIRINGS[at];
    const j = 4 * PAIRINGS[at + 1];
    const k = 4 * PAIRINGS[at + 2] + 2;
    const l = 4 * PAIRINGS[at + 3] + 2;
    determinant += (rows[i] * rows[j + 1] - rows[j] * rows[i + 1]) * (rows[k] * rows[l + 1] - rows[l] * rows[k + 1]);
    permanent +=
      (sizes[i] * sizes[j + 1] + sizes[j] * sizes[i + 1]) * (sizes[k] * sizes[l + 1] + sizes[l] * sizes[k + 1]);
  }
  // Each term passes through at most 19 roundings: 9 in its entries, 5 in its minors and their product, 5 in the sum.
  if (Math.abs(determinant) > 24 * ROUNDING * permanent + UNDERFLOW) return determinant < 0 ? 1 : -1;
  return inPowerSphereExactly(p, weights, [a, b, c, d, e]);
}

function inPowerSphereExactly(p: Float64Array, weights: Float64Array, vertices: number[]): number {
  const points = vertices.map((vertex) => exactPoint(p, vertex));
  const masses = vertices.map((vertex) => exactPoint(Float64Array.of(weights[vertex], 0, 0), 0));
  // The denominators are powers of two, so the largest is a multiple of all.
  const unit = [...points, ...masses].reduce((most, [, , , w]) => (w > most ? w : most), 1n);
  const [e, ...corners] = [4, 0, 1, 2, 3].map((i) => [
    ...[0, 1, 2].map((k) => points[i][k] * (unit / points[i][3])),
    masses[i][0] * (unit / masses[i][3]) * unit,
  ]);
  const lifted = corners.map((corner) => {
    const [x, y, z, heavier] = corner.map((value, k) => value - e[k]);
    return [x, y, z, x * x + y * y + z * z - heavier];
  });
  let determinant = 0n;
  for (let at = 0; at < PAIRINGS.length; at += 4) {
    const [i, j, k, l] = PAIRINGS.slice(at, at + 4).map((row) => lifted[row]);
    determinant += (i[0] * j[1] - j[0] * i[1]) * (k[2] * l[3] - l[2] * k[3]);
  }
  return determinant < 0n ? 1 : determinant > 0n ? -1 : 0;
}
