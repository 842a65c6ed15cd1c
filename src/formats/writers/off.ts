import type { Surface } from '../../base/types.js';
import { Sink } from '../sink.js';

export function write({ positions, triangles }: Surface): Uint8Array[] {
  const sink = new Sink();
  sink.text(`OFF\n${positions.length / 3} ${triangles.length / 3} 0\n`);
  sink.points(positions);
  for (let i = 0; i < triangles.length; i += 3) {
    sink.integer(3);
    for (let k = 0; k < 3; k++) sink.integer(triangles[i + k]);
    sink.endLine();
  }
  return sink.finish();
}
