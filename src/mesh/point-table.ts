import { grown } from '../../kernel/arrays.js';

/** Numbers points by their exact coordinates, in the order in which they first come. */
export class PointTable {
  count: number = 0;
  /** The points, and after them the one that is being looked up. */
  private points: Float64Array = new Float64Array(3 * 64);
  private words: Int32Array = new Int32Array(this.points.buffer);
  /** A point's number plus one, or zero. */
  private slots: Int32Array = new Int32Array(128);

  /** The view is stale after the next `add`. */
  get positions(): Float64Array {
    return this.points.subarray(0, 3 * this.count);
  }

  /** The number of a point, or -1. */
  find(positions: Float64Array, vertex: number): number {
    return this.slots[this.lookUp(positions, vertex)] - 1;
  }

  /** The number of a point, which is the next one if it is new. */
  add(positions: Float64Array, vertex: number): number {
    const slot = this.lookUp(positions, vertex);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.slots[slot] = ++this.count;
    if (3 * this.count === this.points.length) {
      this.points = grown(this.points, 6 * this.count);
      this.words = new Int32Array(this.points.buffer);
      this.slots = new Int32Array(4 * this.count);
      for (let point = 0; point < this.count; point++) this.slots[this.slotOf(point)] = point + 1;
    }
    return this.count - 1;
  }

  private lookUp(positions: Float64Array, vertex: number): number {
    // Adding zero turns -0 into 0, so that equal numbers have equal bits.
    for (let k = 0; k < 3; k++) this.points[3 * this.count + k] = positions[3 * vertex + k] + 0;
    return this.slotOf(this.count);
  }

  private slotOf(point: number): number {
    const { points: p, words, slots } = this;
    let hash = 0;
    for (let at = 6 * point; at < 6 * point + 6; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot] - 3;
      if (at < 0 || (p[at] === p[3 * point] && p[at + 1] === p[3 * point + 1] && p[at + 2] === p[3 * point + 2]))
        return slot;
    }
  }
}
