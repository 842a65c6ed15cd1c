import type { Geometry } from '../model.js';
import { scanRows } from '../number-rows.js';
import type { Source } from '../source.js';
import { SurfaceBuilder } from '../surface-builder.js';

/** Reads one point a line. Further columns, such as normals and colours, are passed over. */
export function read(bytes: Uint8Array, source: Source): Geometry {
  const scanner = scanRows(bytes, source);
  const builder = new SurfaceBuilder(source);
  while (scanner.more()) {
    for (let axis = 0; axis < 3; axis++) builder.coordinates.push(scanner.numberOnLine());
    scanner.skipLine();
  }
  return { surface: builder.finish() };
}
