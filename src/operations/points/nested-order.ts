import { select } from '../../../kernel/select.js';
import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import { spatialOrder } from '../../mesh/spatial-order.js';

/** Runs of this many points are looked at for being crowded. */
const RUN = 256;
/** A run is crowded if its box is smaller than this share of the whole: some cells of `spatialOrder`'s grid. */
const CROWDED = 1 / 256;

/**
 * As `spatialOrder`, and again within each cluster that its grid is too coarse for: one stray point far from a scan
 * would otherwise leave all the others in one cell, in no order. Equal points keep their order.
 */
export function nestedOrder(positions: Float64Array): Int32Array {
  const order = spatialOrder(positions);
  const limit = CROWDED * boxDiagonal(boundingBox(positions));
  for (let start = 0; start + RUN <= order.length;) {
    const box = boundingBox(positions, order.subarray(start, start + RUN));
    let end = start + RUN;
    if (boxDiagonal(box) < limit) {
      const isNear = (point: number): boolean =>
        box.subarray(0, 3).every((low, k) => Math.abs(positions[3 * point + k] - low) < 2 * limit);
      while (end < order.length && isNear(order[end])) end++;
      const cluster = order.slice(start, end);
      nestedOrder(select(positions, 3, cluster)).forEach((i, at) => (order[start + at] = cluster[i]));
    }
    start = end;
  }
  return order;
}
