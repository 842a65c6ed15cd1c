import { IntList, isShared } from '../../../kernel/arrays.js';
import { cornerOf, findNeighbours, tetOf } from '../../mesh/faces.js';
import { NO_SOURCE, OUTSIDE, TetMesh, roomFor } from '../../mesh/tet-mesh.js';

/**
 * Puts new tetrahedra in the place of no more old ones that fill the same space. The others keep their numbers, and the
 * mesh takes over the old one's arrays. Returns it with the numbers of the new tetrahedra.
 */
export function splice(
  old: TetMesh,
  positions: Float64Array,
  gone: Int32Array,
  fresh: Int32Array,
): { mesh: TetMesh; made: Int32Array } {
  const count = old.tetCount - gone.length + fresh.length / 4;
  let { room } = old;
  if (count > room.regions.length) {
    room = roomFor(count, isShared(room.corners));
    room.corners.set(old.corners.subarray(0, 4 * old.tetCount));
    room.neighbours.set(old.neighbours.subarray(0, 4 * old.tetCount));
  }
  room.sources.fill(NO_SOURCE, 0, 4 * count);
  room.regions.fill(OUTSIDE, 0, count);
  const { corners, neighbours } = room;
  const isListed = new Uint8Array(old.tetCount);
  const tets = new IntList(fresh.length / 4 + gone.length);
  for (const tet of gone) {
    isListed[tet] = 1;
    tets.push(tet);
  }
  for (let tet = old.tetCount; tet < count; tet++) tets.push(tet);
  for (let slot = 0; slot < fresh.length; slot++) corners[4 * tets.items[tetOf(slot)] + cornerOf(slot)] = fresh[slot];
  // The new tetrahedra and those that border on them are matched up as a mesh of their own.
  for (const tet of gone)
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const beyond = tetOf(neighbours[slot]);
      if (beyond < 0 || isListed[beyond]) continue;
      isListed[beyond] = 1;
      tets.push(beyond);
    }
  const slotOf = (local: number): number => 4 * tets.items[tetOf(local)] + cornerOf(local);
  const patch = new Int32Array(4 * tets.length);
  for (let slot = 0; slot < patch.length; slot++) patch[slot] = corners[slotOf(slot)];
  const mates = findNeighbours(patch, positions.length / 3);
  for (let slot = 0; slot < patch.length; slot++)
    if (mates[slot] >= 0) neighbours[slotOf(slot)] = slotOf(mates[slot]);
    else if (slot < fresh.length) neighbours[slotOf(slot)] = -1;
  return { mesh: TetMesh.within(room, count, positions), made: tets.items.subarray(0, fresh.length / 4) };
}
