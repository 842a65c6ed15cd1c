// Distances to a triangle that is thousands of times as long as the result are too rough to be held against epsilon.
import { IntList } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import type { Piece } from './pieces.js';

/** In diagonals of the box: how far beyond it the cuts lie, and how far a piece may reach past there uncut. */
const CLEARANCE = 0.25;
const LONGEST_OVERHANG = 4;

/** The same surface, with the triangles that reach far beyond a box divided near it. */
export function divideOverhang(piece: Piece, box: Float64Array): Piece {
  const diagonal = boxDiagonal(box);
  const own = boundingBox(piece.positions);
  for (let side = 0; side < 6; side++) {
    const sign = side < 3 ? -1 : 1;
    const level = box[side] + sign * CLEARANCE * diagonal;
    if (sign * (own[side] - level) > LONGEST_OVERHANG * diagonal) piece = cutAt(piece, side % 3, level);
  }
  return piece;
}

/** The same surface, with no triangle that passes through a plane square on an axis. */
function cutAt({ positions: given, triangles: c, origins: sources }: Piece, axis: number, level: number): Piece {
  const positions = Array.from(given);
  const sideOf = (vertex: number): number => Math.sign(positions[3 * vertex + axis] - level);
  const crossings = new IndexTable();
  const crossing = (a: number, b: number): number => {
    const vertex = crossings.claim(Math.min(a, b), Math.max(a, b), 0, positions.length / 3);
    if (3 * vertex < positions.length) return vertex;
    const share = (level - given[3 * a + axis]) / (given[3 * b + axis] - given[3 * a + axis]);
    for (let k = 0; k < 3; k++)
      positions.push(k === axis ? level : given[3 * a + k] + share * (given[3 * b + k] - given[3 * a + k]));
    return vertex;
  };
  const triangles = new IntList();
  const origins = new IntList();
  sources.forEach((origin, t) => {
    const corners = [c[3 * t], c[3 * t + 1], c[3 * t + 2]];
    const outline = corners.flatMap((a, k) => {
      const b = corners[(k + 1) % 3];
      return sideOf(a) * sideOf(b) < 0 ? [a, crossing(a, b)] : [a];
    });
    const halves = outline.length === 3 ? [outline] : [-1, 1].map((far) => outline.filter((v) => sideOf(v) !== far));
    for (const half of halves)
      for (let i = 2; i < half.length; i++) {
        triangles.push3(half[0], half[i - 1], half[i]);
        origins.push(origin);
      }
  });
  return { positions: Float64Array.from(positions), triangles: triangles.toArray(), origins: origins.toArray() };
}
