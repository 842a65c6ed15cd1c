// Exact tests for triangles that meet anywhere but in the vertices and edges that they share by index.
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { ROUNDING, orient } from '../../kernel/predicates.js';
import { copyPoint, triangleNormal } from '../../kernel/vectors.js';
import { forNearPairs } from './near-pairs.js';

/** The two triangles, as points 0 to 2 and 3 to 5, and then the apex. */
const points = new Float64Array(21);
/** A point off a triangle's plane. Orientations within the plane are taken as seen from it. */
const APEX = 6;

/**
 * Calls `found` once for each pair of triangles that cross, overlap or touch. Triangles with the same three corners do
 * not count. Positions must be at the working scale, and no triangle may be degenerate.
 */
export function findIntersections(
  positions: Float64Array,
  triangles: ArrayLike<number>,
  found: (first: number, second: number) => void,
): void {
  const tree = new TriangleTree(positions, triangles);
  const meet = intersectionTest(positions, triangles, tree);
  forNearPairs(tree, 0, undefined, (s, t) => meet(s, t) && found(s, t));
}

/** `trianglesMeet` behind a filter that pays where many pairs are tested. */
export function intersectionTest(
  positions: Float64Array,
  triangles: ArrayLike<number>,
  { coordinates, count }: TriangleTree,
): (s: number, t: number) => boolean {
  const normal = new Float64Array(3);
  const axes = new Uint8Array(count);
  for (let t = 0; t < count; t++) {
    triangleNormal(coordinates, 3 * t, 3 * t + 1, 3 * t + 2, normal);
    const steeper = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
    axes[t] = Math.abs(normal[steeper]) > Math.abs(normal[2]) ? steeper : 2;
  }
  return (s, t) =>
    !looksApart(coordinates, triangles, s, t, axes[s]) &&
    !looksApart(coordinates, triangles, t, s, axes[t]) &&
    trianglesMeet(positions, triangles, s, t);
}

/**
 * The filter, which settles nearly all neighbours on a surface, coplanar or not. Seen along an axis, an edge of s has
 * each corner of t surely beyond it, or as one of its own ends.
 */
function looksApart(c: Float64Array, triangles: ArrayLike<number>, s: number, t: number, axis: number): boolean {
  const x = axis === 2 ? 0 : axis + 1;
  const y = 3 - axis - x;
  const inward = sureTurn(c, 9 * s, 9 * s + 3, 9 * s + 6, x, y);
  for (let from = 3 * s + 2, to = 3 * s; inward !== 0 && to < 3 * s + 3; from = to++) {
    let corner = 3 * t;
    for (; corner < 3 * t + 3; corner++) {
      const isEnd = triangles[corner] === triangles[from] || triangles[corner] === triangles[to];
      if (!isEnd && sureTurn(c, 3 * from, 3 * to, 3 * corner, x, y) + inward !== 0) break;
    }
    if (corner === 3 * t + 3) return true;
  }
  return false;
}

/** The turn, in the plane of the axes x and y, of the points that start at three numbers; 0 if doubles cannot tell. */
function sureTurn(c: Float64Array, p: number, q: number, r: number, x: number, y: number): number {
  const left = (c[q + x] - c[p + x]) * (c[r + y] - c[p + y]);
  const right = (c[q + y] - c[p + y]) * (c[r + x] - c[p + x]);
  const bound = 4 * ROUNDING * (Math.abs(left) + Math.abs(right));
  return left - right > bound ? 1 : right - left > bound ? -1 : 0;
}

/** The test for one pair. */
export function trianglesMeet(positions: Float64Array, triangles: ArrayLike<number>, s: number, t: number): boolean {
  const shared = load(positions, triangles, s, t, 0);
  load(positions, triangles, t, s, 3);
  if (shared === 3) return false;
  if (shared === 2) return orient(points, 0, 1, 2, 5) === 0 && raiseApex(0) === orient(points, 0, 1, 5, APEX);
  // What two triangles have in common beside a shared corner reaches the far edge of one of them.
  if (shared === 1) return segmentMeetsTriangle(1, 2, 3) || segmentMeetsTriangle(4, 5, 0);
  const side = orient(points, 0, 1, 2, 3);
  if (side !== 0 && side === orient(points, 0, 1, 2, 4) && side === orient(points, 0, 1, 2, 5)) return false;
  for (let k = 0; k < 3; k++)
    if (segmentMeetsTriangle(k, (k + 1) % 3, 3) || segmentMeetsTriangle(3 + k, 3 + ((k + 1) % 3), 0)) return true;
  return false;
}

/** Copies a triangle into `points`, the corners that it shares with the other first, and returns how many those are. */
function load(positions: Float64Array, triangles: ArrayLike<number>, t: number, other: number, first: number): number {
  let shared = 0;
  let last = 2;
  for (let k = 0; k < 3; k++) {
    const v = triangles[3 * t + k];
    const isShared = v === triangles[3 * other] || v === triangles[3 * other + 1] || v === triangles[3 * other + 2];
    copyPoint(positions, v, points, first + (isShared ? shared++ : last--));
  }
  return shared;
}

/** Puts the apex off the plane of the triangle that starts at point `a`, and returns the triangle's turn seen from it. */
function raiseApex(a: number): number {
  for (let axis = 0; axis < 3; axis++) {
    copyPoint(points, a, points, APEX);
    points[3 * APEX + axis] += 1 + Math.abs(points[3 * a + axis]);
    const turn = orient(points, a, a + 1, a + 2, APEX);
    if (turn !== 0) return turn;
  }
  return 0;
}

/** Whether the segment pq meets the triangle that starts at point `a`, the ends and edges of both included. */
function segmentMeetsTriangle(p: number, q: number, a: number): boolean {
  const sideOfP = orient(points, a, a + 1, a + 2, p);
  const sideOfQ = orient(points, a, a + 1, a + 2, q);
  if (sideOfP === sideOfQ) return sideOfP === 0 && meetsInPlane(p, q, a);
  const ab = orient(points, p, q, a, a + 1);
  const bc = orient(points, p, q, a + 1, a + 2);
  const ca = orient(points, p, q, a + 2, a);
  return Math.min(ab, bc, ca) >= 0 || Math.max(ab, bc, ca) <= 0;
}

/** Convex shapes in a plane are apart only if the line along one of their edges parts them. */
function meetsInPlane(p: number, q: number, a: number): boolean {
  const outside = -raiseApex(a);
  let sides = 0;
  for (let k = 0; k < 3; k++) {
    const next = a + ((k + 1) % 3);
    if (orient(points, a + k, next, p, APEX) === outside && orient(points, a + k, next, q, APEX) === outside)
      return false;
    sides += orient(points, p, q, a + k, APEX);
  }
  return Math.abs(sides) < 3;
}

/** In any order. The second triangle's corners must differ. */
export function haveSameCorners(one: Int32Array, s: number, other: Int32Array, t: number): boolean {
  for (let corner = 3 * t; corner < 3 * t + 3; corner++)
    if (other[corner] !== one[3 * s] && other[corner] !== one[3 * s + 1] && other[corner] !== one[3 * s + 2])
      return false;
  return true;
}
