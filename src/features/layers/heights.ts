// How high each column may rise. A height is the thickness of all layers together; the column's length is that times its mitre.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { along, inner, minus, norm, pointAt } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import type { Front, FrontFace } from './front.js';
import { spanOf } from './simplices.js';

/** The layers of each wall take at most this share of a gap, and leave the rest to the core. */
const GAP_SHARE = 1 / 3;
/** Heights change by at most this much per unit of distance along the wall. */
const STEEPEST = 0.6;
/** Where columns converge, the top of a stack keeps at least this share of the area of its foot. */
const LEAST_AREA = 0.25;
const THINNING = 0.85;

/** The full thickness, but for gaps that are too narrow for it. */
export function heightsInGaps(front: Front, thickness: number): Float64Array {
  // An edge of the plane stands as two triangles that cross it.
  const standing = ([a, b, c]: Point[]): Point[] => {
    const shifted = (point: Point, z: number): Point => along(point, [0, 0, 1], z);
    return c
      ? [a, b, c]
      : [shifted(a, -1), shifted(b, -1), shifted(b, 2), shifted(a, -1), shifted(b, 2), shifted(a, 2)];
  };
  const points = front.faces.flatMap(({ corners }) =>
    standing(corners.map((vertex) => pointAt(front.positions, vertex))),
  );
  const tree = new TriangleTree(Float64Array.from(points.flat()), [...points.keys()]);
  return Float64Array.from(front.columns, ({ foot, mitre }) => {
    if (norm(mitre) === 0) return 0;
    const start = Float64Array.from(along(foot, mitre, 1e-6 * thickness));
    return tree.cast(start, Float64Array.from(mitre), thickness / GAP_SHARE) < 0
      ? thickness
      : GAP_SHARE * tree.distance;
  });
}

/** Lowers columns, from the given ones outward, until no stack is pinched and no slope is steep. Returns all that it met. */
export function settleHeights(front: Front, heights: Float64Array, from: Iterable<number>): Set<number> {
  const met = new Set(from);
  const waiting = new Set(met);
  const lower = (column: number, height: number): void => {
    heights[column] = height;
    met.add(column);
    waiting.add(column);
  };
  // A set's iterator also visits what is added on the way.
  for (const column of waiting) {
    waiting.delete(column);
    const { foot, neighbours, faces } = front.columns[column];
    for (const vertex of neighbours) {
      const other = front.columnAt(vertex);
      const step = STEEPEST * norm(minus(pointAt(front.positions, vertex), foot));
      if (other < 0) heights[column] = Math.min(heights[column], step);
      else if (heights[other] > 1.001 * (heights[column] + step)) lower(other, heights[column] + step);
    }
    for (const face of faces)
      while (isPinched(front, face, heights)) {
        const own = front.columnsOf(face.corners);
        const ceiling = THINNING * Math.max(...own.map((each) => heights[each]));
        for (const each of own) if (heights[each] > ceiling) lower(each, ceiling);
      }
  }
  return met;
}

/**
 * However a prism is cut, each tetrahedron has one edge along a column, and a corner on each of the other two. Its
 * volume is linear in the heights of those two corners. So if it is positive at their feet and at their tops, every
 * layer is valid however it is cut, and stays so when any column is lowered. So it is for a quadrilateral.
 */
function isPinched(front: Front, { corners }: FrontFace, heights: Float64Array): boolean {
  const columns = corners.map((vertex) => front.columnAt(vertex));
  const ends = corners.map((vertex, k): Point[] => {
    const foot = pointAt(front.positions, vertex);
    return heights[columns[k]] > 0 ? [foot, along(foot, front.columns[columns[k]].mitre, heights[columns[k]])] : [foot];
  });
  return ends.some(([foot, top], k) => {
    if (!top) return false;
    const { mitre } = front.columns[columns[k]];
    const next = ends[(k + 1) % ends.length];
    const previous = ends.at(k - 1)!;
    const volumeTo = (a: Point, b: Point): number =>
      inner(mitre, spanOf(ends.length === 3 ? [foot, a, b] : k === 0 ? [foot, a] : [a, foot]));
    const least = LEAST_AREA * volumeTo(next[0], previous[0]);
    return next.some((a) => previous.some((b) => volumeTo(a, b) < least));
  });
}
