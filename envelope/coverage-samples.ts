import { normalise, triangleNormal } from '../kernel/vectors.js';
import { type BoxTree, MAX_DEPTH, buildBoxTree } from './box-tree.js';
import { closestOnTriangle } from './closest-point.js';
import { boxesMeet } from './box-query.js';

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
  private readonly point: Float64Array = new Float64Array(3);
  private readonly scratch: Float64Array = new Float64Array(3);
  private readonly planes: number[] = [0.5];
  private lastHolder: number = 0;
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
  stayNear(before: Float64Array, beforeCount: number, after: Float64Array, afterCount: number, share: number): boolean {
    if (this.points.length === 0 || beforeCount === 0) return true;
    const { box, stack, points, point } = this;
    const { boxes, links } = this.nodes;
    this.fitBox(before, beforeCount, share);
    let hasPlanes = false;
    this.lastHolder = 0;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const at = 6 * node;
      if (boxes[at] > box[3] || boxes[at + 1] > box[4] || boxes[at + 2] > box[5]) continue;
      if (boxes[at + 3] < box[0] || boxes[at + 4] < box[1] || boxes[at + 5] < box[2]) continue;
      const first = links[2 * node];
      const size = links[2 * node + 1];
      if (size === 0) {
        stack[top++] = first;
        stack[top++] = first + 1;
      }
      for (let i = 4 * first; i < 4 * (first + size); i += 4) {
        if (points[i] > box[3] || points[i + 1] > box[4] || points[i + 2] > box[5]) continue;
        if (points[i] < box[0] || points[i + 1] < box[1] || points[i + 2] < box[2]) continue;
        if (!hasPlanes) this.fitPlanes(before, beforeCount);
        hasPlanes = true;
        for (let k = 0; k < 3; k++) point[k] = points[i + k];
        if (!this.isAbandoned(before, beforeCount, after, afterCount, i, share)) continue;
        this.objectors.copyWithin(1, 0)[0] = i;
        return false;
      }
    }
    return true;
  }

  /**
   * Whether `stayNear` would refuse for one of the points that it last refused for. A change that is refused is mostly
   * followed by several like it, and this turns them down at a fraction of the cost.
   */
  objectsAgain(
    before: Float64Array,
    beforeCount: number,
    after: Float64Array,
    afterCount: number,
    share: number,
  ): boolean {
    const { box, objectors, points, point } = this;
    if (objectors[0] < 0 || beforeCount === 0) return false;
    this.fitBox(before, beforeCount, share);
    this.lastHolder = 0;
    for (let n = 0, hasPlanes = false; n < OBJECTORS && objectors[n] >= 0; n++) {
      const i = objectors[n];
      if (points[i] > box[3] || points[i + 1] > box[4] || points[i + 2] > box[5]) continue;
      if (points[i] < box[0] || points[i + 1] < box[1] || points[i + 2] < box[2]) continue;
      if (!hasPlanes) this.fitPlanes(before, beforeCount);
      hasPlanes = true;
      for (let k = 0; k < 3; k++) point[k] = points[i + k];
      if (this.isAbandoned(before, beforeCount, after, afterCount, i, share)) return true;
    }
    return false;
  }

  private isAbandoned(
    before: Float64Array,
    beforeCount: number,
    after: Float64Array,
    afterCount: number,
    at: number,
    share: number,
  ): boolean {
    const { point, planes, scratch } = this;
    const radius = share * this.points[at + 3];
    const squared = radius * radius;
    let face = 0;
    for (; face < beforeCount; face++) {
      const height = planes[4 * face] * point[0] + planes[4 * face + 1] * point[1] + planes[4 * face + 2] * point[2];
      if (Math.abs(height - planes[4 * face + 3]) <= radius) break;
    }
    if (face === beforeCount) return false;
    for (let i = 0; i < afterCount; i++) {
      if (closestOnTriangle(point, after, 9 * this.lastHolder, scratch) <= squared) return false;
      if (++this.lastHolder === afterCount) this.lastHolder = 0;
    }
    for (; face < beforeCount; face++) if (closestOnTriangle(point, before, 9 * face, scratch) <= squared) return true;
    return false;
  }

  private fitBox(faces: Float64Array, count: number, share: number): void {
    for (let k = 0; k < 3; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = k; i < 9 * count; i += 3) {
        if (faces[i] < low) low = faces[i];
        if (faces[i] > high) high = faces[i];
      }
      this.box[k] = low - share * this.largestRadius;
      this.box[3 + k] = high + share * this.largestRadius;
    }
  }

  private fitPlanes(faces: Float64Array, count: number): void {
    while (this.planes.length < 4 * count) this.planes.push(0);
    const { planes, scratch: normal } = this;
    for (let face = 0; face < count; face++) {
      triangleNormal(faces, 3 * face, 3 * face + 1, 3 * face + 2, normal);
      normalise(normal);
      planes[4 * face + 3] = 0;
      for (let k = 0; k < 3; k++) planes[4 * face + 3] += (planes[4 * face + k] = normal[k]) * faces[9 * face + k];
    }
  }
}
