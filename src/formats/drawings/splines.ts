import type { Curve, Point2 } from '../../base/drawing.js';

/** Each sweep at least halves the error of the tangents. */
const SWEEPS = 60;

/** One rational Bezier curve for each span of a NURBS, clamped or not. Its control points are values of the blossom. */
export function nurbsCurves(degree: number, knots: number[], points: Point2[], weights: number[]): Curve[] {
  const curves: Curve[] = [];
  for (let span = degree; span < points.length; span++) {
    if (!(knots[span + 1] > knots[span])) continue;
    const first = span - degree;
    const net = Array.from({ length: degree + 1 }, (_, ends) => {
      const work = points
        .slice(first, span + 1)
        .map(([x, y], i) => [x, y, 1].map((value) => value * weights[first + i]));
      for (let level = 1; level <= degree; level++)
        for (let i = degree; i >= level; i--) {
          const [low, high] = [knots[first + i], knots[span + 1 + i - level]];
          const share = (knots[level <= ends ? span + 1 : span] - low) / (high - low);
          work[i] = work[i].map((value, k) => (1 - share) * work[i - 1][k] + share * value);
        }
      return work[degree];
    });
    curves.push({ points: net.flatMap(([x, y, w]) => [x / w, y / w]), weights: net.map(([, , w]) => w) });
  }
  return curves;
}

/** The cubic spline through some points, with chord length for its parameter. An end without a direction has no curvature. */
export function splineThrough(given: Point2[], isClosed: boolean, directions: (Point2 | undefined)[]): Curve[] {
  const gap = (p: Point2, q: Point2): number => Math.hypot(q[0] - p[0], q[1] - p[1]);
  const points = given.filter((point, i) => i === 0 || gap(given[i - 1], point) > 0);
  if (isClosed && points.length > 1 && gap(points[0], points.at(-1)!) === 0) points.pop();
  const count = points.length;
  if (count < 2) return [];
  const chords = points.slice(0, isClosed ? count : -1).map((from, i) => {
    const to = points[(i + 1) % count];
    return { from, to, length: gap(from, to), slope: [0, 1].map((k) => (to[k] - from[k]) / gap(from, to)) };
  });
  const tangents = points.map(() => [0, 0]);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (let i = 0; i < count; i++) {
      const [previous, next] = [(i + count - 1) % count, (i + 1) % count];
      const sides = [[chords[previous], tangents[previous]] as const, [chords[i], tangents[next]] as const].filter(
        ([chord]) => chord,
      );
      const fixed = sides.length === 1 ? directions[i === 0 ? 0 : 1] : undefined;
      const weight = sides.reduce((sum, [{ length }]) => sum + 2 / length, 0);
      tangents[i] = [0, 1].map((k) =>
        fixed && Math.hypot(...fixed) > 0
          ? fixed[k] / Math.hypot(...fixed)
          : sides.reduce((sum, [{ length, slope }, far]) => sum + (3 * slope[k] - far[k]) / length, 0) / weight,
      );
    }
  return chords.map(({ from, to, length }, i) => [
    ...from,
    ...from.map((x, k) => x + (tangents[i][k] * length) / 3),
    ...to.map((x, k) => x - (tangents[(i + 1) % count][k] * length) / 3),
    ...to,
  ]);
}
