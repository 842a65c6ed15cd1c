import { triangleOf } from '../../kernel/edge-rings.js';
import { collinear } from '../../kernel/predicates.js';
import type { Piece } from '../compose/pieces.js';
import { findIntersections } from '../measure/intersections.js';
import { type Topology, measureTopology } from '../measure/topology.js';
import { weld } from '../surface/weld.js';
import { facesOutward, findShells } from './shells.js';

export function isClosedManifold(found: Topology): boolean {
  return found.openEdges + found.nonManifoldEdges + found.nonManifoldVertices + found.inconsistentEdges === 0;
}

/**
 * Lists triangles that keep a surface from being sound once its equal points are welded. With none it is closed,
 * faces outward, is a manifold at edges and vertices, and has no triangle that is degenerate or meets another, all
 * decided exactly on these numbers. The search for triangles that meet takes longest, and `mayCross` can skip it.
 */
export function findFaults(surface: Piece, mayCross: boolean = true): number[] {
  const { positions, triangles: c } = weld(surface.positions, surface.triangles);
  const faults = new Set<number>();
  const firstName = new Int32Array(positions.length / 3).fill(-1);
  c.forEach((vertex, at) => {
    if (firstName[vertex] < 0) firstName[vertex] = surface.triangles[at];
    const isMerged = firstName[vertex] !== surface.triangles[at];
    if (isMerged || (at % 3 === 0 && collinear(positions, vertex, c[at + 1], c[at + 2]))) faults.add(triangleOf(at));
  });
  if (faults.size > 0) return [...faults];
  if (!isClosedManifold(measureTopology(c, firstName.length))) return [...surface.origins.keys()];
  if (mayCross) findIntersections(positions, c, (one, other) => faults.add(one).add(other));
  if (faults.size > 0) return [...faults];
  return findShells(surface).flatMap((shell) =>
    facesOutward(shell) && shell.triangles.length > 2 ? [] : shell.triangles,
  );
}
