import { expectChanges } from './fields.js';

export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

export interface NumberKind<T extends NumberArray> {
  new (buffer: ArrayBufferLike): T;
  BYTES_PER_ELEMENT: number;
}

/** Zeros, in memory that other threads can be given if it is to be `shared`. */
export function allocate<T extends NumberArray>(Kind: NumberKind<T>, length: number, shared: boolean): T {
  return new Kind(new (shared ? SharedArrayBuffer : ArrayBuffer)(Math.ceil(length) * Kind.BYTES_PER_ELEMENT));
}

export function isShared({ buffer }: ArrayBufferView): boolean {
  return typeof SharedArrayBuffer === 'function' && buffer instanceof SharedArrayBuffer;
}

/** The array itself, or a copy if it is in shared memory, which cannot be transferred and which many APIs refuse. */
export function unshared<T extends NumberArray>(array: T): T {
  return isShared(array) ? (array.slice() as T) : array;
}

/** The array itself if it holds `length` items, else a roomier copy whose new items are `fill`. */
export function grown<T extends NumberArray>(array: T, length: number, fill: number = 0): T {
  if (length <= array.length) return array;
  const Kind = array.constructor as new (length: number) => T;
  const larger = new Kind(Math.max(length, Math.ceil(array.length * 1.5)));
  larger.set(array);
  if (fill !== 0) larger.fill(fill, array.length);
  return larger;
}

/** The parts one after another. */
export function joined<T extends NumberArray>(Kind: NumberKind<T>, parts: ArrayLike<number>[]): T {
  const whole = allocate(
    Kind,
    parts.reduce((sum, part) => sum + part.length, 0),
    false,
  );
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** A growable list of 32-bit integers that can be emptied and filled again without allocating. */
export class IntList {
  items: Int32Array;
  length: number = 0;

  constructor(capacity: number = 64) {
    this.items = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, 2 * this.length + 16);
    this.items[this.length++] = value;
  }

  push3(a: number, b: number, c: number): void {
    if (this.length + 3 > this.items.length) this.items = grown(this.items, 2 * this.length + 16);
    const { items, length } = this;
    items[length] = a;
    items[length + 1] = b;
    items[length + 2] = c;
    this.length = length + 3;
  }

  push4(a: number, b: number, c: number, d: number): void {
    this.push3(a, b, c);
    this.push(d);
  }

  /** Makes it a copy of `length` items of an array, from `at` on. */
  copyFrom(array: Int32Array, at: number, length: number): void {
    if (length > this.items.length) this.items = grown(this.items, length);
    const { items } = this;
    for (let i = 0; i < length; i++) items[i] = array[at + i];
    this.length = length;
  }

  pop(): number {
    return this.items[--this.length];
  }

  clear(): void {
    this.length = 0;
  }

  indexOf(value: number): number {
    const { items, length } = this;
    for (let i = 0; i < length; i++) if (items[i] === value) return i;
    return -1;
  }

  /** The items in use. The view is stale after the next push. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}

expectChanges(new IntList(), 'items');

/** Stays within the integers that V8 does not box. */
const LAST_STAMP = 2 ** 30 - 1;

/** A set of small integers that is emptied in constant time, by moving on to a new stamp. */
export class Marks {
  /** An item is in the set if it has the current stamp. */
  stamps: Int32Array = new Int32Array(0);
  stamp: number = 0;

  /** Empties the set, and makes room for the integers below `size`. */
  reset(size: number): void {
    if (size > this.stamps.length) this.stamps = new Int32Array(Math.ceil(size * 1.5));
    if (++this.stamp < LAST_STAMP) return;
    this.stamps.fill(0);
    this.stamp = 1;
  }

  has(item: number): boolean {
    return this.stamps[item] === this.stamp;
  }

  /** Returns whether the item is new. */
  add(item: number): boolean {
    if (this.stamps[item] === this.stamp) return false;
    this.stamps[item] = this.stamp;
    return true;
  }
}

/** Disjoint sets of the integers below a size. The smallest member stands for its set. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let i = 0; i < size; i++) this.parent[i] = i;
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) {
      parent[item] = parent[parent[item]];
      item = parent[item];
    }
    return item;
  }

  join(a: number, b: number): void {
    const x = this.find(a);
    const y = this.find(b);
    this.parent[Math.max(x, y)] = Math.min(x, y);
  }
}

/** The indices of the first `count` keys in rising order of key, as 32-bit floats; equal keys keep their order. */
export function sortedIndices(keys: Float32Array, count: number): Int32Array {
  const bits = new Int32Array(keys.buffer, keys.byteOffset, count);
  const pairs = new BigInt64Array(count);
  const words = new Int32Array(pairs.buffer);
  for (let i = 0; i < count; i++) {
    words[2 * i] = i;
    words[2 * i + 1] = bits[i] < 0 ? bits[i] ^ 0x7fffffff : bits[i];
  }
  pairs.sort();
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = words[2 * i];
  return order;
}

export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const indices = new IntList();
  for (let index = 0; index < count; index++) if (test(index)) indices.push(index);
  return indices.view();
}
