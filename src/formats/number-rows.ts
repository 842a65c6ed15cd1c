// Tables of bare numbers, as scanners, spreadsheets and scripts write them.
import { latin1 } from './bytes.js';
import { List } from './lists.js';
import { Scanner } from './scanner.js';
import { Source, quoted } from './source.js';
import { unwrap } from './unwrap.js';

const [SPACE, COMMA, SEMICOLON] = [32, 44, 59];

/**
 * A scanner at a table's first number, past comments and a line of headings. Columns may be parted by blanks, commas or
 * semicolons; where semicolons part them, a comma is a decimal point.
 */
export function scanRows(bytes: Uint8Array, source: Source): Scanner {
  const plain = new Scanner(bytes, source, { comments: true });
  if (!plain.atNumber() && plain.more()) {
    source.warn(`its first line, ${quoted(plain.restOfLine())}, was taken for headings`);
    plain.more();
  }
  const [row] = latin1(bytes.subarray(plain.at, plain.at + 4096)).split(/[\r\n#]/);
  const decimalComma = row.includes(';');
  // Without a decimal point to tell, "1,5 2,5" and a lone "1,5" may hold decimal commas, which the scanner then refuses.
  const isCommaParted = row.includes(',') && !/\d\s+[-+.\d]/.test(row) && !/^[-+]?\d*,\d+\s*$/.test(row);
  if (!decimalComma && !isCommaParted) return plain;
  const separator = decimalComma ? SEMICOLON : COMMA;
  const spaced = new Scanner(
    bytes.map((byte) => (byte === separator ? SPACE : byte)),
    source,
    { comments: true, decimalComma },
  );
  spaced.at = plain.at;
  return spaced;
}

/** All the numbers of a table, row by row. */
export async function readNumbers(
  bytes: Uint8Array,
  name: string,
): Promise<{ numbers: Float64Array; warnings: string[] }> {
  const source = new Source(name, {});
  const scanner = scanRows(await unwrap(bytes, source), source);
  const numbers = new List(Float64Array);
  while (scanner.more()) numbers.push(scanner.number());
  return { numbers: numbers.toArray(), warnings: [...source.warnings] };
}
