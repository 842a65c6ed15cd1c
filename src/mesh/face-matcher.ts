/** Pairs up the two sides of each face among a few tetrahedra. It is emptied in constant time. */
export class FaceMatcher {
  /** A stamp, the lowest and the highest vertex, their sum with the third, and a value a slot; then padding. */
  private slots: Int32Array = new Int32Array(0);
  private mask: number = 0;
  private stamp: number = 0;

  /** Empties it, and makes room for so many faces. */
  reset(faces: number): void {
    let size = 8 * 64;
    while (size < 16 * faces) size *= 2;
    if (size > this.slots.length || this.stamp === 2 ** 30 - 1) {
      this.slots = new Int32Array(Math.max(size, this.slots.length));
      this.stamp = 0;
    }
    this.mask = size - 8;
    this.stamp++;
  }

  /** The value stored for the face, in any order of its vertices. If there is none, stores `value` and returns -1. */
  match(a: number, b: number, c: number, value: number): number {
    const { slots, mask, stamp } = this;
    const low = a < b ? (a < c ? a : c) : b < c ? b : c;
    const high = a > b ? (a > c ? a : c) : b > c ? b : c;
    const sum = (a + b + c) | 0;
    let at = ((Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b) + Math.imul(sum, 0xc2b2ae35)) >>> 8) & mask;
    for (; slots[at] === stamp; at = (at + 8) & mask)
      if (slots[at + 1] === low && slots[at + 2] === high && slots[at + 3] === sum) return slots[at + 4];
    slots[at] = stamp;
    slots[at + 1] = low;
    slots[at + 2] = high;
    slots[at + 3] = sum;
    slots[at + 4] = value;
    return -1;
  }
}
