import { triangleOf } from '../../kernel/edge-rings.js';
import { weld } from '../surface/weld.js';

/** Triangles on points of their own, and for each the triangle that it was made from. */
export interface Piece {
  positions: Float64Array;
  triangles: Int32Array;
  origins: Int32Array;
}

/** The corners of the `chosen` triangles. */
export function cornersOf(triangles: ArrayLike<number>, chosen: ArrayLike<number>): Int32Array {
  return new Int32Array(3 * chosen.length).map((_, i) => triangles[3 * chosen[triangleOf(i)] + (i % 3)]);
}

/** Some triangles of a piece, on welded points. */
export function select({ positions, triangles, origins }: Piece, isChosen: (triangle: number) => boolean): Piece {
  const chosen = origins.map((_, t) => t).filter(isChosen);
  return { ...weld(positions, cornersOf(triangles, chosen)), origins: chosen.map((t) => origins[t]) };
}
