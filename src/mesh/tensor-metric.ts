import { grown } from '../../kernel/arrays.js';
import { expectChanges } from '../../kernel/fields.js';
import { copyPoint } from '../../kernel/vectors.js';
import type { Metric, Vertices } from './metric.js';
import { addIdentity, exponential, multiplyBy, quadraticForm, trace } from './tensor.js';

/**
 * A metric tensor M at every place, under which an edge v should have the length √(vᵀ M v) = 1. It is given as a "log
 * map", the logarithm of √M. Along an axis where edges should be h long, that has the eigenvalue -ln h; so any mean of
 * log maps is a metric again, and its trace is the logarithm of the density of elements.
 */
export interface TensorField {
  /** Writes the log map at a point. Returns a hint that speeds up a later call near it; -1 is no hint. */
  logMapAt(point: Float64Array, hint: number, out: Float64Array): number;
}

/** Numbers a vertex: its tensor scaled to a determinant of 1, the factor that undoes that, and the map. */
const SIZE = 6;
const MAP = 7;
const STRIDE = 13;
/** An edge is split no nearer to an end than this share, however unlike the lengths there. */
const NEAREST_SPLIT = 0.2;

/**
 * A general metric, as it is at the vertices. An element is judged by the corner in whose tensor it looks worst, so one
 * that is good is good throughout, and its cost is continuous as its corners move.
 */
export class TensorMetric implements Metric {
  readonly largestAngle: number = 180;
  private values: Float64Array = new Float64Array(0);
  private hints: Int32Array = new Int32Array(0);
  private hint: number = -1;
  /** The last place that was looked up, and its values: a place is tried out first, and then taken. */
  private readonly point: Float64Array = new Float64Array(3).fill(NaN);
  private readonly found: Float64Array = new Float64Array(STRIDE);
  private foundHint: number = -1;
  private readonly logMap: Float64Array = new Float64Array(6);
  private worstCorner: number = 0;

  /** No vertex has values until it is placed. */
  constructor(
    private readonly mesh: Vertices,
    private readonly field: TensorField,
  ) {
    expectChanges(this, 'values', 'hints', 'hint', 'foundHint', 'worstCorner');
  }

  /** Says that the next place is near a vertex. */
  lookNear(vertex: number): void {
    this.hint = this.hints[vertex];
  }

  place(vertex: number): void {
    const { point, found } = this;
    const p = this.mesh.positions;
    if (p[3 * vertex] !== point[0] || p[3 * vertex + 1] !== point[1] || p[3 * vertex + 2] !== point[2]) {
      copyPoint(p, vertex, point, 0);
      this.lookUp();
    }
    if (vertex >= this.hints.length) {
      this.hints = grown(this.hints, Math.max(vertex + 1, this.mesh.vertexCount));
      this.values = grown(this.values, STRIDE * this.hints.length);
    }
    this.hints[vertex] = this.foundHint;
    for (let i = 0; i < STRIDE; i++) this.values[STRIDE * vertex + i] = found[i];
  }

  copy(from: number, to: number): void {
    this.lookNear(from);
    this.place(to);
  }

  follow(vertex: number): void {
    this.copy(vertex, vertex);
  }

  /**
   * Between the ends the tensor's logarithm is linear, so the length is the logarithmic mean of those at the ends. This
   * blend of the geometric and the arithmetic mean is within 1% of that up to a ratio of 10.
   */
  squaredLength(a: number, b: number): number {
    const first = this.lengthAt(a, b);
    const second = this.lengthAt(b, a);
    const length = (4 * Math.sqrt(first * second) + first + second) / 6;
    return length * length;
  }

  middleOf(a: number, b: number): number {
    const ratio = this.lengthAt(b, a) / this.lengthAt(a, b);
    const share = Math.abs(ratio - 1) > 1e-3 ? Math.log((1 + ratio) / 2) / Math.log(ratio) : 0.5;
    return Math.max(NEAREST_SPLIT, Math.min(1 - NEAREST_SPLIT, share));
  }

  /** The length of the edge ab by the tensor at a. */
  lengthAt(a: number, b: number): number {
    const { values } = this;
    const p = this.mesh.positions;
    const x = p[3 * b] - p[3 * a];
    const y = p[3 * b + 1] - p[3 * a + 1];
    const z = p[3 * b + 2] - p[3 * a + 2];
    return values[STRIDE * a + SIZE] * Math.sqrt(quadraticForm(values, STRIDE * a, x, y, z));
  }

  mapOf(a: number, b: number, c: number, d: number, map: Float64Array): boolean {
    this.squaredEdges(a, b, c, d);
    for (let i = 0; i < 6; i++) map[i] = this.values[STRIDE * this.worstCorner + MAP + i];
    return true;
  }

  /** The sum of the squared edges of an element's worst image, when that is scaled to the element's own volume. */
  squaredEdges(a: number, b: number, c: number, d: number): number {
    const { values: t } = this;
    const p = this.mesh.positions;
    const ux = p[3 * b] - p[3 * a];
    const uy = p[3 * b + 1] - p[3 * a + 1];
    const uz = p[3 * b + 2] - p[3 * a + 2];
    const vx = p[3 * c] - p[3 * a];
    const vy = p[3 * c + 1] - p[3 * a + 1];
    const vz = p[3 * c + 2] - p[3 * a + 2];
    const wx = p[3 * d] - p[3 * a];
    const wy = p[3 * d + 1] - p[3 * a + 1];
    const wz = p[3 * d + 2] - p[3 * a + 2];
    const sx = ux + vx + wx;
    const sy = uy + vy + wy;
    const sz = uz + vz + wz;
    // The sum of e eᵀ over the six edges. Its inner product with a tensor is the sum of their squared lengths.
    const xx = 4 * (ux * ux + vx * vx + wx * wx) - sx * sx;
    const xy = 4 * (ux * uy + vx * vy + wx * wy) - sx * sy;
    const xz = 4 * (ux * uz + vx * vz + wx * wz) - sx * sz;
    const yy = 4 * (uy * uy + vy * vy + wy * wy) - sy * sy;
    const yz = 4 * (uy * uz + vy * vz + wy * wz) - sy * sz;
    const zz = 4 * (uz * uz + vz * vz + wz * wz) - sz * sz;
    let most = -Infinity;
    for (let k = 0; k < 4; k++) {
      const corner = k === 0 ? a : k === 1 ? b : k === 2 ? c : d;
      const at = STRIDE * corner;
      const sum = t[at] * xx + t[at + 3] * yy + t[at + 5] * zz + 2 * (t[at + 1] * xy + t[at + 2] * xz + t[at + 4] * yz);
      if (sum <= most) continue;
      most = sum;
      this.worstCorner = corner;
    }
    return most;
  }

  private lookUp(): void {
    const { found, logMap } = this;
    this.hint = this.foundHint = this.field.logMapAt(this.point, this.hint, logMap);
    const mean = trace(logMap, 0) / 3;
    addIdentity(logMap, 0, -mean);
    exponential(logMap, found);
    found[SIZE] = Math.exp(mean);
    for (let i = 0; i < 6; i++) found[MAP + i] = found[SIZE] * found[i];
    multiplyBy(found, found, 1);
  }
}
