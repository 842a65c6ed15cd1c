// The exact predicates of a boundary-conforming Delaunay mesh, beside `inSphere`. Each is a polynomial in the squares of
// distances, which is tried in doubles and, where its value is too near zero for them, in integers.
import { exactPoint } from './homogeneous.js';
import { squaredDistance, tetrahedronVolume } from './vectors.js';

/** As a share of the size of a polynomial's terms. Their rounding errors come to less than a tenth of it. */
const DOUBT = 1e-12;
/** Products that underflow err by less than this in all. */
const UNDERFLOW = 1e-280;

type Squares<T> = [ab: T, ac: T, bc: T, ad: T, bd: T, cd: T];
type Whole = [x: bigint, y: bigint, z: bigint];

/** Whether c lies strictly inside the smallest sphere through a and b; that is, whether the angle at c is obtuse. */
export function encroachesEdge(p: Float64Array, a: number, b: number, c: number): boolean {
  const edge = squaredDistance(p, a, b);
  const sides = squaredDistance(p, a, c) + squaredDistance(p, b, c);
  if (Math.abs(edge - sides) > DOUBT * edge + UNDERFLOW) return edge > sides;
  const [ab, ac, bc] = wholeSquares(wholePoints(p, [a, b, c, c]));
  return ab > ac + bc;
}

/** Whether d lies strictly inside the smallest sphere through a, b and c. */
export function encroachesFace(p: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const squares = squaresOf(p, a, b, c, d);
  const power = powerOf(squares);
  if (Math.abs(power) > DOUBT * Math.max(...squares) ** 3 + UNDERFLOW) return power < 0;
  return wholePowerOf(wholeSquares(wholePoints(p, [a, b, c, d]))) < 0n;
}

/** Whether the piece of the triangle abc that goes to the Voronoi cell of a has a negative area. */
export function hasNegativeCorner(p: Float64Array, a: number, b: number, c: number): boolean {
  const [ab, ac, bc] = [squaredDistance(p, a, b), squaredDistance(p, a, c), squaredDistance(p, b, c)];
  const area = bc * (ab + ac) - (ab - ac) ** 2;
  if (Math.abs(area) > DOUBT * (ab + ac) ** 2 + UNDERFLOW) return area < 0;
  const [x, y, z] = wholeSquares(wholePoints(p, [a, b, c, c]));
  return z * (x + y) < (x - y) ** 2n;
}

/**
 * Whether the Voronoi face of the edge ab has a negative area within the tetrahedra that the edge makes with each two
 * neighbours in `around`. None of them may be flat.
 *
 * Each face abc of each tetrahedron abcd gives a right triangle: from the middle of the edge to the circumcentre of the
 * face, and on to that of the tetrahedron. The first leg goes as the cotangent at c, and the second as the power of d.
 */
export function hasNegativeArea(p: Float64Array, a: number, b: number, around: number[]): boolean {
  const pairs = around.slice(1).flatMap((d, i) => [
    [around[i], d],
    [d, around[i]],
  ]);
  let [area, doubt] = [0, UNDERFLOW];
  for (const [c, d] of pairs) {
    const squares = squaresOf(p, a, b, c, d);
    const [ab, ac, bc] = squares;
    const face = 4 * ab * ac - (ab + ac - bc) ** 2;
    const volume = Math.abs(tetrahedronVolume(p, a, b, c, d));
    const most = Math.max(...squares);
    area += ((ac + bc - ab) * powerOf(squares)) / (face * volume);
    doubt += ((DOUBT * most ** 4) / Math.abs(face * volume)) * (most ** 2 / Math.abs(face) + most ** 1.5 / volume);
  }
  if (Math.abs(area) > doubt) return area < 0;
  const [first, second, ...others] = wholePoints(p, [a, b, ...around]);
  let [numerator, denominator] = [0n, 1n];
  for (const pair of pairs) {
    const corners = [first, second, ...pair.map((vertex) => others[around.indexOf(vertex)])];
    const squares = wholeSquares(corners);
    const [ab, ac, bc] = squares;
    const divisor = (4n * ab * ac - (ab + ac - bc) ** 2n) * wholeVolume(corners);
    numerator = numerator * divisor + (ac + bc - ab) * wholePowerOf(squares) * denominator;
    denominator *= divisor;
  }
  return numerator < 0n;
}

function squaresOf(p: Float64Array, a: number, b: number, c: number, d: number): Squares<number> {
  const square = (from: number, to: number): number => squaredDistance(p, from, to);
  return [square(a, b), square(a, c), square(b, c), square(a, d), square(b, d), square(c, d)];
}

/** The power of d with respect to the smallest sphere through a, b and c, times 16 times their triangle's squared area. */
function powerOf([ab, ac, bc, ad, bd, cd]: Squares<number>): number {
  return bc * (ab + ac - bc) * ad + ac * (ab + bc - ac) * bd + ab * (ac + bc - ab) * cd - 2 * ab * ac * bc;
}

function wholePowerOf([ab, ac, bc, ad, bd, cd]: Squares<bigint>): bigint {
  return bc * (ab + ac - bc) * ad + ac * (ab + bc - ac) * bd + ab * (ac + bc - ab) * cd - 2n * ab * ac * bc;
}

/** Some points, all multiplied by one power of two that makes them whole. */
function wholePoints(p: Float64Array, vertices: number[]): Whole[] {
  const points = vertices.map((vertex) => exactPoint(p, vertex));
  const unit = points.reduce((most, [, , , w]) => (w > most ? w : most), 1n);
  return points.map(([x, y, z, w]) => [x * (unit / w), y * (unit / w), z * (unit / w)]);
}

function wholeSquares([a, b, c, d]: Whole[]): Squares<bigint> {
  const square = (u: Whole, v: Whole): bigint => (u[0] - v[0]) ** 2n + (u[1] - v[1]) ** 2n + (u[2] - v[2]) ** 2n;
  return [square(a, b), square(a, c), square(b, c), square(a, d), square(b, d), square(c, d)];
}

/** Six times the volume, without its sign. */
function wholeVolume([a, ...others]: Whole[]): bigint {
  const [u, v, w] = others.map((point) => point.map((x, k) => x - a[k]));
  const volume =
    u[0] * (v[1] * w[2] - v[2] * w[1]) + u[1] * (v[2] * w[0] - v[0] * w[2]) + u[2] * (v[0] * w[1] - v[1] * w[0]);
  return volume < 0n ? -volume : volume;
}
