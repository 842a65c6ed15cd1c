// Only a closed surface that nowhere touches itself can be kept exactly. Anything else is refused, with its place.
import { edgeRings, leadsRing, mateOf, nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { collinear } from '../../../kernel/predicates.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import type { Point } from '../../base/types.js';
import { findIntersections } from '../../measure/intersections.js';
import { fansOf } from '../../measure/topology.js';

/** Triangles on welded points at the working scale. */
export interface Welded {
  positions: Float64Array;
  triangles: Int32Array;
}

/** An error that counts the faults, and says where the first is: amid these corners. */
export function unsound(
  { positions, triangles }: Welded,
  scale: number,
  fault: string,
  count: number,
  corners: number[],
  advice: string = 'without --exact-surface it can be meshed within epsilon',
): TetsmithError {
  const mean = (k: number): number =>
    corners.reduce((sum, c) => sum + positions[3 * triangles[c] + k], 0) / corners.length;
  const at = place([0, 1, 2].map((k) => mean(k) / scale) as Point);
  const where = count === 1 ? `at ${at}` : `in ${count.toLocaleString('en-US')} places, the first at ${at}`;
  return new TetsmithError('bad-input', `the surface cannot be kept exactly: ${fault} ${where}; ${advice}`);
}

export const cornersOf = (triangle: number): number[] => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];

/** Throws a `bad-input` error unless the surface is sound. Which way its triangles face does not matter. */
export function checkSoundness(surface: Welded, scale: number): void {
  const { positions, triangles: t } = surface;
  const refuse = (fault: string, found: Int32Array, cornersAt: (corner: number) => number[]): void => {
    if (found.length > 0) throw unsound(surface, scale, fault, found.length, cornersAt(found[0]));
  };
  const corners = t.map((_, corner) => corner);
  const firsts = corners.filter((corner) => corner % 3 === 0);
  const onTriangle = (corner: number): number[] => cornersOf(triangleOf(corner));
  const onEdge = (side: number): number[] => [side, nextCorner(side)];

  const flat = firsts.filter((c) => collinear(positions, t[c], t[c + 1], t[c + 2]));
  refuse('a triangle has no area', flat, onTriangle);
  const seen = new IndexTable(firsts.length);
  const repeated = firsts.filter((c) => seen.claimUnordered(t[c], t[c + 1], t[c + 2], c) !== c);
  refuse('a triangle is drawn twice', repeated, onTriangle);

  const rings = edgeRings(t, positions.length / 3);
  const open = corners.filter((side) => rings[side] === side);
  refuse('an edge is open', open, onEdge);
  const crowded = corners.filter((side) => mateOf(rings, side) < 0 && leadsRing(rings, side));
  refuse('more than two triangles share an edge', crowded, onEdge);
  refuse('it touches itself in a vertex', pinchedCorners(surface, rings), (corner) => [corner]);

  const crossing: number[] = [];
  findIntersections(positions, t, (first) => crossing.push(3 * first));
  refuse('triangles cross or touch', Int32Array.from(crossing).sort(), onTriangle);
}

/** A corner of each fan of triangles but the first at its vertex. */
function pinchedCorners({ positions, triangles }: Welded, rings: Int32Array): Int32Array {
  const fans = fansOf(triangles, rings);
  const fanCounts = new Int32Array(positions.length / 3);
  return triangles.map((_, corner) => corner).filter((c) => fans.find(c) === c && fanCounts[triangles[c]]++ > 0);
}
