import { IntList, grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { IndexTable } from '../../../kernel/index-table.js';

/** Why an edge must not be encroached: it need not; it is a crease; or its Voronoi face was once found without area. */
export const UNWATCHED = 0;
export const AS_CREASE = 1;
export const FOR_AREA = 2;

/** The edges of the surface that no obtuse angle may face, in the faces inside the solid as in those on it. */
export class WatchedEdges {
  /** By vertex: whether it has ever been the end of one. */
  ends: Uint8Array;
  private readonly numbers: IndexTable = new IndexTable();
  private readonly reasons: IntList = new IntList();
  /** By vertex: tells apart those that have had the same number, as happens when a trial is taken back. */
  private births: Int32Array;
  private birthCount: number = 0;

  constructor(vertexCount: number) {
    this.ends = new Uint8Array(vertexCount);
    this.births = new Int32Array(vertexCount);
    expectChanges(this, 'ends', 'births', 'birthCount');
  }

  reasonFor(a: number, b: number): number {
    const { ends, births } = this;
    if (ends[a] + ends[b] < 2) return UNWATCHED;
    const number =
      a < b ? this.numbers.get(a, b, births[a] + births[b]) : this.numbers.get(b, a, births[a] + births[b]);
    return number < 0 ? UNWATCHED : this.reasons.items[number];
  }

  has(a: number, b: number): boolean {
    return this.reasonFor(a, b) !== UNWATCHED;
  }

  set(a: number, b: number, reason: number): void {
    if (reason === this.reasonFor(a, b)) return;
    const { reasons } = this;
    const number = this.numbers.claim(Math.min(a, b), Math.max(a, b), this.births[a] + this.births[b], reasons.length);
    if (number === reasons.length) reasons.push(reason);
    else reasons.items[number] = reason;
    this.ends[a] = this.ends[b] = 1;
  }

  /** Takes in the vertex that has split the edge ab. */
  addMiddle(vertex: number, a: number, b: number): void {
    this.ends = grown(this.ends, vertex + 1);
    this.births = grown(this.births, vertex + 1);
    this.ends[vertex] = 0;
    this.births[vertex] = ++this.birthCount;
    if (this.reasonFor(a, b) === AS_CREASE) for (const end of [a, b]) this.set(vertex, end, AS_CREASE);
  }
}
