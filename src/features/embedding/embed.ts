import { TetsmithError } from '../../base/errors.js';
import type { Embedding, VolumeMesh } from '../../base/types.js';
import { Locator } from '../../mesh/locator.js';

/**
 * Ties points to a mesh, so that they can follow it as it deforms. A point outside gets the nearest tetrahedron, and
 * some negative weights.
 *
 * @example
 * const { tetrahedra, weights } = embed(mesh, displayPositions);
 */
export function embed(mesh: Pick<VolumeMesh, 'positions' | 'tetrahedra'>, positions: ArrayLike<number>): Embedding {
  if (mesh.tetrahedra.length === 0)
    throw new TetsmithError('bad-input', 'the mesh has no tetrahedra to embed points in');
  if (positions.length % 3 !== 0) throw new TetsmithError('bad-input', 'positions must hold three numbers a point');
  const locator = new Locator(mesh.positions, mesh.tetrahedra);
  const tetrahedra = new Uint32Array(positions.length / 3);
  const weights = new Float64Array(4 * tetrahedra.length);
  for (let i = 0, previous = 0; i < tetrahedra.length; i++) {
    for (let axis = 0; axis < 3; axis++) locator.point[axis] = positions[3 * i + axis];
    if (!locator.point.every(Number.isFinite)) throw new TetsmithError('bad-input', `point ${i} is not finite`);
    tetrahedra[i] = previous = locator.nearest(previous);
    weights.set(locator.weigh(previous), 4 * i);
  }
  return { tetrahedra, weights };
}
