import { IntList } from '../../../../kernel/arrays.js';
import { edgeRings, leadsRing, mateOf, nextCorner } from '../../../../kernel/edge-rings.js';
import { frameOf, toWorkingScale } from '../../../pipeline/intake.js';
import { mergeRepeats } from '../../../stages/prepare/clean.js';
import { orientationWeights } from '../../../stages/prepare/orient.js';
import { WeldedSurface } from '../../../measure/defects.js';
import { weld } from '../../../mesh/weld.js';
import type { Surface } from '../../../base/types.js';
import type { Input } from '../../../formats/page-contents.js';
import { measureClearances } from './clearances.js';

/** A surface with its defects located, as the mesher sees them: on welded points, with repeated triangles merged. */
export interface InspectedSurface {
  surface: Input;
  /** Two of the surface's vertices for each edge. */
  openEdges: Int32Array;
  nonManifoldEdges: Int32Array;
  /** For each triangle, 1 if the mesher would turn it over. */
  flipped: Uint8Array;
  /** Triangles that repeat another, or one of their own corners. */
  redundant: number;
  /** For each triangle, 1 if it crosses or touches another. */
  crossed: Uint8Array;
  /** For each triangle, the width of the wall behind it and of the gap before it, where those are small. */
  walls: Float32Array;
  gaps: Float32Array;
}

export function inspectSurface(surface: Surface): InspectedSurface {
  const count = surface.triangles.length / 3;
  const faces = mergeRepeats({
    ...weld(toWorkingScale(surface.positions, frameOf(surface)), surface.triangles),
    origins: new Int32Array(count).map((_, t) => t),
    net: new Int32Array(count).fill(1),
  });
  const { triangles, origins, net } = faces;
  const rings = edgeRings(triangles, faces.positions.length / 3);
  const vertexAt = (corner: number): number => surface.triangles[3 * origins[(corner / 3) | 0] + (corner % 3)];
  const open = new IntList();
  const nonManifold = new IntList();
  for (let side = 0; side < triangles.length; side++) {
    if (mateOf(rings, side) >= 0 || !leadsRing(rings, side)) continue;
    const edges = rings[side] === side ? open : nonManifold;
    edges.push(vertexAt(side));
    edges.push(vertexAt(nextCorner(side)));
  }
  const flipped = new Uint8Array(count);
  if (origins.length > 0)
    orientationWeights(faces, rings).weights.forEach((weight, t) => (flipped[origins[t]] = +(weight * net[t] < 0)));
  const crossed = new Uint8Array(count);
  new WeldedSurface(surface.positions, surface.triangles).intersections(crossed);
  return {
    surface,
    crossed,
    ...measureClearances(surface, flipped),
    openEdges: open.toArray(),
    nonManifoldEdges: nonManifold.toArray(),
    flipped,
    redundant: count - origins.length,
  };
}
