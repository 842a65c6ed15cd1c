// Tables of bare numbers, as scanners, spreadsheets and scripts write them.
import { latin1 } from './bytes.js';
import { List } from './lists.js';
import { Scanner } from './scanner.js';
import { Source, quoted } from './source.js';
import { unwrap } from './unwrap.js';

const [SPACE, HASH, COMMA, SEMICOLON, ZERO] = [32, 35, 44, 59, 48];

/**
 * A scanner at a table's first number, past comments and a line of headings. Columns may be parted by blanks, commas or
 * semicolons; where semicolons part them, a comma is a decimal point.
 */
export function scanRows(bytes: Uint8Array, source: Source, onHeadings?: (line: string) => void): Scanner {
  const plain = new Scanner(bytes, source, { comments: true });
  refuseFailedCells(plain, bytes);
  if (!plain.atNumber() && plain.more()) {
    const headings = plain.restOfLine();
    source.warn(`its first line, ${quoted(headings)}, was taken for headings`);
    onHeadings?.(headings);
    plain.more();
  }
  const [row] = latin1(bytes.subarray(plain.at, plain.at + 4096)).split(/[\r\n#]/);
  const decimalComma = row.includes(';');
  // Without a decimal point to tell, "1,5 2,5" and a lone "1,5" may hold decimal commas, which the scanner then refuses.
  const isCommaParted = row.includes(',') && !/\d\s+[-+.\d]/.test(row) && !/^[-+]?\d*,\d+\s*$/.test(row);
  if (!decimalComma && !isCommaParted) return plain;
  if (decimalComma) refuseGroupedDigits(plain, bytes);
  const separator = decimalComma ? SEMICOLON : COMMA;
  const spaced = new Scanner(
    bytes.map((byte) => (byte === separator ? SPACE : byte)),
    source,
    { comments: true, decimalComma },
  );
  spaced.at = plain.at;
  return spaced;
}

/** What a spreadsheet writes for a formula that failed starts like a comment, and its row would be dropped. */
function refuseFailedCells(scanner: Scanner, bytes: Uint8Array): void {
  for (let at = bytes.indexOf(HASH); at >= 0; at = bytes.indexOf(HASH, at + 1)) {
    const cell = /^#(N\/A|(DIV\/0|NULL|NUM|REF|VALUE)!|NAME\?)/.exec(latin1(bytes.subarray(at, at + 8)));
    if (cell) scanner.fail(`${quoted(cell[0])} stands where a number should; mend that cell and export again`, at);
  }
}

/** Between semicolons "1 000,5" is one number, and would be read as two. */
function refuseGroupedDigits(scanner: Scanner, bytes: Uint8Array): void {
  const isDigit = (byte: number): boolean => byte >= ZERO && byte < ZERO + 10;
  for (let at = bytes.indexOf(SPACE, scanner.at); at >= 0; at = bytes.indexOf(SPACE, at + 1))
    if (isDigit(bytes[at - 1]) && isDigit(bytes[at + 1]))
      scanner.fail('a number has a space between its digits; export it without thousands separators', at);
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
