import {
  type Shape,
  type Vector,
  between,
  centreOf,
  cross,
  distanceToTriangle,
  dot,
  minus,
  norm,
  normalOf,
} from './geometry.js';
import type { ShapeTree } from './shape-tree.js';

/** A piece smaller than this share of the limit is judged by its centre alone. */
const SMALLEST = 1 / 256;

/** The part of a convex polygon where a linear function, given by its values at the corners, is not negative. */
function clip(polygon: Shape, heights: number[]): Shape {
  return polygon.flatMap((p, i) => {
    const j = (i + 1) % polygon.length;
    const crossing =
      heights[i] * heights[j] < 0 ? [between(p, polygon[j], heights[i] / (heights[i] - heights[j]))] : [];
    return heights[i] >= 0 ? [p, ...crossing] : crossing;
  });
}

/**
 * A point of a convex polygon that is farther than `limit` from all of a tree's triangles, and not inside the solid that
 * they may bound. The distance to one triangle is convex, so a piece passes if its corners are all near the same one.
 * Other pieces are cut: square over an edge of the nearest triangle where that takes off enough, or else in half.
 */
export function pointBeyond(
  polygon: Shape,
  tree: ShapeTree,
  limit: number,
  isInside?: (point: Vector) => boolean,
): Vector | undefined {
  const centre = centreOf(polygon);
  const { triangle, distance } = tree.nearest(centre);
  if (polygon.every((p) => distanceToTriangle(p, triangle) <= limit)) return undefined;
  const spoke = polygon.map((p) => minus(p, centre)).reduce((a, b) => (norm(a) > norm(b) ? a : b));
  const radius = norm(spoke);
  const outside = distance > limit / 2 && isInside?.(centre) ? -distance : distance;
  if (outside > limit) return centre;
  if (outside + radius <= limit || radius < SMALLEST * limit) return undefined;

  const heightsOver = (origin: Vector, normal: Vector): number[] =>
    polygon.map((p) => dot(minus(p, origin), normal) / norm(normal));
  const heights =
    triangle
      .map((p, i) => heightsOver(p, cross(minus(triangle[(i + 1) % 3], p), normalOf(triangle))))
      .find((cut) => Math.min(Math.max(...cut), -Math.min(...cut)) > limit / 4) ?? heightsOver(centre, spoke);
  const opposite = heights.map((height) => -height);
  return (
    pointBeyond(clip(polygon, heights), tree, limit, isInside) ??
    pointBeyond(clip(polygon, opposite), tree, limit, isInside)
  );
}
