import { IntList } from '../../../../kernel/arrays.js';
import type { Point } from '../../../base/types.js';
import { CELL_CORNERS, Cells } from '../../../mesh/cells.js';
import { tetOf } from '../../../mesh/faces.js';
import type { InspectedMesh } from './inspect-mesh.js';

/** What lies beyond `offset` along the unit vector `normal` is cut away. */
export interface Cut {
  normal: Point;
  offset: number;
}

/**
 * The faces that can be seen, by their slots, when whole elements are taken away: those whose centres are beyond the
 * cut, and those whose smallest angle is above `limit`. `positions` are the mesh's, in the frame of the cut.
 */
export function visibleFaces(
  { mesh, cellOfPiece, neighbours, angles }: InspectedMesh,
  positions: Float32Array,
  { normal: [x, y, z], offset }: Cut,
  limit: number,
): Int32Array {
  const heights = new Float32Array(positions.length / 3);
  for (let v = 0; v < heights.length; v++)
    heights[v] = x * positions[3 * v] + y * positions[3 * v + 1] + z * positions[3 * v + 2];
  const kept = new Uint8Array(angles.length);
  for (const { shape, corners, first, count } of new Cells(mesh).blocks)
    for (let cell = first, at = 0, size = CELL_CORNERS[shape]; cell < first + count; cell++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += heights[corners[at++]];
      if (sum <= size * offset && angles[cell] <= limit) kept[cell] = 1;
    }
  const slots = new IntList();
  for (let piece = 0; piece < cellOfPiece.length; piece++) {
    if (!kept[cellOfPiece[piece]]) continue;
    for (let slot = 4 * piece; slot < 4 * piece + 4; slot++)
      if (neighbours[slot] < 0 || !kept[cellOfPiece[tetOf(neighbours[slot])]]) slots.push(slot);
  }
  return slots.view();
}
