// The mildest repair, which moves no point, and the examination that says whether it is enough.
import { edgeRings } from '../../../kernel/edge-rings.js';
import { type Piece, indicesWhere } from '../../features/compose/pieces.js';
import { WeldedSurface } from '../../measure/defects.js';
import { mergeRepeats } from '../../stages/prepare/clean.js';
import { orientationWeights } from '../../stages/prepare/orient.js';
import { type Soup, turnToWeights } from '../../stages/prepare/prepare.js';
import { weld } from '../../mesh/weld.js';
import type { SurfaceDefects } from './report.js';

export interface Tidied {
  /** The soup without its repeated and collapsed triangles, and with the rest turned to face outward. */
  tidied: Piece;
  /** How often each of those counts in the winding number. */
  weights: Int32Array;
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
}

export interface Examination extends Tidied {
  found: SurfaceDefects;
}

/** Takes a piece on welded points. */
export function tidy(piece: Piece): Tidied & Pick<SurfaceDefects, 'reversedTriangles'> {
  const tidied = mergeRepeats({ ...piece, net: new Int32Array(piece.origins.length).fill(1) });
  const rings = edgeRings(tidied.triangles, tidied.positions.length / 3);
  const { weights, guessed } = orientationWeights(tidied, rings);
  const reversedTriangles = indicesWhere(weights.length, (t) => weights[t] * tidied.net[t] < 0).length;
  turnToWeights(tidied, rings, weights);
  return { tidied, weights, guessed, reversedTriangles };
}

export function* examine(soup: Soup): Generator<void, Examination> {
  const origins = indicesWhere(soup.triangles.length / 3, () => true);
  const welded = weld(soup.positions, soup.triangles);
  const { tidied, weights, guessed, reversedTriangles } = tidy({ ...welded, origins });
  yield;
  const surface = new WeldedSurface(welded.positions, welded.triangles);
  const { openEdges, rims, nonManifoldEdges, nonManifoldVertices, degenerateTriangles, duplicateTriangles } =
    surface.defects();
  const defects = { openEdges, rims, nonManifoldEdges, nonManifoldVertices, degenerateTriangles, duplicateTriangles };
  yield;
  return { found: { ...defects, reversedTriangles, intersections: surface.intersections() }, tidied, weights, guessed };
}
