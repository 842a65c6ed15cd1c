import type { VolumeMesh } from '../base/types.js';
import { CELL_ARRAYS } from './cells.js';

const INDEX_ARRAYS = [...Object.values(CELL_ARRAYS), 'boundary', 'boundaryQuadrilaterals'] as const;

/** A mesh less the vertices that nothing uses. The others keep their order. */
export function dropUnusedVertices<Mesh extends VolumeMesh>(mesh: Mesh): Mesh {
  const numbers = new Int32Array(mesh.positions.length / 3).fill(-1);
  for (const name of INDEX_ARRAYS) for (const vertex of mesh[name] ?? []) numbers[vertex] = 0;
  for (const vertex of mesh.midNodes?.tetrahedra ?? []) numbers[vertex] = 0;
  let count = 0;
  numbers.forEach((mark, vertex) => mark === 0 && (numbers[vertex] = count++));
  const result = { ...mesh, positions: mesh.positions.filter((_, i) => numbers[(i / 3) | 0] >= 0) };
  const renumbered = (vertices: Uint32Array): Uint32Array => vertices.map((vertex) => numbers[vertex]);
  for (const name of INDEX_ARRAYS) if (mesh[name]) result[name] = renumbered(mesh[name]);
  if (mesh.midNodes)
    result.midNodes = {
      tetrahedra: renumbered(mesh.midNodes.tetrahedra),
      boundary: renumbered(mesh.midNodes.boundary),
    };
  return result;
}
