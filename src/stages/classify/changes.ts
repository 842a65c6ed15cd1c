import { IntList } from '../../../kernel/arrays.js';
import type { Point } from '../../base/types.js';
import { centreOf, volumeOf } from '../../mesh/geometry.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

/** A piece of space that was given to another region than the input gives it to. */
export interface RegionChange {
  volume: number;
  /** The centre of its largest element. */
  at: Point;
  from: number;
  to: number;
}

/** Does some work on a mesh's regions, and returns the connected pieces that it changed. */
export function changesBy(mesh: TetMesh, work: () => void): RegionChange[] {
  const before = mesh.regions.slice(0, mesh.tetCount);
  work();
  const { regions } = mesh;
  const changes: RegionChange[] = [];
  const piece = new IntList();
  const centre = new Float64Array(3);
  for (let seed = 0; seed < before.length; seed++) {
    const from = before[seed];
    const to = regions[seed];
    if (from === to) continue;
    let [volume, largest] = [0, seed];
    piece.clear();
    piece.push(seed);
    before[seed] = to;
    while (piece.length > 0) {
      const tet = piece.pop();
      volume += volumeOf(mesh, tet);
      if (volumeOf(mesh, tet) > volumeOf(mesh, largest)) largest = tet;
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        const beyond = tetOf(mesh.neighbours[slot]);
        if (beyond < 0 || before[beyond] !== from || regions[beyond] !== to) continue;
        before[beyond] = to;
        piece.push(beyond);
      }
    }
    centreOf(mesh, largest, centre);
    changes.push({ volume, at: [centre[0], centre[1], centre[2]], from, to });
  }
  return changes;
}
