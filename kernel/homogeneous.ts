// The slow, exact side of the kernel: points and planes in homogeneous BigInt coordinates.
import { Rational, quotient } from './rational.js';

/** The point (x/w, y/w, z/w), with w > 0. */
export type ExactPoint = readonly [x: bigint, y: bigint, z: bigint, w: bigint];

/** The points with ax + by + cz + dw = 0. */
export type ExactPlane = readonly [a: bigint, b: bigint, c: bigint, d: bigint];

type Vector = readonly [bigint, bigint, bigint, ...bigint[]];

const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);
const dot = (u: Vector, v: Vector): bigint => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = (u: Vector, v: Vector): Vector => [
  u[1] * v[2] - u[2] * v[1],
  u[2] * v[0] - u[0] * v[2],
  u[0] * v[1] - u[1] * v[0],
];
const evaluate = (plane: ExactPlane, p: ExactPoint): bigint => dot(plane, p) + plane[3] * p[3];
const withPositiveWeight = (x: bigint, y: bigint, z: bigint, w: bigint): ExactPoint =>
  w < 0n ? [-x, -y, -z, -w] : [x, y, z, w];

/** A multiple of 32 by which a double must be shifted up to be whole. */
function shiftToWhole(value: number): number {
  if (!Number.isFinite(value)) throw new RangeError('a coordinate is not finite');
  let shift = 0;
  for (; !Number.isInteger(value); shift += 32) value *= 2 ** 32;
  return shift;
}

function shifted(value: number, shift: number): bigint {
  const whole = value * 2 ** shift;
  if (Number.isFinite(whole)) return BigInt(whole);
  const own = shiftToWhole(value);
  return BigInt(value * 2 ** (own / 2) * 2 ** (own / 2)) << BigInt(shift - own);
}

/** The point at index `i` of a list of doubles. */
export function exactPoint(p: Float64Array, i: number): ExactPoint {
  const shift = Math.max(shiftToWhole(p[3 * i]), shiftToWhole(p[3 * i + 1]), shiftToWhole(p[3 * i + 2]));
  return [shifted(p[3 * i], shift), shifted(p[3 * i + 1], shift), shifted(p[3 * i + 2], shift), shifted(1, shift)];
}

/** Writes the doubles nearest a point, to within a unit in the last place, at index `i`. */
export function roundPoint(p: ExactPoint, positions: Float64Array, i: number): void {
  for (let k = 0; k < 3; k++) positions[3 * i + k] = quotient(p[k], p[3]);
}

/** The points' coordinates over one denominator, which comes last. Equal denominators do not multiply. */
function overCommonWeight(points: readonly ExactPoint[]): [Vector[], bigint] {
  let weight = points[0][3];
  for (const [, , , w] of points) if (weight % w !== 0n) weight = w % weight === 0n ? w : weight * w;
  const scaled = points.map((p): Vector => {
    if (p[3] === weight) return p;
    const factor = weight / p[3];
    return [p[0] * factor, p[1] * factor, p[2] * factor];
  });
  return [scaled, weight];
}

const minus = (u: Vector, v: Vector): Vector => [u[0] - v[0], u[1] - v[1], u[2] - v[2]];

/** The plane through three points; its positive side is the one from which they run anticlockwise. */
export function planeThrough(p: ExactPoint, q: ExactPoint, r: ExactPoint): ExactPlane {
  const [[a, b, c], weight] = overCommonWeight([p, q, r]);
  const normal = cross(minus(b, a), minus(c, a));
  return [normal[0] * weight, normal[1] * weight, normal[2] * weight, -dot(normal, a)];
}

export function sideOfPlane(plane: ExactPlane, p: ExactPoint): number {
  return signOf(evaluate(plane, p));
}

/** Where the line through p and q meets a plane that is not parallel to it. */
export function lineMeetsPlane(p: ExactPoint, q: ExactPoint, plane: ExactPlane): ExactPoint {
  const s = evaluate(plane, p);
  const t = evaluate(plane, q);
  return withPositiveWeight(s * q[0] - t * p[0], s * q[1] - t * p[1], s * q[2] - t * p[2], s * q[3] - t * p[3]);
}

/** Where three planes with independent normals meet. */
export function planesMeet(p: ExactPlane, q: ExactPlane, r: ExactPlane): ExactPoint {
  const qr = cross(q, r);
  const rp = cross(r, p);
  const pq = cross(p, q);
  const coordinate = (k: number): bigint => -(p[3] * qr[k] + q[3] * rp[k] + r[3] * pq[k]);
  return withPositiveWeight(coordinate(0), coordinate(1), coordinate(2), dot(p, qr));
}

/** A point inside the convex hull of some points, and in its relative interior: a mean with positive weights. */
export function pointAmong(points: readonly ExactPoint[]): ExactPoint {
  // Summing homogeneous coordinates weights each point by its w; the shifts make those weights nearly equal.
  const sizes = points.map((p) => p[3].toString(16).length);
  const largest = Math.max(...sizes);
  const sum = (k: number): bigint =>
    points.reduce((total, p, i) => total + (p[k] << BigInt(4 * (largest - sizes[i]))), 0n);
  return [sum(0), sum(1), sum(2), sum(3)];
}

/** q - p, times the weights of both. */
const offset = (p: ExactPoint, q: ExactPoint): Vector => [
  q[0] * p[3] - p[0] * q[3],
  q[1] * p[3] - p[1] * q[3],
  q[2] * p[3] - p[2] * q[3],
];

/** The sign of the component along an axis of (b - a) × (c - a). */
export function orientAlong(axis: number, a: ExactPoint, b: ExactPoint, c: ExactPoint): number {
  return signOf(cross(offset(a, b), offset(a, c))[axis]);
}

const tripleProduct = (a: ExactPoint, b: ExactPoint, c: ExactPoint, d: ExactPoint): bigint =>
  dot(cross(offset(a, b), offset(a, c)), offset(a, d));

/** 1 for a right-handed tetrahedron, -1 for a left-handed one, 0 for a flat one. */
export function orientExactly(a: ExactPoint, b: ExactPoint, c: ExactPoint, d: ExactPoint): number {
  return signOf(tripleProduct(a, b, c, d));
}

/** Positive for a right-handed tetrahedron. */
export function exactVolume(a: ExactPoint, b: ExactPoint, c: ExactPoint, d: ExactPoint): Rational {
  return new Rational(tripleProduct(a, b, c, d), 6n * a[3] * a[3] * a[3] * (b[3] * c[3] * d[3]));
}

/** The sum of the squared distances between every two of some points. */
export function exactSquaredEdges(points: readonly ExactPoint[]): Rational {
  const [scaled, weight] = overCommonWeight(points);
  const edges = scaled.flatMap((p, i) => scaled.slice(0, i).map((q) => minus(p, q)));
  const denominator = weight * weight;
  return edges.map((edge) => new Rational(dot(edge, edge), denominator)).reduce((sum, square) => sum.plus(square));
}
