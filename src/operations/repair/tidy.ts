import { edgeRings } from '../../../kernel/edge-rings.js';
import type { Piece } from '../../features/compose/pieces.js';
import { mergeRepeats } from '../../stages/prepare/clean.js';
import { orientationWeights, turnToWeights } from '../../stages/prepare/orient.js';
import { indicesWhere } from '../../../kernel/arrays.js';

export interface Weighted extends Piece {
  /** How often each triangle counts in the winding number. */
  weights: Int32Array;
}

export interface Oriented extends Weighted {
  /** How often the file draws each triangle as it now faces, less how often it draws it reversed. */
  net: Int32Array;
}

export interface Tidied extends Oriented {
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
  reversedTriangles: number;
}

/**
 * The mildest repair, which moves no point: drops repeated and collapsed triangles, and turns the rest to face outward.
 * Takes a piece on welded points, whose triangles are drawn `net` times.
 */
export function tidy(piece: Piece, net: Int32Array = new Int32Array(piece.origins.length).fill(1)): Tidied {
  const faces = mergeRepeats({ ...piece, net });
  const rings = edgeRings(faces.triangles, faces.positions.length / 3);
  const { weights, guessed } = orientationWeights(faces, rings);
  const reversedTriangles = indicesWhere(weights.length, (t) => weights[t] * faces.net[t] < 0).length;
  const turnedNet = faces.net.map((count, t) => (weights[t] < 0 ? -count : count));
  turnToWeights(faces, rings, weights);
  return { ...faces, net: turnedNet, weights, guessed, reversedTriangles };
}
