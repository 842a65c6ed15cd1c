import { EDGE_CORNERS } from '../../mesh/edges.js';

/** Far more than the rounding error of a coefficient, as a share of the cube of the largest derivative. */
const ROUNDING_MARGIN = 1e-12;

/** Which of the 20 cubic Bernstein coefficients each triple of corners adds to, and how many triples add to each. */
const COEFFICIENT_OF = new Uint8Array(64);
const TRIPLE_COUNTS = new Uint8Array(20);
{
  const keys: number[] = [];
  for (let triple = 0; triple < 64; triple++) {
    const key = 4 ** (triple & 3) + 4 ** ((triple >> 2) & 3) + 4 ** (triple >> 4);
    if (!keys.includes(key)) keys.push(key);
    TRIPLE_COUNTS[(COEFFICIENT_OF[triple] = keys.indexOf(key))]++;
  }
}

/**
 * Bounds the Jacobian determinant of ten-node elements from below.
 *
 * With Bézier control points P, the derivative along the edge from corner 0 to corner m is linear in the barycentric
 * coordinates, and is 2 (P[m][i] - P[0][i]) at corner i. The determinant of the three is therefore a cubic, which is
 * nowhere less than the least of its Bernstein coefficients.
 */
export class JacobianBound {
  /** P[m][i] at `3 * (4 * m + i)`, measured from corner 0. */
  private readonly controls = new Float64Array(48);
  /** The derivative toward corner m at corner i, at `3 * (4 * (m - 1) + i)`. */
  private readonly derivatives = new Float64Array(36);
  private readonly sums = new Float64Array(20);

  constructor(
    private readonly positions: Float64Array,
    private readonly tetrahedra: Uint32Array,
    private readonly midNodes: Uint32Array,
  ) {}

  /** A number that the determinant exceeds all over the element. A straight element has six times its volume. */
  of(tetrahedron: number): number {
    const { derivatives: d, controls, sums } = this;
    this.loadControls(tetrahedron);
    let largest = 0;
    for (let i = 0; i < 36; i++) {
      d[i] = 2 * (controls[12 + i] - controls[i % 12]);
      largest = Math.max(largest, Math.abs(d[i]));
    }
    sums.fill(0);
    for (let pair = 0; pair < 16; pair++) {
      const u = 3 * (pair & 3);
      const v = 12 + 3 * (pair >> 2);
      const x = d[u + 1] * d[v + 2] - d[u + 2] * d[v + 1];
      const y = d[u + 2] * d[v] - d[u] * d[v + 2];
      const z = d[u] * d[v + 1] - d[u + 1] * d[v];
      for (let k = 0, w = 24; k < 4; k++, w += 3)
        sums[COEFFICIENT_OF[16 * k + pair]] += x * d[w] + y * d[w + 1] + z * d[w + 2];
    }
    let least = Infinity;
    for (let i = 0; i < 20; i++) least = Math.min(least, sums[i] / TRIPLE_COUNTS[i]);
    return least - ROUNDING_MARGIN * largest ** 3;
  }

  private loadControls(tetrahedron: number): void {
    const { positions, tetrahedra, controls } = this;
    for (let axis = 0; axis < 3; axis++) {
      const origin = positions[3 * tetrahedra[4 * tetrahedron] + axis];
      for (let m = 0; m < 4; m++)
        controls[15 * m + axis] = positions[3 * tetrahedra[4 * tetrahedron + m] + axis] - origin;
      for (let edge = 0; edge < 6; edge++) {
        const m = EDGE_CORNERS[edge][0];
        const i = EDGE_CORNERS[edge][1];
        const middle = positions[3 * this.midNodes[6 * tetrahedron + edge] + axis] - origin;
        const control = 2 * middle - (controls[15 * m + axis] + controls[15 * i + axis]) / 2;
        controls[3 * (4 * m + i) + axis] = controls[3 * (4 * i + m) + axis] = control;
      }
    }
  }
}
