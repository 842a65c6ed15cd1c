import type { Distribution } from '../base/report.js';
import type { Point } from '../base/types.js';

export type TallyState = Pick<Tally, 'counts' | 'min' | 'max' | 'sum' | 'lowest' | 'highest'>;

/** Collects the spread of one measure over the elements of a mesh. */
export class Tally {
  readonly counts: Int32Array;
  private readonly edges: Float64Array;
  min: number = Infinity;
  max: number = -Infinity;
  sum: number = 0;
  lowest: number = -1;
  highest: number = -1;

  constructor(
    edges: readonly number[],
    private readonly worst: 'lowest' | 'highest',
  ) {
    this.edges = Float64Array.from(edges);
    this.counts = new Int32Array(edges.length - 1);
  }

  /** The search for the bin goes upward from `firstBin`, which a caller with even bins can work out. */
  add(value: number, element: number, firstBin: number = 0): void {
    const { counts, edges } = this;
    let bin = firstBin;
    while (bin < counts.length - 1 && value >= edges[bin + 1]) bin++;
    counts[bin]++;
    this.sum += value;
    if (value < this.min || this.lowest < 0) {
      this.min = value;
      this.lowest = element;
    }
    if (value > this.max) {
      this.max = value;
      this.highest = element;
    }
  }

  /** Adds what another tally with the same bins has collected from later elements. */
  merge(other: TallyState): void {
    other.counts.forEach((count, bin) => (this.counts[bin] += count));
    this.sum += other.sum;
    if (other.min < this.min || this.lowest < 0) [this.min, this.lowest] = [other.min, other.lowest];
    if (other.max > this.max) [this.max, this.highest] = [other.max, other.highest];
  }

  distribution(centreOf: (element: number) => Point): Distribution {
    const counts = Array.from(this.counts);
    const total = counts.reduce((sum, count) => sum + count, 0);
    const bins = { edges: Array.from(this.edges), counts };
    if (total === 0) return { min: 0, max: 0, mean: 0, worstAt: [0, 0, 0], ...bins };
    return { min: this.min, max: this.max, mean: this.sum / total, worstAt: centreOf(this[this.worst]), ...bins };
  }
}
