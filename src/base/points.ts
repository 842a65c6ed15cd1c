// Vectors as values, for work that is done once a vertex and need not be fast.
import type { Point } from './types.js';

export const pointAt = (p: Float64Array, vertex: number): Point => [
  p[3 * vertex],
  p[3 * vertex + 1],
  p[3 * vertex + 2],
];
export const minus = (u: Point, v: Point): Point => [u[0] - v[0], u[1] - v[1], u[2] - v[2]];
export const times = (u: Point, s: number): Point => [s * u[0], s * u[1], s * u[2]];
/** u + s v. */
export const along = (u: Point, v: Point, s: number): Point => [u[0] + s * v[0], u[1] + s * v[1], u[2] + s * v[2]];
export const inner = (u: Point, v: Point): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
export const cross = (u: Point, v: Point): Point => [
  u[1] * v[2] - u[2] * v[1],
  u[2] * v[0] - u[0] * v[2],
  u[0] * v[1] - u[1] * v[0],
];
export const norm = (u: Point): number => Math.sqrt(inner(u, u));
export const distance = (a: Point, b: Point): number => Math.hypot(...minus(a, b));
/** The point that lies a share of the way from a to b. */
export const between = (a: Point, b: Point, share: number): Point => along(a, minus(b, a), share);
export const unit = (u: Point): Point => times(u, 1 / (norm(u) || 1));
/** The part of u that lies in the plane with this unit normal. */
export const inPlane = (u: Point, normal: Point): Point => along(u, normal, -inner(u, normal));
/** Its length is twice the triangle's area. */
export const normalOf = (a: Point, b: Point, c: Point): Point => cross(minus(b, a), minus(c, a));

export function meanOf(positions: Float64Array, vertices: Uint32Array | number[]): Point {
  const mean: Point = [0, 0, 0];
  for (const vertex of vertices) for (let k = 0; k < 3; k++) mean[k] += positions[3 * vertex + k] / vertices.length;
  return mean;
}
