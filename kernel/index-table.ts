import { expectChanges } from './fields.js';

/** A hash table from up to three non-negative integers, in order, to an integer. Nothing is ever removed. */
export class IndexTable {
  /** Three keys and a value a slot. The first key is stored plus one, so that zero marks an empty slot. */
  private slots: Int32Array;
  private count: number = 0;

  constructor(expected: number = 16) {
    this.slots = new Int32Array(4 * 2 ** Math.ceil(Math.log2(1.5 * expected + 2)));
  }

  /** The value under the keys, or -1. */
  get(a: number, b: number, c: number): number {
    const at = this.find(a, b, c);
    return this.slots[at] === 0 ? -1 : this.slots[at + 3];
  }

  /** The value under the keys; if there is none yet, stores `value` and returns that. */
  claim(a: number, b: number, c: number, value: number): number {
    const at = this.find(a, b, c);
    const { slots } = this;
    if (slots[at] !== 0) return slots[at + 3];
    slots[at] = a + 1;
    slots[at + 1] = b;
    slots[at + 2] = c;
    slots[at + 3] = value;
    if (++this.count * 6 > slots.length) this.grow();
    return value;
  }

  /** `claim` for keys in any order. */
  claimUnordered(a: number, b: number, c: number, value: number): number {
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    return this.claim(low, a + b + c - low - high, high, value);
  }

  private find(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - 4;
    const hash = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
    let at = ((hash ^ (hash >>> 15)) << 2) & mask;
    while (slots[at] !== 0 && (slots[at] !== a + 1 || slots[at + 1] !== b || slots[at + 2] !== c)) at = (at + 4) & mask;
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.count = 0;
    for (let at = 0; at < old.length; at += 4)
      if (old[at] !== 0) this.claim(old[at] - 1, old[at + 1], old[at + 2], old[at + 3]);
  }
}

expectChanges(new IndexTable(), 'slots');
