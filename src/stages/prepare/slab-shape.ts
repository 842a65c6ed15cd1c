// What the space between two sheets is part of, as rays from its middle see it.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { normalise } from '../../../kernel/vectors.js';

/** A plate reaches far both ways and a rod one way. Relief is a rib, a groove, a pit or the edge of a wedge. */
export type SlabShape = 'plate' | 'rod' | 'relief';

/** A rod is less than this many times as wide as it is thick. */
const ROD_WIDTH = 3;
/** Turned by an angle with this tangent, the way across a rod is less than this many times as long along the old axis. */
const SLANT = 1;
const ASLANT = 2.2;
/** A ray that tests whether a slab goes on would reach its face after this share of the depth. */
const TILT = 0.8;

export class SlabProbe {
  private readonly axes: Float64Array[] = [new Float64Array(3), new Float64Array(3)];
  private readonly direction: Float64Array = new Float64Array(3);

  /** Relief that stands out less than `depth` is detail. */
  constructor(
    private readonly tree: TriangleTree,
    private readonly depth: number,
  ) {}

  /**
   * Looks four ways along the slab. It is relief if it ends one way and opens into more of the same material the other way.
   * `along` is any vector square to the normal.
   */
  shapeAt(middle: Float64Array, normal: Float64Array, along: Float64Array, thickness: number): SlabShape {
    const [first, second] = this.axes;
    first.set(along);
    normalise(first);
    for (let k = 0; k < 3; k++)
      second[k] = normal[(k + 1) % 3] * first[(k + 2) % 3] - normal[(k + 2) % 3] * first[(k + 1) % 3];
    const reach = Math.max(this.depth, ROD_WIDTH * thickness);
    const slope = thickness / (2 * TILT * this.depth);
    const narrow: [axis: Float64Array, width: number][] = [];
    for (const axis of this.axes) {
      const back = this.cast(middle, axis, -1, normal, 0, reach);
      const forth = this.cast(middle, axis, 1, normal, 0, reach);
      if (back + forth < ROD_WIDTH * thickness) narrow.push([axis, back + forth]);
      if (back < this.depth === forth < this.depth) continue;
      const open = back < forth ? 1 : -1;
      for (const tilt of [slope, -slope])
        if (this.cast(middle, axis, open, normal, tilt, this.depth) === this.depth) return 'relief';
    }
    return narrow.length > 1 || (narrow.length > 0 && this.hasParallelSides(middle, ...narrow[0])) ? 'rod' : 'plate';
  }

  /** A short way across a rod is not much longer aslant, either way. Across the corner of a plate, it is. */
  private hasParallelSides(middle: Float64Array, axis: Float64Array, width: number): boolean {
    const other = this.axes[axis === this.axes[0] ? 1 : 0];
    const reach = ASLANT * width;
    const isShort = (tilt: number): boolean =>
      this.cast(middle, axis, 1, other, tilt, reach) + this.cast(middle, axis, -1, other, -tilt, reach) < reach;
    return isShort(SLANT) && isShort(-SLANT);
  }

  private cast(
    from: Float64Array,
    axis: Float64Array,
    sign: number,
    normal: Float64Array,
    tilt: number,
    reach: number,
  ): number {
    for (let k = 0; k < 3; k++) this.direction[k] = sign * axis[k] + tilt * normal[k];
    this.tree.cast(from, this.direction, reach);
    return this.tree.distance;
  }
}
