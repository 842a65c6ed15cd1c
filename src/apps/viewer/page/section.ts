import { IntList } from '../../../../kernel/arrays.js';
import type { Point } from '../../../base/types.js';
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
  { mesh: { tetrahedra }, neighbours, angles }: InspectedMesh,
  positions: Float32Array,
  { normal: [x, y, z], offset }: Cut,
  limit: number,
): Int32Array {
  const heights = new Float32Array(positions.length / 3);
  for (let v = 0; v < heights.length; v++)
    heights[v] = x * positions[3 * v] + y * positions[3 * v + 1] + z * positions[3 * v + 2];
  const kept = new Uint8Array(angles.length);
  for (let t = 0, at = 0; t < kept.length; t++, at += 4) {
    const sum =
      heights[tetrahedra[at]] + heights[tetrahedra[at + 1]] + heights[tetrahedra[at + 2]] + heights[tetrahedra[at + 3]];
    if (sum <= 4 * offset && angles[t] <= limit) kept[t] = 1;
  }
  const slots = new IntList();
  for (let t = 0; t < kept.length; t++) {
    if (!kept[t]) continue;
    for (let slot = 4 * t; slot < 4 * t + 4; slot++)
      if (neighbours[slot] < 0 || !kept[neighbours[slot] >> 2]) slots.push(slot);
  }
  return slots.view();
}
