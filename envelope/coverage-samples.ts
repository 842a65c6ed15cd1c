import { type BoxTree, MAX_DEPTH, buildBoxTree } from './box-tree.js';
import { boxAround, boxesMeet, overlap } from './box-query.js';
import type { FaceList } from './face-list.js';

const LEAF_SIZE = 8;
const OBJECTORS = 4;

/**
 * Points of the input that the surface must stay near. The envelope only stops a surface from straying; a fin, a needle
 * or a rim could still shrink away inside it, and these points, set where the input bends or ends, hold it in place.
 */
export class CoverageSamples {
  private readonly nodes: BoxTree;
  /** x, y, z and the radius of each point, in the tree's order. */
  private readonly points: Float64Array;
  private largestRadius: number;
  private readonly stack: Int32Array = new Int32Array(MAX_DEPTH);
  private readonly box: Float64Array = new Float64Array(6);
  private readonly ball: Float64Array = new Float64Array(4);
  /** Where the points are that were last about to be left behind, the latest first; -1 for none. */
  private readonly objectors: Int32Array = new Int32Array(OBJECTORS).fill(-1);

  constructor(positions: Float64Array, radii: Float64Array) {
    this.nodes = buildBoxTree(radii.length > 0 ? positions : new Float64Array(3), 1, LEAF_SIZE);
    this.points = new Float64Array(4 * radii.length);
    for (let i = 0; i < radii.length; i++) {
      const item = this.nodes.order[i];
      for (let k = 0; k < 3; k++) this.points[4 * i + k] = positions[3 * item + k];
      this.points[4 * i + 3] = radii[item];
    }
    this.largestRadius = radii.reduce((a, b) => Math.max(a, b), 0);
  }

  /** Raises the radii of the points in a box to at least `radius`. */
  widen(box: Float64Array, radius: number): void {
    const { points, stack } = this;
    const { boxes, links } = this.nodes;
    stack[0] = 0;
    for (let top = points.length > 0 ? 1 : 0; top > 0;) {
      const node = stack[--top];
      if (!boxesMeet(boxes, 6 * node, box)) continue;
      const first = links[2 * node];
      const size = links[2 * node + 1];
      for (let i = first; i < first + size; i++) points[4 * i + 3] = Math.max(points[4 * i + 3], radius);
      if (size > 0) continue;
      stack[top++] = first;
      stack[top++] = first + 1;
    }
    this.largestRadius = Math.max(this.largestRadius, radius);
  }

  /** Whether each point within `share` of its radius of the faces `before` is as near the faces `after`. */
  stayNear(before: FaceList, after: FaceList, share: number): boolean {
    if (this.points.length === 0 || before.count === 0 || share < 0) return true;
    const { box, stack, points } = this;
    const { boxes, links } = this.nodes;
    this.fitBox(before, share);
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const first = links[2 * node];
      const size = links[2 * node + 1];
      if (size === 0) {
        stack[top] = first;
        top += overlap(boxes, 6 * first, 3, box);
        stack[top] = first + 1;
        top += overlap(boxes, 6 * first + 6, 3, box);
      }
      for (let at = 4 * first; at < 4 * (first + size); at += 4) {
        if (overlap(points, at, 0, box) === 0 || !this.isAbandoned(at, before, after, share)) continue;
        this.objectors.copyWithin(1, 0)[0] = at;
        return false;
      }
    }
    return true;
  }

  /**
   * Whether `stayNear` would refuse for one of the points that it last refused for. A change that is refused is mostly
   * followed by several like it, and this turns them down at a fraction of the cost.
   */
  objectsAgain(before: FaceList, after: FaceList, share: number): boolean {
    const { box, objectors, points } = this;
    if (objectors[0] < 0 || before.count === 0 || share < 0) return false;
    this.fitBox(before, share);
    for (let n = 0; n < OBJECTORS && objectors[n] >= 0; n++)
      if (overlap(points, objectors[n], 0, box) !== 0 && this.isAbandoned(objectors[n], before, after, share))
        return true;
    return false;
  }

  private isAbandoned(at: number, before: FaceList, after: FaceList, share: number): boolean {
    const { ball, points } = this;
    ball[0] = points[at];
    ball[1] = points[at + 1];
    ball[2] = points[at + 2];
    ball[3] = share * share * points[at + 3] * points[at + 3];
    return !after.isNear(ball) && before.isNear(ball);
  }

  private fitBox({ coordinates, count }: FaceList, share: number): void {
    const { box } = this;
    boxAround(coordinates, 0, 3 * count, box);
    for (let k = 0; k < 3; k++) {
      box[k] -= share * this.largestRadius;
      box[3 + k] += share * this.largestRadius;
    }
  }
}
