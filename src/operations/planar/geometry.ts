// Measures in the plane. Points are indices into an array of x and y.
import { incircle, orient2d } from 'robust-predicates';

export const DEGREE = Math.PI / 180;

/** Positive if a, b, c run anticlockwise, and zero if they are in line. The sign is exact. */
export function orientation(p: Float64Array, a: number, b: number, c: number): number {
  return sideOf(p, a, b, p[2 * c], p[2 * c + 1]);
}

/** Positive if (x, y) is to the left of the line from a to b. The sign is exact. */
export function sideOf(p: Float64Array, a: number, b: number, x: number, y: number): number {
  return -orient2d(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], x, y);
}

/** Whether (x, y) is strictly inside the circle through the anticlockwise a, b, c, decided exactly. */
export function isInCircle(p: Float64Array, a: number, b: number, c: number, x: number, y: number): boolean {
  return incircle(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], p[2 * c], p[2 * c + 1], x, y) > 0;
}

/** `Math.hypot` guards against overflow, which the working scale rules out, and is many times slower. */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

export function distance(p: Float64Array, a: number, b: number): number {
  return norm(p[2 * b] - p[2 * a], p[2 * b + 1] - p[2 * a + 1]);
}

export function signedArea(p: Float64Array, a: number, b: number, c: number): number {
  const x = p[2 * a];
  const y = p[2 * a + 1];
  return ((p[2 * b] - x) * (p[2 * c + 1] - y) - (p[2 * b + 1] - y) * (p[2 * c] - x)) / 2;
}

/** The angle at `apex`, anticlockwise from `a` to `b`: from 0 up to 2π. */
export function angleAt(p: Float64Array, apex: number, a: number, b: number): number {
  const x = p[2 * apex];
  const y = p[2 * apex + 1];
  const dot = (p[2 * a] - x) * (p[2 * b] - x) + (p[2 * a + 1] - y) * (p[2 * b + 1] - y);
  const angle = Math.atan2(orientation(p, apex, a, b), dot);
  return angle < 0 ? angle + 2 * Math.PI : angle;
}

/** The sine of a triangle's smallest angle; not positive if the triangle is flat or inverted. */
export function smallestSine(p: Float64Array, a: number, b: number, c: number): number {
  const u = (p[2 * b] - p[2 * a]) ** 2 + (p[2 * b + 1] - p[2 * a + 1]) ** 2;
  const v = (p[2 * c] - p[2 * b]) ** 2 + (p[2 * c + 1] - p[2 * b + 1]) ** 2;
  const w = (p[2 * a] - p[2 * c]) ** 2 + (p[2 * a + 1] - p[2 * c + 1]) ** 2;
  const longerSides = Math.max(u * v, v * w, w * u);
  return longerSides > 0 ? orientation(p, a, b, c) / Math.sqrt(longerSides) : 0;
}

/** How far along the segment from (ax, ay) to (bx, by) its nearest point to (x, y) lies, from 0 to 1. */
export function footOnSegment(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  return along > 0 ? Math.min(along, 1) : 0;
}

export function distanceToSegment(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const t = footOnSegment(x, y, ax, ay, bx, by);
  return norm(x - ax - t * (bx - ax), y - ay - t * (by - ay));
}

export function distanceToEdge(p: Float64Array, vertex: number, a: number, b: number): number {
  return distanceToSegment(p[2 * vertex], p[2 * vertex + 1], p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1]);
}

/** An entry of an `rbush` tree. */
export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
  item: number;
}

export function boxAround(ax: number, ay: number, bx: number, by: number, margin: number = 0, item: number = 0): Box {
  return {
    minX: Math.min(ax, bx) - margin,
    minY: Math.min(ay, by) - margin,
    maxX: Math.max(ax, bx) + margin,
    maxY: Math.max(ay, by) + margin,
    item,
  };
}
