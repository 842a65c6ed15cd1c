// The mesh that the exact cuts start from: one that already has as many of the triangles for faces as can be had cheaply.
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { type Pieces, cutAtCrossings } from './arrangement/pieces.js';
import { backgroundMesh } from './background.js';
import { recoverFaces } from './recover.js';

/** A second start costs about as much as cutting in this many triangles, and one more for so many tetrahedra. */
const LEAST_MISSING = 150;
const TETS_FOR_A_CUT = 600;
/** A missing piece cuts up more than a missing triangle does, so there must be fewer than this share as many. */
const WORTHWHILE = 0.75;

export interface Conformed {
  mesh: TetMesh;
  pieces: Pieces;
  /** How many of the pieces are still not faces. */
  missing: number;
}

/**
 * Meshes the points of some triangles, of which the eight from `firstOfBox` on are the corners of a box. Where many
 * are still missing and it `mayRound` new points, it starts again from their pieces between crossings. That is no gain where
 * sheets lie a hair apart, and then the first mesh stands.
 */
export function* conform(
  whole: Pieces,
  firstOfBox: number,
  mayRound: boolean,
  pool: WorkerPool,
): Generator<unknown, Conformed> {
  function* meshOf(pieces: Pieces): Generator<unknown, Conformed> {
    const mesh = yield* backgroundMesh(pieces.positions, firstOfBox, pool);
    return { mesh, pieces, missing: yield* recoverFaces(mesh, pieces.triangles) };
  }
  const first = yield* meshOf(whole);
  if (!mayRound || first.missing < LEAST_MISSING + first.mesh.tetCount / TETS_FOR_A_CUT) return first;
  const pieces = yield* cutAtCrossings(whole);
  if (pieces === whole) return first;
  const second = yield* meshOf(pieces);
  return second.missing < WORTHWHILE * first.missing ? second : first;
}
