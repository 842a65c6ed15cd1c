import { type BoxTree, buildBoxTree, MAX_DEPTH, squaredDistanceToBox } from '../../envelope/box-tree.js';
import { closestOnTriangle } from '../../envelope/closest-point.js';
import { copyPoint, tetrahedronVolume } from '../../kernel/vectors.js';
import { faceSlot } from './faces.js';

const LEAF_SIZE = 4;

/** Finds the tetrahedron that a point lies in, or nearest to. */
export class Locator {
  /** The four corners of the tetrahedron at hand, then the point. */
  private readonly points = new Float64Array(15);
  readonly point = this.points.subarray(12);
  private readonly tree: BoxTree;
  private readonly stack = new Int32Array(MAX_DEPTH + 2);
  private readonly weights = new Float64Array(4);
  private readonly face = new Float64Array(9);
  private readonly closest = new Float64Array(3);

  constructor(
    private readonly positions: Float64Array,
    private readonly tetrahedra: ArrayLike<number>,
  ) {
    const corners = new Float64Array(3 * tetrahedra.length);
    for (let slot = 0; slot < tetrahedra.length; slot++) copyPoint(positions, tetrahedra[slot], corners, slot);
    this.tree = buildBoxTree(corners, 4, LEAF_SIZE);
  }

  /**
   * The tetrahedron nearest the point. Where points come in runs, the last answer is a `hint` that prunes most boxes.
   * Without one (-1), the search ends at `reach`, and gives -1 if it finds nothing.
   */
  nearest(hint: number, reach: number = Infinity): number {
    const { stack, point } = this;
    const { boxes, links, order } = this.tree;
    let best = hint;
    let least = hint < 0 ? reach * reach : this.squaredDistanceTo(hint);
    stack[0] = 0;
    for (let size = 1; size > 0 && least > 0;) {
      const node = stack[--size];
      if (squaredDistanceToBox(point, boxes, node) >= least) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      if (count === 0) {
        const nearer = Number(
          squaredDistanceToBox(point, boxes, first + 1) < squaredDistanceToBox(point, boxes, first),
        );
        stack[size++] = first + 1 - nearer;
        stack[size++] = first + nearer;
      }
      for (let i = first; i < first + count; i++) {
        const distance = this.squaredDistanceTo(order[i]);
        if (distance >= least) continue;
        least = distance;
        best = order[i];
      }
    }
    return best;
  }

  /** The barycentric weights of the point. They are overwritten by the next call. */
  weigh(tetrahedron: number): Float64Array {
    const { points, weights } = this;
    for (let k = 0; k < 4; k++) copyPoint(this.positions, this.tetrahedra[4 * tetrahedron + k], points, k);
    const volume = tetrahedronVolume(points, 0, 1, 2, 3);
    weights[1] = tetrahedronVolume(points, 0, 4, 2, 3) / volume;
    weights[2] = tetrahedronVolume(points, 0, 1, 4, 3) / volume;
    weights[3] = tetrahedronVolume(points, 0, 1, 2, 4) / volume;
    weights[0] = 1 - weights[1] - weights[2] - weights[3];
    return weights;
  }

  /** The nearest point lies on a face that the point is outside of. A flat element has no weights and is never near. */
  private squaredDistanceTo(tetrahedron: number): number {
    const weights = this.weigh(tetrahedron);
    if (!Number.isFinite(weights[0])) return Infinity;
    let least = Infinity;
    for (let corner = 0; corner < 4; corner++) {
      if (weights[corner] >= 0) continue;
      for (let k = 0; k < 3; k++) copyPoint(this.points, faceSlot(corner, k), this.face, k);
      least = Math.min(least, closestOnTriangle(this.point, this.face, 0, this.closest));
    }
    return least === Infinity ? 0 : least;
  }
}
