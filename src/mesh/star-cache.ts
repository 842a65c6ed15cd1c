import { type IntList, grown } from '../../kernel/arrays.js';
import { expectChanges } from '../../kernel/fields.js';

/** Room for the stars of some 6,000 vertices. More would mostly be out of date before they were asked for again. */
const ROOM = 2 ** 18;
/** An entry starts with its vertex and the lengths of its two lists. */
const HEADER = 3;

/** Remembers the tetrahedra and the surface faces around vertices. Most attempts change nothing, so the next finds them as they were. */
export class StarCache {
  /** By vertex: where its entry starts, or 0. */
  private starts: Int32Array = new Int32Array(0);
  private entries: Int32Array = new Int32Array(0);
  private end: number = 1;

  constructor() {
    expectChanges(this, 'starts', 'entries', 'end');
  }

  /** Fills the lists with what was stored for a vertex, and returns whether anything was. */
  recall(vertex: number, slots: IntList, fan: IntList): boolean {
    const start = vertex < this.starts.length ? this.starts[vertex] : 0;
    if (start === 0) return false;
    const { entries } = this;
    slots.copyFrom(entries, start + HEADER, entries[start + 1]);
    fan.copyFrom(entries, start + HEADER + slots.length, entries[start + 2]);
    return true;
  }

  store(vertex: number, slots: IntList, fan: IntList): void {
    const size = HEADER + slots.length + fan.length;
    if (this.end + size > ROOM) this.clear();
    if (this.end + size > this.entries.length) this.entries = grown(this.entries, this.end + size);
    if (vertex >= this.starts.length) this.starts = grown(this.starts, vertex + 1);
    const { entries } = this;
    let at = (this.starts[vertex] = this.end);
    entries[at++] = vertex;
    entries[at++] = slots.length;
    entries[at++] = fan.length;
    for (let i = 0, { items, length } = slots; i < length; i++) entries[at++] = items[i];
    for (let i = 0, { items, length } = fan; i < length; i++) entries[at++] = items[i];
    this.end = at;
  }

  forget(vertex: number): void {
    if (vertex < this.starts.length) this.starts[vertex] = 0;
  }

  clear(): void {
    const { entries, starts } = this;
    for (let at = 1; at < this.end; at += HEADER + entries[at + 1] + entries[at + 2]) starts[entries[at]] = 0;
    this.end = 1;
  }
}
