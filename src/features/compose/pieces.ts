import { indicesWhere } from '../../../kernel/arrays.js';
import { edgeRings } from '../../../kernel/edge-rings.js';
import { weld } from '../../mesh/weld.js';

/** Triangles on points of their own, and for each the triangle that it was made from. */
export interface Piece {
  positions: Float64Array;
  triangles: Int32Array;
  origins: Int32Array;
}

/** The corners of the `chosen` triangles. */
export function cornersOf(triangles: ArrayLike<number>, chosen: ArrayLike<number>): Int32Array {
  const corners = new Int32Array(3 * chosen.length);
  for (let i = 0; i < chosen.length; i++) for (let k = 0; k < 3; k++) corners[3 * i + k] = triangles[3 * chosen[i] + k];
  return corners;
}

export function hasRim({ positions, triangles }: Omit<Piece, 'origins'>): boolean {
  return edgeRings(triangles, positions.length / 3).some((mate, side) => mate === side);
}

/** Some triangles of a piece, on welded points. */
export function select({ positions, triangles, origins }: Piece, isChosen: (triangle: number) => boolean): Piece {
  const chosen = indicesWhere(origins.length, isChosen);
  return { ...weld(positions, cornersOf(triangles, chosen)), origins: chosen.map((t) => origins[t]) };
}
