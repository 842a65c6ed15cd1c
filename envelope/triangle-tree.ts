import { allocate } from '../kernel/arrays.js';
import { type BoxTree, MAX_DEPTH, buildBoxTree, squaredDistanceToBox } from './box-tree.js';
import { closestOnTriangle } from './closest-point.js';

const LEAF_SIZE = 4;

/** Nearest-triangle and ray queries. Triangles may be degenerate, so it serves for segments too. */
export class TriangleTree {
  /** Nine numbers a triangle, in the order in which they were given. */
  readonly coordinates: Float64Array;
  readonly count: number;
  readonly nodes: BoxTree;
  /** After `nearest`: the closest point. */
  readonly closest: Float64Array = new Float64Array(3);
  /** After `nearest` or `cast`: how far away the triangle is, or the reach if there is none. */
  distance: number = 0.5;
  private readonly candidate: Float64Array = new Float64Array(3);
  private readonly stack: Int32Array = new Int32Array(MAX_DEPTH);
  private readonly gaps: Float64Array = new Float64Array(MAX_DEPTH);

  constructor(positions: Float64Array, triangles: ArrayLike<number>, shared: boolean = false) {
    this.count = triangles.length / 3;
    const coordinates = (this.coordinates = allocate(Float64Array, 9 * this.count, shared));
    for (let i = 0; i < triangles.length; i++)
      for (let k = 0; k < 3; k++) coordinates[3 * i + k] = positions[3 * triangles[i] + k];
    this.nodes = buildBoxTree(this.count > 0 ? coordinates : new Float64Array(9), 3, LEAF_SIZE);
  }

  /**
   * The triangle nearest a point, or -1 if none is nearer than `reach`. A `hint` that is near makes it faster. The
   * search ends early at any triangle within `enough`.
   */
  nearest(point: Float64Array, hint: number = -1, reach: number = Infinity, enough: number = 0): number {
    const { coordinates, candidate, closest, stack, gaps } = this;
    const { boxes, links, order } = this.nodes;
    let best = reach * reach;
    let found = -1;
    if (hint >= 0) {
      const gap = closestOnTriangle(point, coordinates, 9 * hint, closest);
      if (gap < best) {
        best = gap;
        found = hint;
      }
    }
    let top = this.count > 0 ? 1 : 0;
    stack[0] = 0;
    gaps[0] = 0;
    while (top > 0 && (found < 0 || best > enough * enough)) {
      const node = stack[--top];
      if (gaps[top] >= best) continue;
      const first = links[2 * node];
      const size = links[2 * node + 1];
      if (size === 0) {
        const left = squaredDistanceToBox(point, boxes, first);
        const right = squaredDistanceToBox(point, boxes, first + 1);
        const leftFirst = left < right;
        stack[top] = leftFirst ? first + 1 : first;
        gaps[top++] = leftFirst ? right : left;
        stack[top] = leftFirst ? first : first + 1;
        gaps[top++] = leftFirst ? left : right;
      }
      for (let i = first; i < first + size; i++) {
        const gap = closestOnTriangle(point, coordinates, 9 * order[i], candidate);
        if (gap >= best) continue;
        best = gap;
        found = order[i];
        closest[0] = candidate[0];
        closest[1] = candidate[1];
        closest[2] = candidate[2];
      }
    }
    this.distance = Math.sqrt(best);
    return found;
  }

  /**
   * The first triangle other than `skip` that a ray meets within `reach`, or -1. Distances are in lengths of
   * `direction`. It works in plain doubles, so a ray through an edge may hit both of its triangles or neither.
   */
  cast(origin: Float64Array, direction: Float64Array, reach: number = Infinity, skip: number = -1): number {
    const { stack } = this;
    const { boxes, links, order } = this.nodes;
    // A zero component would give 0 × ∞ on the side of a box.
    const ix = 1 / (direction[0] || 1e-200);
    const iy = 1 / (direction[1] || 1e-200);
    const iz = 1 / (direction[2] || 1e-200);
    const nearX = ix > 0 ? 0 : 3;
    const nearY = iy > 0 ? 1 : 4;
    const nearZ = iz > 0 ? 2 : 5;
    let found = -1;
    let top = this.count > 0 ? 1 : 0;
    stack[0] = 0;
    while (top > 0) {
      const node = stack[--top];
      const at = 6 * node;
      const enterX = (boxes[at + nearX] - origin[0]) * ix;
      const enterY = (boxes[at + nearY] - origin[1]) * iy;
      const enterZ = (boxes[at + nearZ] - origin[2]) * iz;
      const leaveX = (boxes[at + 3 - nearX] - origin[0]) * ix;
      const leaveY = (boxes[at + 5 - nearY] - origin[1]) * iy;
      const leaveZ = (boxes[at + 7 - nearZ] - origin[2]) * iz;
      const enter = enterX > enterY ? (enterX > enterZ ? enterX : enterZ) : enterY > enterZ ? enterY : enterZ;
      const leave = leaveX < leaveY ? (leaveX < leaveZ ? leaveX : leaveZ) : leaveY < leaveZ ? leaveY : leaveZ;
      if (leave < 0 || enter > reach || enter > leave * (1 + 1e-12)) continue;
      const first = links[2 * node];
      const size = links[2 * node + 1];
      if (size === 0) {
        // The nearer child goes first, since a hit there shortens the reach.
        let lead = 0;
        for (let k = 0, left = 6 * first; k < 3; k++, left++)
          lead += direction[k] * (boxes[left] + boxes[left + 3] - boxes[left + 6] - boxes[left + 9]);
        stack[top++] = lead < 0 ? first + 1 : first;
        stack[top++] = lead < 0 ? first : first + 1;
      }
      for (let i = first; i < first + size; i++) {
        const distance = rayMeetsTriangle(origin, direction, this.coordinates, 9 * order[i]);
        if (distance < 0 || distance >= reach || order[i] === skip) continue;
        reach = distance;
        found = order[i];
      }
    }
    this.distance = reach;
    return found;
  }
}

/** How far along a ray a triangle lies; negative if the ray misses it. */
function rayMeetsTriangle(origin: Float64Array, direction: Float64Array, t: Float64Array, at: number): number {
  const ux = t[at + 3] - t[at];
  const uy = t[at + 4] - t[at + 1];
  const uz = t[at + 5] - t[at + 2];
  const vx = t[at + 6] - t[at];
  const vy = t[at + 7] - t[at + 1];
  const vz = t[at + 8] - t[at + 2];
  const hx = direction[1] * vz - direction[2] * vy;
  const hy = direction[2] * vx - direction[0] * vz;
  const hz = direction[0] * vy - direction[1] * vx;
  const inverse = 1 / (ux * hx + uy * hy + uz * hz);
  const px = origin[0] - t[at];
  const py = origin[1] - t[at + 1];
  const pz = origin[2] - t[at + 2];
  const s = (px * hx + py * hy + pz * hz) * inverse;
  if (!(s >= 0 && s <= 1)) return -1;
  const qx = py * uz - pz * uy;
  const qy = pz * ux - px * uz;
  const qz = px * uy - py * ux;
  const r = (direction[0] * qx + direction[1] * qy + direction[2] * qz) * inverse;
  return r >= 0 && s + r <= 1 ? (vx * qx + vy * qy + vz * qz) * inverse : -1;
}
