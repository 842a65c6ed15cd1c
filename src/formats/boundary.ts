import { isMixed } from '../mesh/cells.js';
import { splitCells } from '../mesh/split-cells.js';
import { findNeighbours } from '../mesh/faces.js';
import { findFaces } from '../mesh/find-faces.js';
import type { Surface, VolumeMesh } from '../base/types.js';
import { selectLabels } from '../base/labels.js';

/** The outer boundary of a mesh, with its tags. */
export function outerSurface(mesh: VolumeMesh): Surface {
  const { positions, tetrahedra, boundary, tags, unit, space } = isMixed(mesh) ? splitCells(mesh).mesh : mesh;
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const slots = findFaces(tetrahedra, boundary);
  const faces = Uint32Array.from(tags.ids.keys()).filter((face) => neighbours[slots[face]] < 0);
  return {
    ...pickTriangles(positions, boundary, faces),
    tags: selectLabels(tags, faces),
    ...(unit && { unit }),
    ...(space && { space }),
  };
}

/** Some of the triangles, with only the vertices that they use. */
export function pickTriangles(
  positions: Float64Array,
  triangles: ArrayLike<number>,
  picks: ArrayLike<number>,
): Surface {
  const newIndices = new Map<number, number>();
  const picked = new Uint32Array(3 * picks.length).map((_, corner) => {
    const vertex = triangles[3 * picks[Math.floor(corner / 3)] + (corner % 3)];
    if (!newIndices.has(vertex)) newIndices.set(vertex, newIndices.size);
    return newIndices.get(vertex)!;
  });
  const used = new Float64Array(3 * newIndices.size);
  newIndices.forEach((index, vertex) => used.set(positions.subarray(3 * vertex, 3 * vertex + 3), 3 * index));
  return { positions: used, triangles: picked };
}
