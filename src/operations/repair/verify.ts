import { collinear } from '../../../kernel/predicates.js';
import { type Piece, cornersOf } from '../../features/compose/pieces.js';
import { findIntersections } from '../../measure/intersections.js';
import { facesOutward, findShells } from './shells.js';
import { findPinches } from '../../measure/topology.js';
import { indicesWhere } from '../../../kernel/arrays.js';

/**
 * Lists triangles that keep a surface from being sound. With none it is closed, faces outward, is a manifold at edges
 * and vertices, and has no triangle that is degenerate or meets another, all decided exactly on these numbers. Nor has
 * it two vertices for a slicer to weld, as their triangles would meet. That search takes longest; `mayCross` can skip it.
 */
export function findFaults(surface: Piece, mayCross: boolean = true): number[] {
  const { positions, triangles: c, origins } = surface;
  if (findPinches(c, positions.length / 3).length > 0) return [...origins.keys()];
  const faults = new Set<number>();
  const proper = indicesWhere(origins.length, (t) => {
    if (collinear(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2])) faults.add(t);
    return !faults.has(t);
  });
  if (mayCross)
    findIntersections(positions, cornersOf(c, proper), (one, other) => faults.add(proper[one]).add(proper[other]));
  if (faults.size > 0) return [...faults];
  return findShells(surface).flatMap((shell) =>
    facesOutward(shell) && shell.triangles.length > 2 ? [] : shell.triangles,
  );
}
