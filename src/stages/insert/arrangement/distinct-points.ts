import { PointSet } from '../../../../kernel/point-set.js';

/** Wider than the error of any constructed point's doubles, for coordinates of size one. */
const CELL = 2 ** -32;

/** A point set that can tell which of its points are the same, however they were constructed. */
export class DistinctPoints extends PointSet {
  private readonly cells: Map<number, number[]> = new Map();
  private readonly representatives: number[] = [];
  private readonly cell: number;

  constructor(positions: Float64Array) {
    super(positions);
    this.cell = positions.reduce((widest, x) => Math.max(widest, 2 ** -46 * Math.abs(x)), CELL);
  }

  /** Of the points that were asked about, the first in this one's place. */
  distinct(point: number): number {
    return (this.representatives[point] ??= this.search(point));
  }

  private search(point: number): number {
    const { positions: p, cells } = this;
    // Points are filed by their height in a direction that no row of them is likely to be square to.
    const height = Math.SQRT1_2 * p[3 * point] + Math.LOG10E * p[3 * point + 1] + (Math.PI / 5) * p[3 * point + 2];
    const own = Math.floor(height / this.cell);
    for (let cell = own - 1; cell <= own + 1; cell++)
      for (const other of cells.get(cell) ?? []) if (this.coincide(point, other)) return other;
    if (!cells.get(own)?.push(point)) cells.set(own, [point]);
    return point;
  }

  private coincide(a: number, b: number): boolean {
    const { positions } = this;
    for (let k = 0; k < 3; k++) if (Math.abs(positions[3 * a + k] - positions[3 * b + k]) > this.cell) return false;
    const [p, q] = [this.exact(a), this.exact(b)];
    return p[0] * q[3] === q[0] * p[3] && p[1] * q[3] === q[1] * p[3] && p[2] * q[3] === q[2] * p[3];
  }
}
