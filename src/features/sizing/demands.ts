import { MAX_DEPTH, buildBoxTree, squaredDistanceToBox } from '../../../envelope/box-tree.js';
import { closestOnTriangle } from '../../../envelope/closest-point.js';
import { grown } from '../../../kernel/arrays.js';

/** One reason for short edges: the length that it asks for at a point, or `ceiling` if that is less. */
export type Term = (point: Float64Array, ceiling: number) => number;

const LEAF_SIZE = 4;
/** The search passes over demands that could not lower the length below this share: most of them, on a surface. */
const WORTHWHILE = 0.97;

/** Places that each ask for a length, which grows with the distance from them. */
export class Demands {
  private corners: Float64Array = new Float64Array(0);
  /** The length, the slope and the radius of each. */
  private values: Float64Array = new Float64Array(0);
  private count: number = 0;

  /** Asks for `length` within `radius` of the triangle whose nine coordinates start at `at`. It may be degenerate. */
  add(corners: ArrayLike<number>, at: number, length: number, slope: number, radius: number = 0): void {
    const item = this.count++;
    this.corners = grown(this.corners, 9 * this.count);
    this.values = grown(this.values, 3 * this.count);
    for (let i = 0; i < 9; i++) this.corners[9 * item + i] = corners[at + i];
    this.values.set([length, slope, radius], 3 * item);
  }

  addSegment(from: Iterable<number>, to: Iterable<number>, length: number, slope: number, radius: number = 0): void {
    this.add([...from, ...to, ...to], 0, length, slope, radius);
  }

  /** The least that any of them asks for, by branch and bound. */
  toTerm(): Term {
    if (this.count === 0) return (_, ceiling) => ceiling;
    const { corners, values } = this;
    const { boxes, links, order } = buildBoxTree(corners.subarray(0, 9 * this.count), 3, LEAF_SIZE);
    const bounds = boundsByNode(links, order, values);
    const stack = new Int32Array(MAX_DEPTH);
    const floors = new Float64Array(MAX_DEPTH);
    const foot = new Float64Array(3);
    return (point, best) => {
      stack[0] = floors[0] = 0;
      for (let top = 1; top > 0;) {
        const node = stack[--top];
        if (floors[top] >= WORTHWHILE * best) continue;
        const first = links[2 * node];
        const size = links[2 * node + 1];
        if (size === 0) {
          const left = lengthAt(bounds, first, squaredDistanceToBox(point, boxes, first));
          const right = lengthAt(bounds, first + 1, squaredDistanceToBox(point, boxes, first + 1));
          stack[top] = left < right ? first + 1 : first;
          floors[top++] = Math.max(left, right);
          stack[top] = left < right ? first : first + 1;
          floors[top++] = Math.min(left, right);
        }
        for (let i = first; i < first + size; i++)
          best = Math.min(best, lengthAt(values, order[i], closestOnTriangle(point, corners, 9 * order[i], foot)));
      }
      return best;
    };
  }
}

function lengthAt(values: Float64Array, item: number, squaredDistance: number): number {
  return values[3 * item] + values[3 * item + 1] * Math.max(0, Math.sqrt(squaredDistance) - values[3 * item + 2]);
}

/** For each node the least length and slope below it and the largest radius, which together bound all its demands. */
function boundsByNode(links: Int32Array, order: Int32Array, values: Float64Array): Float64Array {
  const bounds = new Float64Array((3 * links.length) / 2).fill(Infinity);
  const absorb = (node: number, from: Float64Array, item: number): void => {
    bounds[3 * node] = Math.min(bounds[3 * node], from[3 * item]);
    bounds[3 * node + 1] = Math.min(bounds[3 * node + 1], from[3 * item + 1]);
    bounds[3 * node + 2] = Math.max(bounds[3 * node + 2], from[3 * item + 2]);
  };
  for (let node = links.length / 2 - 1; node >= 0; node--) {
    const first = links[2 * node];
    const size = links[2 * node + 1];
    bounds[3 * node + 2] = 0;
    if (size === 0) for (let child = first; child < first + 2; child++) absorb(node, bounds, child);
    for (let i = first; i < first + size; i++) absorb(node, values, order[i]);
  }
  return bounds;
}
