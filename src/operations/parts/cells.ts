// Divides space into cells of equal load, by recursive bisection. The load is known from weighted samples.
import { IntList } from '../../../kernel/arrays.js';
import { seededRandom } from '../../../kernel/random.js';

/** Cuts lean off the axes by this much, so that none has a whole layer of a lattice lying in it. */
const TILT = 1.3e-3;
const SECOND_TILT = 0.47e-3;
/** With this many samples a cell, the loads differ by a few percent. */
export const SAMPLES_A_CELL = 6000;

const BINS = 1024;

/** The points whose `height` along an axis is below a level, or else all the others. */
export interface HalfSpace {
  axis: number;
  level: number;
  isBelow: boolean;
}

/** What some half spaces have in common. Each point lies in exactly one cell of a division. */
export type Cell = HalfSpace[];

/** It never falls as a coordinate grows, and changes by at most this much per unit of distance. */
export const STEEPEST_HEIGHT = 1 + TILT;

function height(p: ArrayLike<number>, at: number, axis: number): number {
  return p[at + axis] + TILT * p[at + ((axis + 1) % 3)] + SECOND_TILT * p[at + ((axis + 2) % 3)];
}

/** x, y, z and a weight for one item in each `stride`. `describe` writes those of an item, as if it stood for itself. */
export function sampleItems(
  count: number,
  stride: number,
  describe: (item: number, sample: Float64Array) => void,
): Float64Array {
  const random = seededRandom(count);
  const samples = new Float64Array(4 * Math.ceil(count / stride));
  const sample = new Float64Array(4);
  let length = 0;
  for (let start = 0; length < samples.length && start < count; start += stride) {
    const item = Math.floor(start + random() * stride);
    if (item >= count) break;
    describe(item, sample);
    sample[3] *= stride;
    if (sample[3] === 0) continue;
    samples.set(sample, length);
    length += 4;
  }
  return samples.slice(0, length);
}

export function totalWeight(samples: Float64Array): number {
  let total = 0;
  for (let at = 3; at < samples.length; at += 4) total += samples[at];
  return total;
}

/** A division of space into `count` cells, among which the samples' weight is shared evenly. */
export class Division {
  /** The cut between the cells `i - 1` and `i`. */
  private readonly axes: Uint8Array;
  private readonly levels: Float64Array;

  constructor(
    samples: Float64Array,
    readonly count: number,
  ) {
    this.axes = new Uint8Array(count);
    this.levels = new Float64Array(count);
    this.cut(
      samples,
      new Int32Array(samples.length / 4).map((_, i) => 4 * i),
      0,
      count,
    );
  }

  /** The cell of the point whose coordinates start at `at`. */
  indexOf(p: Float64Array, at: number): number {
    let low = 0;
    for (let high = this.count; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (height(p, at, this.axes[middle]) < this.levels[middle]) high = middle;
      else low = middle;
    }
    return low;
  }

  cell(index: number): Cell {
    const cell: Cell = [];
    for (let low = 0, high = this.count; high - low > 1;) {
      const middle = (low + high) >> 1;
      cell.push({ axis: this.axes[middle], level: this.levels[middle], isBelow: index < middle });
      if (index < middle) high = middle;
      else low = middle;
    }
    return cell;
  }

  /** The cells that may hold a point of a box. */
  meeting(box: ArrayLike<number>, low: number = 0, high: number = this.count): number[] {
    if (high - low === 1) return [low];
    const middle = (low + high) >> 1;
    const [axis, level] = [this.axes[middle], this.levels[middle]];
    return [
      ...(height(box, 0, axis) < level ? this.meeting(box, low, middle) : []),
      ...(height(box, 3, axis) >= level ? this.meeting(box, middle, high) : []),
    ];
  }

  private cut(samples: Float64Array, places: Int32Array, low: number, high: number): void {
    if (high - low < 2 || places.length === 0) return;
    const middle = (low + high) >> 1;
    const axis = widestAxis(samples, places);
    const [heights, weights] = [new Float64Array(places.length), new Float64Array(places.length)];
    for (let i = 0; i < places.length; i++) {
      heights[i] = height(samples, places[i], axis);
      weights[i] = samples[places[i] + 3];
    }
    this.axes[middle] = axis;
    const level = (this.levels[middle] = quantile(heights, weights, (middle - low) / (high - low)));
    const [below, above] = [new IntList(places.length), new IntList(places.length)];
    for (let i = 0; i < places.length; i++) (heights[i] < level ? below : above).push(places[i]);
    this.cut(samples, below.view(), low, middle);
    this.cut(samples, above.view(), middle, high);
  }
}

/** The value below which a share of the weight lies. Only those values are sorted that share a bin with it. */
function quantile(values: Float64Array, weights: Float64Array, share: number): number {
  let [least, most, total] = [Infinity, -Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
    total += weights[i];
  }
  const factor = (BINS - 1) / (most - least || 1);
  const bins = new Float64Array(BINS);
  for (let i = 0; i < values.length; i++) bins[((values[i] - least) * factor) | 0] += weights[i];
  let [bin, due] = [0, share * total];
  while (bin < BINS - 1 && bins[bin] <= due) due -= bins[bin++];
  const near: number[] = [];
  for (let i = 0; i < values.length; i++) if ((((values[i] - least) * factor) | 0) === bin) near.push(i);
  near.sort((i, j) => values[i] - values[j]);
  return values[near.find((i) => (due -= weights[i]) < 0) ?? -1] ?? most;
}

/** The axis along which some samples have the largest variance. */
function widestAxis(samples: Float64Array, places: Int32Array): number {
  const spreads = [0, 1, 2].map((axis) => {
    let [sum, squares] = [0, 0];
    for (let i = 0; i < places.length; i++) {
      const offset = samples[places[i] + axis] - samples[places[0] + axis];
      sum += offset;
      squares += offset * offset;
    }
    return squares - (sum * sum) / places.length;
  });
  return spreads.indexOf(Math.max(...spreads));
}

export function contains(cell: Cell, point: Float64Array): boolean {
  for (let i = 0; i < cell.length; i++)
    if (height(point, 0, cell[i].axis) < cell[i].level !== cell[i].isBelow) return false;
  return true;
}

/** The least by which a point's height clears the sides of a cell; negative outside it. */
export function clearance(cell: Cell, point: Float64Array): number {
  let least = Infinity;
  for (const { axis, level, isBelow } of cell)
    least = Math.min(least, (isBelow ? 1 : -1) * (level - height(point, 0, axis)));
  return least;
}
