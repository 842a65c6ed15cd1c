// Tables of numbers, as scanners, spreadsheets, solvers and scripts write them.
import Papa from 'papaparse';
import { linesOf, textPieces } from '../lines.js';
import type { Source } from '../source.js';
import { isNumber } from './cell-values.js';

export interface Row {
  /** Counted from 1. */
  line: number;
  cells: string[];
}

/** Runs of blanks part the cells. A no-break space is one only if the rows need that, since it may group digits. */
const BLANKS = /[ \t]+/;
const ANY_BLANKS = /\s+/;
const DELIMITERS = [';', '\t', ',', '|', BLANKS, ANY_BLANKS];
/** How many lines are looked at to find the layout. */
const SAMPLE_LINES = 500;
/** What a spreadsheet writes for a formula that failed, such as #N/A, #DIV/0! or ####, is no comment. */
const COMMENT = /^\s*(#(?!N\/?[AV]\b|[A-Z/0]+[!?]|#+\s*[,;\t])|\/\/|%|!)/;

export class Table {
  /** The first lines as they are, comments too. */
  readonly opening: string[] = [];
  readonly delimiter: string | RegExp;

  /** A row of data has at least `width` numbers. */
  constructor(
    private readonly bytes: Uint8Array,
    readonly source: Source,
    private readonly width: number,
  ) {
    for (const line of linesOf(bytes, source)) if (this.opening.push(line) === SAMPLE_LINES) break;
    this.delimiter = /^"?sep=([,;|\t])/.exec(this.opening[0] ?? '')?.[1] ?? this.findDelimiter();
  }

  get isDelimited(): boolean {
    return typeof this.delimiter === 'string';
  }

  cellsOf(line: string, delimiter: string | RegExp = this.delimiter): string[] {
    if (typeof delimiter === 'string') return parse(line, delimiter)[0]?.map(plain) ?? [];
    const text = line.replace(/\s#(?![A-Z]).*/s, '').trim();
    return text.includes('"') ? (text.match(/"[^"]*"|\S+/g) ?? []).map(plain) : text.split(delimiter);
  }

  isData(line: string, delimiter: string | RegExp = this.delimiter): boolean {
    return !isComment(line) && this.cellsOf(line, delimiter).filter(isNumber).length >= this.width;
  }

  /** The rows from a line on, without comments and empty ones. */
  *rows(firstLine: number): Generator<Row> {
    for (const row of this.allRows())
      if (row.line >= firstLine && row.cells.some(Boolean) && !isComment(row.cells[0])) yield row;
  }

  private *allRows(): Generator<Row> {
    const { bytes, source, delimiter } = this;
    let line = 1;
    if (typeof delimiter !== 'string') {
      for (const text of linesOf(bytes, source)) yield { line: line++, cells: this.cellsOf(text) };
      return;
    }
    for (const piece of textPieces(bytes, source)) {
      // A quotation mark in a comment must not open a cell.
      const text = piece.replace(/\n$/, '').replace(/^[ \t]*[#/%!].*/gm, (row) => (isComment(row) ? '' : row));
      for (const cells of parse(text, delimiter, (row) => source.fail(`near line ${line + row}: ${UNCLOSED}`))) {
        yield { line: line++, cells: cells.map(plain) };
        for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      }
    }
  }

  /** The delimiter that makes the most lines into rows of data; of equals, the first. */
  private findDelimiter(): string | RegExp {
    const dataBy = (delimiter: string | RegExp): string[] =>
      this.opening.filter((line) => this.isData(line, delimiter));
    const counts = DELIMITERS.map((delimiter) => {
      const lines = dataBy(delimiter);
      return typeof delimiter !== 'string' || lines.some((line) => line.includes(delimiter)) ? lines.length : -1;
    });
    const best = DELIMITERS[counts.indexOf(Math.max(...counts))];
    // Tabs that only line the columns up come in runs of any length, with no empty cells between them.
    const isEven = (delimiter: string | RegExp): boolean =>
      new Set(dataBy(delimiter).map((line) => this.cellsOf(line, delimiter).length)).size === 1;
    return best === '\t' && !isEven(best) && isEven(BLANKS) ? BLANKS : best;
  }
}

const UNCLOSED = 'a quotation mark opens a cell and none ends it; mend that cell and export again';

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

function parse(text: string, delimiter: string, onUnclosed?: (row: number) => never): string[][] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  if (errors.length > 0) onUnclosed?.(errors[0].row ?? 0);
  return data;
}

/** A cell without the blanks and quotes that a parser by the standard leaves on it, as in `, "1.5"` and `="1.5"`. */
function plain(cell: string): string {
  const text = cell.trim();
  return text.endsWith('"') ? text.replace(/^=?"(.*)"$/s, '$1').trim() : text;
}
