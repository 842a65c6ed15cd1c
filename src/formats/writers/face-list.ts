import type { Surface } from '../../base/types.js';
import { rowsOf, Sink } from '../sink.js';

/** A header, the vertices, and the faces with their lengths before them: the layout that OFF and PLY share. */
export function writeFaceList(header: string, { positions, triangles }: Surface, binary: boolean): Uint8Array[] {
  const sink = new Sink();
  const rows = rowsOf(sink, binary);
  sink.text(header);
  rows.points(positions);
  for (let i = 0; i < triangles.length; i += 3) {
    if (binary) sink.uint8(3);
    else sink.integer(3);
    for (let k = 0; k < 3; k++) rows.int32(triangles[i + k]);
    rows.endRow();
  }
  return sink.finish();
}
