import type { TriangleMesh } from '../base/drawing.js';
import type { VolumeMesh } from '../base/types.js';
import { CELL_ARRAYS } from './cells.js';

const INDEX_ARRAYS = [
  ...Object.values(CELL_ARRAYS),
  'triangles',
  'quadrilaterals',
  'boundary',
  'boundaryQuadrilaterals',
] as const;

type Arrays = { [Name in (typeof INDEX_ARRAYS)[number]]?: Uint32Array };

/** A mesh less the vertices that nothing uses. The others keep their order. */
export function dropUnusedVertices<Mesh extends VolumeMesh | TriangleMesh>(mesh: Mesh): Mesh {
  const result = { ...mesh, ...(mesh.midNodes && { midNodes: { ...mesh.midNodes } }) };
  const holders: Arrays[] = [result, result.midNodes ?? {}];
  const numbers = new Int32Array(mesh.positions.length / 3).fill(-1);
  for (const holder of holders)
    for (const name of INDEX_ARRAYS) for (const vertex of holder[name] ?? []) numbers[vertex] = 0;
  let count = 0;
  numbers.forEach((mark, vertex) => mark === 0 && (numbers[vertex] = count++));
  for (const holder of holders)
    for (const name of INDEX_ARRAYS) holder[name] &&= holder[name].map((vertex) => numbers[vertex]);
  return { ...result, positions: mesh.positions.filter((_, i) => numbers[(i / 3) | 0] >= 0) };
}
