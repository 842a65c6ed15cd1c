import { realOf } from '../lines.js';
import { List } from '../lists.js';
import { grouped, quoted, type Source } from '../source.js';

type DecimalMark = '.' | ',';

/** Digits in groups of three, parted by a blank, an apostrophe, or whichever of point and comma is not the decimal mark. */
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}([,\s'’])\d{3}(\1\d{3})*(\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}([.\s'’])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** The number in a cell, or NaN. */
function valueOf(cell: string, mark: DecimalMark): number {
  const plain = mark === '.' ? realOf(cell) : NaN;
  if (!Number.isNaN(plain)) return plain;
  const signed = cell.replace(/^[−–]/, '-');
  const separator = GROUPED[mark].exec(signed)?.[1];
  const digits = separator ? signed.replaceAll(separator, '') : signed;
  if (mark === '.') return realOf(digits);
  return digits.includes('.') ? NaN : realOf(digits.replace(',', '.'));
}

/** Whether a cell is a number in any locale. */
export function isNumber(cell: string): boolean {
  return !Number.isNaN(valueOf(cell, '.')) || !Number.isNaN(valueOf(cell, ','));
}

export type Cells = () => Iterable<{ line: number; cells: string[] }>;

/**
 * The numbers in some cells, by the one decimal mark that fits them all. Where both do, as for `1,250`, semicolons
 * between the cells speak for a decimal comma, and nothing else is taken as a sign.
 */
export function valuesOf(rows: Cells, hasSemicolons: boolean, source: Source): Float64Array {
  const fail = ({ line, cell }: Place, cause: string): never =>
    source.fail(`line ${grouped(line)}: ${cell === '' ? 'an empty cell' : quoted(cell)} ${cause}`);
  const byPoint = readAs('.', rows);
  if (byPoint.values && !byPoint.firstComma) return byPoint.values;
  const byComma = readAs(',', rows);
  if (byPoint.values && byComma.values && !hasSemicolons)
    fail(byPoint.firstComma!, 'may have a decimal comma or a thousands separator; export it with decimal points alone');
  const values = byComma.values ?? byPoint.values;
  if (values) return values;
  const last = byComma.stop!.line > byPoint.stop!.line || !isNumber(byComma.stop!.cell) ? byComma.stop! : byPoint.stop!;
  return isNumber(last.cell)
    ? fail(last, 'has another decimal mark than the numbers before it; export the table with decimal points alone')
    : fail(last, 'stands where a number should; mend or remove that row and export again');
}

interface Place {
  line: number;
  cell: string;
}

function readAs(mark: DecimalMark, rows: Cells): { values?: Float64Array; firstComma?: Place; stop?: Place } {
  const values = new List(Float64Array);
  let firstComma: Place | undefined;
  for (const { line, cells } of rows()) {
    for (const cell of cells) {
      const value = valueOf(cell, mark);
      if (Number.isNaN(value)) return { stop: { line, cell } };
      if (!firstComma && cell.includes(',')) firstComma = { line, cell };
      values.push(value);
    }
  }
  return { values: values.toArray(), firstComma };
}
