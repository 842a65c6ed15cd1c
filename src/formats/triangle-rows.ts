// The rows of Triangle's files. As Triangle does, it takes commas for blanks and ignores words after the numbers.
import type { Point2 } from '../base/drawing.js';
import { openCompanion } from './companion.js';
import { Scanner } from './scanner.js';
import { CUT_SHORT, DAMAGED, type Source, grouped } from './source.js';

const [SPACE, COMMA] = [32, 44];

export class Rows {
  private readonly scanner: Scanner;

  constructor(bytes: Uint8Array, source: Source) {
    this.scanner = new Scanner(
      bytes.map((byte) => (byte === COMMA ? SPACE : byte)),
      source,
      { comments: true },
    );
  }

  more(): boolean {
    return this.scanner.more();
  }

  fail(cause: string): never {
    return this.scanner.fail(cause);
  }

  /** A header that starts with a count, and that many rows of at least `width` numbers. */
  table<T>(things: string, width: number, read: (row: number[], header: number[]) => T): T[] {
    const { scanner } = this;
    const header = [scanner.count(things, 2 * width - 1), ...this.restOfRow()];
    return Array.from({ length: header[0] }, (_, i) => {
      if (!scanner.more())
        scanner.source.fail(`ends after ${grouped(i)} of ${grouped(header[0])} ${things}; ${CUT_SHORT}`);
      return read([...Array.from({ length: width }, () => scanner.numberOnLine()), ...this.restOfRow()], header);
    });
  }

  private restOfRow(): number[] {
    const { scanner } = this;
    const numbers: number[] = [];
    while (scanner.moreOnLine())
      if (scanner.atNumber()) numbers.push(scanner.number());
      else scanner.skipWord();
    return numbers;
  }
}

export async function companionRows(source: Source, extension: string): Promise<Rows | undefined> {
  const scanner = await openCompanion(extension, source);
  return scanner && new Rows(scanner.bytes, scanner.source);
}

/** `first` is the number of the first vertex. */
export function readNodes(rows: Rows): { points: Point2[]; first: number } {
  let [first, count] = [0, 0];
  const points = rows.table('vertices', 3, (row, [, , attributes = 0, markers = 1]): Point2 => {
    if (count === 0) first = row[0];
    if (row[0] !== first + count++) rows.fail(`its vertices are not numbered in a row; ${DAMAGED}`);
    if (row.length > 3 + attributes + markers)
      rows.fail('has more numbers in a row than its header allows; if they have decimal commas, write points instead');
    return [row[1], row[2]];
  });
  return { points, first };
}
