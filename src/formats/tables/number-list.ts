import { grouped, quoted, Source } from '../source.js';
import { unwrap } from '../unwrap.js';
import { isNumber, valuesOf } from './cell-values.js';
import { isComment, type Row, Table } from './table.js';

/** All the numbers of a table, row by row, after a line of headings if there is one. */
export async function readNumbers(
  bytes: Uint8Array,
  name: string,
): Promise<{ numbers: Float64Array; warnings: string[] }> {
  const source = new Source(name, {});
  const table = new Table(await unwrap(bytes, source), source, 1);
  const first = table.opening.findIndex((line) => line.trim() !== '' && !isComment(line));
  const hasHeadings =
    first >= 0 &&
    /^[^#\d+.-]/.test(table.opening[first].trim()) &&
    !isNumber(table.cellsOf(table.opening[first]).find(Boolean) ?? '');
  if (hasHeadings) source.warn(`its first line, ${quoted(table.opening[first])}, was taken for headings`);
  const start = first + (hasHeadings ? 2 : 1);
  const firstRow = table.opening[start - 1]?.trim() ?? '';
  if (/^[-+]?\d*,\d+$/.test(firstRow))
    source.fail(
      `line ${grouped(start)}: ${quoted(firstRow)} could be one number or two; export the file with decimal points and spaces`,
    );
  function* rows(): Generator<Row> {
    for (const { line, cells } of table.rows(start))
      yield { line, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) };
  }
  return { numbers: valuesOf(rows, table.delimiter === ';', source), warnings: [...source.warnings] };
}
