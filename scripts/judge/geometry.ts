// The judge's own geometry. Nothing in this folder imports the product's code, so that no fault can hide in both.
import Big from 'big.js';

export type Vector = readonly [number, number, number];
/** The corners of a triangle, a tetrahedron or a convex polygon. */
export type Shape = readonly Vector[];

export const minus = (u: Vector, v: Vector): Vector => [u[0] - v[0], u[1] - v[1], u[2] - v[2]];
export const dot = (u: Vector, v: Vector): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
export const norm = (u: Vector): number => Math.sqrt(dot(u, u));
export const cross = (u: Vector, v: Vector): Vector => [
  u[1] * v[2] - u[2] * v[1],
  u[2] * v[0] - u[0] * v[2],
  u[0] * v[1] - u[1] * v[0],
];
export const normalOf = ([a, b, c]: Shape): Vector => cross(minus(b, a), minus(c, a));

export function between(p: Vector, q: Vector, t: number): Vector {
  return [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1]), p[2] + t * (q[2] - p[2])];
}

export const centreOf = (shape: Shape): Vector => shape.reduce((mean, p, i) => between(mean, p, 1 / (i + 1)));

/** The very number that a double stands for. */
export function big(x: number): Big {
  let halvings = 0;
  for (; !Number.isInteger(x); halvings++) x *= 2;
  return new Big(`${BigInt(x) * 5n ** BigInt(halvings)}e-${halvings}`);
}

/** Doubles decide an orientation that is larger than this share of its terms; their error is below 1e-15 of those. */
const SURE = 1e-14;

/** 1 for a right-handed tetrahedron, -1 for a left-handed one, and 0 for one that is flat as far as doubles can tell. */
export function sureOrientation(a: Vector, b: Vector, c: Vector, d: Vector): number {
  const [u, v, w] = [minus(b, a), minus(c, a), minus(d, a)];
  let [value, terms] = [0, 0];
  for (let i = 0; i < 3; i++) {
    const left = u[i] * v[(i + 1) % 3] * w[(i + 2) % 3];
    const right = u[i] * v[(i + 2) % 3] * w[(i + 1) % 3];
    value += left - right;
    terms += Math.abs(left) + Math.abs(right);
  }
  return Math.abs(value) > SURE * terms && terms > 1e-250 ? Math.sign(value) : 0;
}

/** The same, but 0 only for one that is exactly flat. */
export function orientation(a: Vector, b: Vector, c: Vector, d: Vector): number {
  const sure = sureOrientation(a, b, c, d);
  if (sure !== 0) return sure;
  const [x, y, z] = [b, c, d].map((p) => p.map((value, k) => big(value).minus(big(a[k]))));
  const minor = (i: number, j: number): Big => y[i].times(z[j]).minus(y[j].times(z[i]));
  return x.reduce((sum, value, i) => sum.plus(value.times(minor((i + 1) % 3, (i + 2) % 3))), new Big(0)).cmp(0) || 0;
}

/** 1 if a point is inside a right-handed tetrahedron, 0 if it is on its boundary to rounding error, and -1 if outside. */
export function sideOf(point: Vector, tetrahedron: Shape): number {
  let side = 1;
  for (let i = 0; i < 4 && side >= 0; i++) {
    const [a, b, c, d] = tetrahedron.with(i, point);
    side = Math.min(side, sureOrientation(a, b, c, d));
  }
  return side;
}

function distanceToSegment(p: Vector, a: Vector, b: Vector): number {
  const edge = minus(b, a);
  const t = dot(minus(p, a), edge) / dot(edge, edge) || 0;
  return norm(minus(p, between(a, b, Math.max(0, Math.min(1, t)))));
}

export function distanceToTriangle(p: Vector, triangle: Shape): number {
  const normal = normalOf(triangle);
  const [a, b, c] = triangle;
  const isWithin = (from: Vector, to: Vector): boolean => dot(cross(minus(to, from), minus(p, from)), normal) > 0;
  if (isWithin(a, b) && isWithin(b, c) && isWithin(c, a)) return Math.abs(dot(normal, minus(p, a))) / norm(normal);
  return Math.min(distanceToSegment(p, a, b), distanceToSegment(p, b, c), distanceToSegment(p, c, a));
}
