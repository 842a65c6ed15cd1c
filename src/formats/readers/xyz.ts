import type { Geometry } from '../model.js';
import { CUT_SHORT, grouped, quoted, type Source } from '../source.js';
import { isNumber, valuesOf } from '../tables/cell-values.js';
import { findPointColumns } from '../tables/point-columns.js';
import { type Row, Table } from '../tables/table.js';

const SUMMARY = /^((grand |sub)?totals?|sum|mean|average|min(imum)?|max(imum)?):?$/i;

/** Reads a table with one point a row. Other columns, such as normals and colours, are passed over. */
export function read(bytes: Uint8Array, source: Source): Geometry {
  const table = new Table(bytes, source, 3);
  if (!table.opening.some((line) => table.isData(line)))
    source.fail('has no row with three numbers; export x, y and z of each point');
  const { columns, firstLine, width, unit } = findPointColumns(table);
  // A scanner's .pts file has a count before each scan.
  const count = table.isDelimited ? undefined : /^\s*(\d+)\s*$/.exec(table.opening[0] ?? '')?.[1];
  const headings = new Set(
    table.opening.slice(0, Math.max(firstLine - 1, 0)).map((line) => table.cellsOf(line).join()),
  );

  function* rows(): Generator<Row> {
    let [text, uneven]: (Row | undefined)[] = [];
    for (const row of table.rows(firstLine)) {
      const { line, cells } = row;
      const picked = columns.map((column) => cells[column] ?? '');
      if (count && cells.length === 1 && /^\d+$/.test(cells[0])) continue;
      if (SUMMARY.test(cells[0]) || (!/^[-+]?\.?\d/.test(picked[0]) && isText(cells, picked))) {
        if (!headings.has(cells.join())) text ??= row;
        continue;
      }
      if (table.isDelimited ? cells[width] && Math.min(...columns) > 0 : cells.length < width) uneven ??= row;
      yield { line, cells: picked };
    }
    if (text)
      source.warn(
        `rows that are no points were left out, the first on line ${grouped(text.line)}: ${quoted(text.cells.join(' ').trim())}`,
      );
    if (uneven)
      source.warn(
        `line ${grouped(uneven.line)} has ${uneven.cells.length} cells where most have ${width}; check that its columns have not shifted`,
      );
  }
  const positions = valuesOf(rows, table.delimiter === ';', source);
  if (positions.length < 3 * Number(count))
    source.warn(`holds ${grouped(positions.length / 3)} points where its first line says ${count}; ${CUT_SHORT}`);
  return { surface: { positions, triangles: new Uint32Array(), ...(unit && { unit }) } };
}

/** Whether a row is a title, a footer or headings again, and not a point whose coordinates are missing. */
function isText(cells: string[], coordinates: string[]): boolean {
  if (coordinates.some((cell) => isNumber(cell) || /^(#|nan?$|n\/a$|null$|[-+]?inf)/i.test(cell))) return false;
  return coordinates.some(Boolean) || !cells.some(isNumber);
}
