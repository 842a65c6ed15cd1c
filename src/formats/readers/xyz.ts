import type { Geometry } from '../model.js';
import { scanRows } from '../number-rows.js';
import type { Source } from '../source.js';
import { SurfaceBuilder } from '../surface-builder.js';

/** Reads one point a line. Other columns, such as normals and colours, are passed over. */
export function read(bytes: Uint8Array, source: Source): Geometry {
  let columns = [0, 1, 2];
  const scanner = scanRows(bytes, source, (headings) => (columns = namedColumns(headings) ?? columns));
  const builder = new SurfaceBuilder(source);
  const row = new Float64Array(Math.max(...columns) + 1);
  while (scanner.more()) {
    for (let column = 0; column < row.length; column++)
      if (columns.includes(column) || !scanner.moreOnLine()) row[column] = scanner.numberOnLine();
      else scanner.skipWord();
    for (const column of columns) builder.coordinates.push(row[column]);
    scanner.skipLine();
  }
  return { surface: builder.finish() };
}

/** Where x, y and z are, if the headings say: by those letters, as CloudCompare's `//X`, or as ParaView's `Points:0`. */
function namedColumns(headings: string): number[] | undefined {
  const names = headings
    .toLowerCase()
    .replace(/"|\/\/|\(.*?\)|\[.*?\]/g, '')
    .trim()
    .split(/[,;\t]/.exec(headings)?.[0] ?? /\s+/)
    .map((name) => name.trim());
  const columns = [...'xyz'].map((letter, k) => names.findIndex((name) => name === letter || name === `points:${k}`));
  return columns.includes(-1) ? undefined : columns;
}
