import { IntList } from '../../../kernel/arrays.js';
import { roundPoint } from '../../../kernel/homogeneous.js';
import type { PointSet } from '../../../kernel/point-set.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

/**
 * Takes every constructed vertex at its doubles, then gives back their exact coordinates to the corners of whatever
 * that inverts. It ends, because with all vertices exact nothing is inverted. Only those that the cuts `made` are suspect.
 */
export function roundVertices(mesh: TetMesh, points: PointSet, made: Int32Array): void {
  const { corners } = mesh;
  const suspects = new IntList();
  const star = new IntList();
  for (let i = made.length - 1; i >= 0; i--) suspects.push(made[i]);
  while (suspects.length > 0) {
    const at = 4 * suspects.pop();
    if (mesh.isPositive(corners[at], corners[at + 1], corners[at + 2], corners[at + 3])) continue;
    for (let slot = at; slot < at + 4; slot++) {
      const vertex = corners[slot];
      if (points.isExplicit(vertex) || mesh.exact.has(vertex)) continue;
      mesh.exact.set(vertex, points.exact(vertex));
      roundPoint(points.exact(vertex), mesh.positions, vertex);
      mesh.star(vertex, star);
      for (let i = 0; i < star.length; i++) suspects.push(tetOf(star.items[i]));
    }
  }
}
