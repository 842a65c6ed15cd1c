import { allocate, isShared } from '../kernel/arrays.js';
import { triangleCentre, triangleNormal } from '../kernel/vectors.js';
import { MAX_DEPTH } from './box-tree.js';
import type { TriangleTree } from './triangle-tree.js';

/** Numbers a node: its centre (3), its squared radius, the sum of area vectors (3) and their first moments (9). */
const STRIDE = 16;

export type Winding = Pick<WindingNumber, 'at'>;

/**
 * The generalised winding number: 1 inside a closed surface that faces outward, 0 outside it, and between the two near
 * a hole. A node of the tree that is far away counts by the first two terms of its multipole expansion.
 */
export class WindingNumber {
  private readonly moments: Float64Array;
  /** By node: whether none of its triangles counts. */
  private readonly isEmpty: Uint8Array;
  private readonly stack: Int32Array = new Int32Array(MAX_DEPTH);

  /** Each triangle counts `weights[i]` times, or once. */
  constructor(
    private readonly tree: TriangleTree,
    private readonly weights?: ArrayLike<number>,
  ) {
    const { boxes, links, order } = tree.nodes;
    const moments = (this.moments = allocate(Float64Array, (STRIDE * links.length) / 2, isShared(boxes)));
    const isEmpty = (this.isEmpty = new Uint8Array(links.length / 2));
    const term = new Float64Array(STRIDE);
    const normal = term.subarray(4);
    for (let node = tree.count > 0 ? links.length / 2 - 1 : -1; node >= 0; node--) {
      const at = STRIDE * node;
      for (let k = 0; k < 3; k++) {
        moments[at + k] = (boxes[6 * node + k] + boxes[6 * node + 3 + k]) / 2;
        moments[at + 3] += (boxes[6 * node + 3 + k] - moments[at + k]) ** 2;
      }
      const first = links[2 * node];
      const size = links[2 * node + 1];
      if (size === 0) for (let child = first; child < first + 2; child++) this.absorb(at, moments, STRIDE * child);
      isEmpty[node] = size > 0 ? 1 : isEmpty[first] & isEmpty[first + 1];
      for (let i = first; i < first + size; i++) {
        if (weights?.[order[i]] !== 0) isEmpty[node] = 0;
        const corner = 3 * order[i];
        triangleCentre(tree.coordinates, corner, corner + 1, corner + 2, term);
        triangleNormal(tree.coordinates, corner, corner + 1, corner + 2, normal);
        for (let k = 0; k < 3; k++) normal[k] *= (weights ? weights[order[i]] : 1) / 2;
        this.absorb(at, term, 0);
      }
    }
  }

  /** A node counts as far at `farness` times its radius: 2 errs by up to 0.04, and the error falls with its square. */
  at(point: Float64Array, farness: number = 2): number {
    const { moments: m, stack, weights, isEmpty } = this;
    const { links, order } = this.tree.nodes;
    let sum = 0;
    let top = this.tree.count > 0 ? 1 : 0;
    stack[0] = 0;
    while (top > 0) {
      const node = stack[--top];
      if (isEmpty[node]) continue;
      const at = STRIDE * node;
      const x = m[at] - point[0];
      const y = m[at + 1] - point[1];
      const z = m[at + 2] - point[2];
      const squared = x * x + y * y + z * z;
      if (squared > farness * farness * m[at + 3]) {
        const quadratic =
          x * (m[at + 7] * x + m[at + 8] * y + m[at + 9] * z) +
          y * (m[at + 10] * x + m[at + 11] * y + m[at + 12] * z) +
          z * (m[at + 13] * x + m[at + 14] * y + m[at + 15] * z);
        const linear = x * m[at + 4] + y * m[at + 5] + z * m[at + 6] + m[at + 7] + m[at + 11] + m[at + 15];
        sum += (linear - (3 * quadratic) / squared) / (squared * Math.sqrt(squared));
        continue;
      }
      const first = links[2 * node];
      const size = links[2 * node + 1];
      if (size === 0) {
        stack[top++] = first;
        stack[top++] = first + 1;
      }
      for (let i = first; i < first + size; i++) {
        const weight = weights ? weights[order[i]] : 1;
        if (weight !== 0) sum += weight * solidAngle(point, this.tree.coordinates, 9 * order[i]);
      }
    }
    return sum / (4 * Math.PI);
  }

  /** Adds an expansion about another centre to the node at `at`. */
  private absorb(at: number, source: Float64Array, from: number): void {
    const m = this.moments;
    for (let i = 0; i < 3; i++) {
      m[at + 4 + i] += source[from + 4 + i];
      for (let j = 0; j < 3; j++)
        m[at + 7 + 3 * i + j] += source[from + 7 + 3 * i + j] + (source[from + i] - m[at + i]) * source[from + 4 + j];
    }
  }
}

/** Van Oosterom and Strackee's formula. */
function solidAngle(point: Float64Array, t: Float64Array, at: number): number {
  const ax = t[at] - point[0];
  const ay = t[at + 1] - point[1];
  const az = t[at + 2] - point[2];
  const bx = t[at + 3] - point[0];
  const by = t[at + 4] - point[1];
  const bz = t[at + 5] - point[2];
  const cx = t[at + 6] - point[0];
  const cy = t[at + 7] - point[1];
  const cz = t[at + 8] - point[2];
  const a = Math.sqrt(ax * ax + ay * ay + az * az);
  const b = Math.sqrt(bx * bx + by * by + bz * bz);
  const c = Math.sqrt(cx * cx + cy * cy + cz * cz);
  const volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  const ab = ax * bx + ay * by + az * bz;
  const bc = bx * cx + by * cy + bz * cz;
  const ca = cx * ax + cy * ay + cz * az;
  const base = a * b * c + ab * c + bc * a + ca * b;
  if (!(Math.abs(volume) < 0.2 * base)) return 2 * Math.atan2(volume, base);
  // Most are small, and for those the series is right to one part in 10⁷ and several times as fast.
  const tangent = volume / base;
  const s = tangent * tangent;
  return 2 * tangent * (1 - s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s / 9))));
}
