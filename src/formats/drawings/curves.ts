// Building curves, and moving them.
import { type Curve, type Point2, controlPoints } from '../../base/drawing.js';

/** Takes (x, y) to (ax + cy + e, bx + dy + f). */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];
export const FULL_TURN = 2 * Math.PI;

/** Applies the last one first. */
export function compose(...maps: Affine[]): Affine {
  return maps.reduce(([a, b, c, d, e, f], m) => [
    a * m[0] + c * m[1],
    b * m[0] + d * m[1],
    a * m[2] + c * m[3],
    b * m[2] + d * m[3],
    a * m[4] + c * m[5] + e,
    b * m[4] + d * m[5] + f,
  ]);
}

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];

/** Exact at quarter turns, so that what was drawn along an axis stays there. */
export function direction(angle: number): Point2 {
  return [Math.cos(angle), Math.sin(angle)].map((x) => (Math.abs(x) < 1e-15 ? 0 : x)) as Point2;
}

export function rotation(degrees: number): Affine {
  const [cos, sin] = direction((degrees / 180) * Math.PI);
  return [cos, sin, -sin, cos, 0, 0];
}

export function transformed(paths: Curve[][], [a, b, c, d, e, f]: Affine): Curve[][] {
  const moved = (points: number[]): number[] =>
    points.map((value, i) => (i % 2 === 0 ? a * value + c * points[i + 1] + e : b * points[i - 1] + d * value + f));
  return paths.map((path) =>
    path.map((curve) => (Array.isArray(curve) ? moved(curve) : { ...curve, points: moved(curve.points) })),
  );
}

export function isFinitePath(path: Curve[]): boolean {
  return path.every((curve) => controlPoints(curve).every(Number.isFinite));
}

export function polyline(points: Point2[], isClosed: boolean): Curve[] {
  const ends = isClosed ? [...points.slice(1), ...points.slice(0, 1)] : points.slice(1);
  return ends.map((end, i) => [...points[i], ...end]);
}

/** An arc of the image of the unit circle under a map, in exact pieces of up to a quarter turn. */
export function ellipticArc(map: Affine, start: number, sweep: number): Curve[] {
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / (FULL_TURN / 4) - 1e-9));
  const step = sweep / count;
  const pieces = Array.from({ length: count }, (_, i): Curve => {
    const [from, to] = [i, i + 1].map((k) => direction(start + k * step));
    const middle = [0, 1].map((k) => (from[k] + to[k]) / (1 + from[0] * to[0] + from[1] * to[1]));
    return { points: [...from, ...middle, ...to], weights: [1, Math.cos(step / 2), 1] };
  });
  return transformed([pieces], map)[0];
}

/** Moves the ends of a path exactly to where rounding has nearly put them. */
export function pinEnds(path: Curve[], start: number[], end: number[]): Curve[] {
  controlPoints(path[0]).splice(0, 2, ...start);
  controlPoints(path.at(-1)!).splice(-2, 2, ...end);
  return path;
}

/** The circular arc between two points whose bulge, the tangent of a quarter of its turn to the left, is given. */
export function bulgedArc([ax, ay]: Point2, [bx, by]: Point2, bulge: number): Curve[] {
  if (Math.abs(bulge) < 1e-9 || (ax === bx && ay === by)) return [[ax, ay, bx, by]];
  const offset = (1 - bulge * bulge) / (4 * bulge);
  const [x, y] = [(ax + bx) / 2 - offset * (by - ay), (ay + by) / 2 + offset * (bx - ax)];
  return pinEnds(ellipticArc([ax - x, ay - y, y - ay, ax - x, x, y], 0, 4 * Math.atan(bulge)), [ax, ay], [bx, by]);
}
