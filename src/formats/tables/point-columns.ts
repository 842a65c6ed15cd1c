import { unitNamed } from '../../base/units.js';
import { grouped, quoted } from '../source.js';
import { isNumber } from './cell-values.js';
import { isComment, type Table } from './table.js';

export interface PointColumns {
  /** Where x, y and z are. */
  columns: number[];
  /** The line on which the data start, counted from 1. */
  firstLine: number;
  /** How many cells most rows have. */
  width: number;
  unit?: string | undefined;
}

/** Words of a heading that say no more than that it is a coordinate. */
const FILLER = /^(loc(ation)?|co-?ord(inate)?s?|pos(ition)?|points?|nod(e|al)|axis|global|world|value|in|[cmuµ]?m|ft)$/;
const OTHER_NAMES = [
  /^(east(ing)?|points 0|coord?1)$/,
  /^(north(ing)?|points 1|coord?2)$/,
  /^(elev(ation)?|height|alt(itude)?|points 2|coord?3)$/,
];
/** So many rows that count up by one are numbered, and do not by chance lie one unit apart. */
const LEAST_NUMBERED = 4;

/** Finds the coordinates in a table: by its headings, or else as the first three columns of numbers. */
export function findPointColumns(table: Table): PointColumns {
  const { opening, source } = table;
  const dataLines = [...opening.keys()].filter((i) => table.isData(opening[i]));
  const rows = dataLines.map((i) => table.cellsOf(opening[i]));
  const width = commonest(rows.map(filledWidth)) ?? 3;
  const isMostlyNumbers = (column: number): boolean =>
    2 * rows.filter((cells) => isNumber(cells[column] ?? '')).length > rows.length;
  const numeric = Array.from({ length: width }, (_, column) => column).filter(isMostlyNumbers);
  const countsUp = (column: number): boolean =>
    rows.length >= LEAST_NUMBERED &&
    rows.every(
      (cells, i) => /^\d+$/.test(cells[column]) && (i === 0 || Number(cells[column]) > Number(rows[i - 1][column])),
    ) &&
    2 * rows.filter((cells, i) => i > 0 && Number(cells[column]) === Number(rows[i - 1][column]) + 1).length >
      rows.length;

  // A title may hold numbers too, so the data start at the first row that is like most.
  const start =
    dataLines.find((_, i) => numeric.slice(0, 3).every((column) => isNumber(rows[i][column] ?? ''))) ?? opening.length;
  let unaligned: number | undefined;
  for (let i = start - 1; i >= 0; i--) {
    for (const headings of waysToSplit(opening[i], table)) {
      let columns = namedColumns(headings);
      if (!columns) continue;
      const unit = unitNamed(/[([]\s*([^\s()[\]]+)\s*[)\]]$/.exec(headings[columns[0]])?.[1]);
      const spare = width - filledWidth(headings);
      // R and pandas give the column of row names no heading.
      if (
        spare === 1 &&
        (numeric[0] !== 0 || countsUp(0)) &&
        (!table.isDelimited || !isMostlyNumbers(columns[0]) || (columns[0] === 0 && countsUp(0)))
      )
        columns = columns.map((column) => column + 1);
      else if (spare !== 0 && Math.max(...columns) > 2 && (isComment(opening[i]) || !table.isDelimited)) {
        unaligned ??= i;
        continue;
      }
      return { columns, firstLine: i + 2, width, unit };
    }
  }
  if (unaligned !== undefined && numeric.length > 3) {
    const cause = `line ${grouped(unaligned + 1)}: the headings do not line up with the ${width} columns below them`;
    if (!isComment(opening[unaligned])) source.fail(`${cause}; export the table with commas or tabs between its cells`);
    source.warn(`${cause}, and were passed over`);
  }

  const isNumbered = numeric.length > 3 && countsUp(numeric[0]);
  const columns = numeric.length < 3 ? [0, 1, 2] : numeric.slice(Number(isNumbered)).slice(0, 3);
  // A row that lacks a coordinate is still no title.
  const startsLikeData = (line: string): boolean => {
    const cells = table.cellsOf(line).filter(Boolean);
    return (
      !isComment(line) && cells.length > 1 && cells.every((cell) => isNumber(cell) || /^(#|nan|[-+]?inf)/i.test(cell))
    );
  };
  const first = opening.findIndex((line, i) => i === start || startsLikeData(line));
  const title = opening.slice(0, Math.max(first, 0)).findLast((line) => /\p{L}/u.test(line) && !isComment(line));
  if (isNumbered || (title && numeric.length > 3)) {
    const why = isNumbered ? 'its first column counts the rows' : `${quoted(title!)} does not name x, y and z`;
    source.warn(`${why}, so the columns ${columns.map((column) => column + 1).join(', ')} were taken as coordinates`);
  }
  return { columns, firstLine: first + 1, width };
}

function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

function commonest(values: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Headings may be a comment, may be parted otherwise than the data, and may hold blanks themselves. */
function waysToSplit(line: string, table: Table): string[][] {
  const text = isComment(line) ? line.replace(/^[\s#/%!]+((columns?|fields?|format)\s*[:=])?/i, '') : line;
  const ways = [',', ';', /\t+| {2,}/].map((delimiter) => table.cellsOf(text, delimiter));
  const words = text.match(/[^\s([]+(\s+(location|coordinate|number|id)\b)?(\s*[([][^()[\]]*[)\]])?/gi) ?? [];
  return [table.cellsOf(text), ...ways, words];
}

/** By headings such as `X Location (mm)`, `pos_x` or `Points:0`; failing those, by the first three like `Centroid X`. */
function namedColumns(headings: string[]): number[] | undefined {
  const names = headings.map(
    (heading) =>
      heading
        .replace(/[([][^()[\]]*[)\]]$/, '')
        .replace(/(?<=[a-z])(?=[XYZ]$)/, ' ')
        .toLowerCase()
        .replace(/^([xyz])(?=coord|pos|loc)|^(coord|pos|loc)(?=[xyz]$)/, '$& ')
        .match(/[\p{L}\d]+/gu) ?? [],
  );
  const find = (fits: (words: string[], axis: number) => boolean): number[] | undefined => {
    const columns = [0, 1, 2].map((axis) => names.findIndex((words) => fits(words, axis)));
    return columns.includes(-1) ? undefined : columns;
  };
  const bare = (words: string[]): string => words.filter((word) => !FILLER.test(word)).join(' ');
  const firstX = names.find((words: string[]) => words.includes('x'));
  return (
    find((words, axis) => bare(words) === 'xyz'[axis]) ??
    find(
      (words, axis) =>
        [words.join(' '), bare(words)].some((name) => OTHER_NAMES[axis].test(name)) || bare(words) === 'xyz'[axis],
    ) ??
    (firstX && find((words, axis) => words.join() === firstX.map((word) => (word === 'x' ? 'xyz'[axis] : word)).join()))
  );
}
