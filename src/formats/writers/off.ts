import type { Surface } from '../../base/types.js';
import { writeFaceList } from './face-list.js';

export function write(surface: Surface): Uint8Array[] {
  return writeFaceList(`OFF\n${surface.positions.length / 3} ${surface.triangles.length / 3} 0\n`, surface, false);
}
