import { type Cell, STEEPEST_HEIGHT, clearance } from './cells.js';

/** Far more than the relative error of the few operations that each value here takes. */
const SLACK = 1e-13;

const edges = new Float64Array(9);
const lifts = new Float64Array(3);
const centre = new Float64Array(3);

/**
 * True only if no point outside a cell can lie in or on the sphere of a tetrahedron. With weights that is its orthogonal
 * sphere, and the point may weigh up to `heaviest`. Where rounding leaves a doubt, the answer is false.
 */
export function staysInside(
  cell: Cell,
  p: Float64Array,
  weights: Float64Array | undefined,
  corners: Int32Array,
  tet: number,
  heaviest: number,
): boolean {
  const a = corners[4 * tet];
  // The centre, as seen from a, has the dot product `lifts[i] / 2` with edge i.
  let [longest, largestLift] = [0, 0];
  for (let i = 0; i < 3; i++) {
    const b = corners[4 * tet + 1 + i];
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (edges[3 * i + k] = p[3 * b + k] - p[3 * a + k]) ** 2;
    const heavier = weights ? weights[b] - weights[a] : 0;
    lifts[i] = squared - heavier;
    longest = Math.max(longest, squared);
    largestLift = Math.max(largestLift, squared + Math.abs(heavier));
  }
  let determinant = 0;
  for (let k = 0; k < 3; k++) {
    const [m, n] = [(k + 1) % 3, (k + 2) % 3];
    centre[k] = 0;
    for (let i = 0; i < 3; i++) {
      const [u, v] = [3 * ((i + 1) % 3), 3 * ((i + 2) % 3)];
      const cofactor = edges[u + m] * edges[v + n] - edges[u + n] * edges[v + m];
      centre[k] += lifts[i] * cofactor;
      if (i === 0) determinant += edges[k] * cofactor;
    }
  }
  const doubt = SLACK * longest * Math.sqrt(longest);
  if (!(determinant > 2 * doubt)) return false;
  let [squaredRadius, size] = [0, 0];
  for (let k = 0; k < 3; k++) {
    const offset = centre[k] / (2 * determinant);
    squaredRadius += offset * offset;
    size += Math.abs((centre[k] = p[3 * a + k] + offset));
  }
  const error = (SLACK * longest * largestLift + doubt * Math.sqrt(squaredRadius)) / determinant;
  const reach = Math.sqrt(squaredRadius + (weights ? heaviest - weights[a] : 0));
  return clearance(cell, centre) > STEEPEST_HEIGHT * (reach + 4 * error) + SLACK * (size + reach);
}
