import { WeldedSurface } from '../../measure/defects.js';
import { weld } from '../../mesh/weld.js';
import type { Soup } from '../../stages/prepare/soup.js';
import type { SurfaceDefects } from './report.js';
import { type Tidied, tidy } from './tidy.js';
import { indicesWhere } from '../../../kernel/arrays.js';

export interface Examination {
  found: SurfaceDefects;
  tidied: Tidied;
  /** For each triangle of the soup, whether it meets another. */
  isCrossed: Uint8Array;
}

export function* examine(soup: Soup): Generator<void, Examination> {
  const origins = indicesWhere(soup.triangles.length / 3, () => true);
  const welded = weld(soup.positions, soup.triangles);
  const tidied = tidy({ ...welded, origins });
  yield;
  const surface = new WeldedSurface(welded.positions, welded.triangles);
  const { openEdges, rims, nonManifoldEdges, nonManifoldVertices, degenerateTriangles, duplicateTriangles } =
    surface.defects();
  const defects = { openEdges, rims, nonManifoldEdges, nonManifoldVertices, degenerateTriangles, duplicateTriangles };
  yield;
  const isCrossed = new Uint8Array(origins.length);
  const intersections = surface.intersections(isCrossed);
  return { found: { ...defects, reversedTriangles: tidied.reversedTriangles, intersections }, tidied, isCrossed };
}
