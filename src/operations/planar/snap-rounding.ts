// The arrangement of segments, on a fine grid (Hobby's snap rounding). Each crossing is found exactly, and makes the cell
// that holds it hot, as does each end of a segment. A segment is then led through the centre of every hot cell that it
// meets. The pieces that result cannot cross, and their ends are doubles.
import RBush from 'rbush';
import { orient2d } from 'robust-predicates';
import { Rational } from '../../../kernel/rational.js';
import { TetsmithError } from '../../base/errors.js';
import { whole } from '../../base/figures.js';
import { type Box, boxAround } from './geometry.js';
import type { Segment } from './linework.js';

const MOST_VERTICES = 4e6;
const SEGMENTS_A_TURN = 2048;

type Line = [ax: number, ay: number, bx: number, by: number];

export interface Arrangement {
  /** x and y of each vertex on the grid. */
  xy: number[];
  /** The same before rounding, for a vertex of the input; NaN for a crossing. */
  homes: number[];
  /** The vertices along each segment. */
  routes: number[][];
  /** The vertex of each of the lone points. */
  points: number[];
}

/** `spacing` is a power of two, and no coordinate may exceed 2^50 times it. */
export function* snapRound(segments: Segment[], points: number[][], spacing: number): Generator<void, Arrangement> {
  const cells: Box[] = [];
  const homes: number[] = [];
  const columns = new Map<number, Map<number, number>>();
  const heat = (x: number, y: number, homeX: number, homeY: number): number => {
    let column = columns.get(x);
    if (!column) columns.set(x, (column = new Map()));
    if (column.has(y)) return column.get(y)!;
    if (cells.length === MOST_VERTICES)
      throw new TetsmithError('too-large', `the curves meet in more than the limit of ${whole(MOST_VERTICES)} points`);
    column.set(y, cells.length);
    homes.push(homeX, homeY);
    return cells.push(boxAround(x, y, x, y, 0, cells.length)) - 1;
  };
  const heatAt = (x: number, y: number): number => heat(Math.round(x / spacing), Math.round(y / spacing), x, y);
  const pointVertices = points.map(([x, y]) => heatAt(x, y));

  // A segment that is drawn many times is crossed and routed once.
  const lines: Line[] = [];
  const lineOfEnds = new Map<number, number>();
  const uses = segments.map(({ ax, ay, bx, by }) => {
    const [a, b] = [heatAt(ax, ay), heatAt(bx, by)];
    const [low, high] = a < b ? [cells[a], cells[b]] : [cells[b], cells[a]];
    const key = low.item * MOST_VERTICES + high.item;
    if (!lineOfEnds.has(key)) lineOfEnds.set(key, lines.push([low.minX, low.minY, high.minX, high.minY]) - 1);
    return 2 * lineOfEnds.get(key)! + (a < b ? 0 : 1);
  });

  const boxes = lines.map((line, i) => boxAround(line[0], line[1], line[2], line[3], 0, i));
  const lineTree = new RBush<Box>().load(boxes);
  for (let i = 0; i < lines.length; i++) {
    for (const { item } of lineTree.search(boxes[i]))
      if (item > i && straddles(lines[i], lines[item]) && straddles(lines[item], lines[i]))
        heat(...cellOfCrossing(lines[i], lines[item]), NaN, NaN);
    if (i % SEGMENTS_A_TURN === 0) yield;
  }

  const cellTree = new RBush<Box>().load(cells);
  const routes: number[][] = [];
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    const [east, north] = [Math.sign(line[2] - line[0]), Math.sign(line[3] - line[1])];
    const met = cellTree.search(boxes[i]).filter((cell) => meetsCell(line, cell.minX, cell.minY));
    routes.push(met.sort((p, q) => east * (p.minX - q.minX) + north * (p.minY - q.minY)).map((cell) => cell.item));
    if (i % SEGMENTS_A_TURN === 0) yield;
  }
  return {
    xy: cells.flatMap((cell) => [cell.minX * spacing, cell.minY * spacing]),
    homes,
    routes: uses.map((use) => (use & 1 ? routes[use >> 1].toReversed() : routes[use >> 1])),
    points: pointVertices,
  };
}

function side(line: Line, x: number, y: number): number {
  return Math.sign(orient2d(line[0], line[1], line[2], line[3], x, y));
}

/** Whether the ends of `other` lie strictly on opposite sides of a line. */
function straddles(line: Line, other: Line): boolean {
  return side(line, other[0], other[1]) * side(line, other[2], other[3]) < 0;
}

/** For a cell whose centre is in the segment's box. A cell owns its lower left corner, and none of the others. */
function meetsCell(line: Line, x: number, y: number): boolean {
  if ((x === line[0] && y === line[1]) || (x === line[2] && y === line[3])) return true;
  const own = side(line, x - 0.5, y - 0.5);
  return (
    own === 0 ||
    side(line, x + 0.5, y + 0.5) === -own ||
    side(line, x + 0.5, y - 0.5) === -own ||
    side(line, x - 0.5, y + 0.5) === -own
  );
}

function cellOfCrossing(first: Line, second: Line): [number, number] {
  const [ax, ay, bx, by] = first.map(BigInt);
  const [cx, cy, dx, dy] = second.map(BigInt);
  const along = new Rational(
    (cx - ax) * (dy - cy) - (cy - ay) * (dx - cx),
    (bx - ax) * (dy - cy) - (by - ay) * (dx - cx),
  );
  const between = (a: bigint, b: bigint): number =>
    nearestWhole(new Rational(a).plus(along.times(new Rational(b - a))));
  return [between(ax, bx), between(ay, by)];
}

/** Halves round up. The double may be off by one, so the exact value decides. */
function nearestWhole(value: Rational): number {
  const guess = Math.round(value.toNumber());
  const twice = 2n * BigInt(guess);
  if (value.compare(new Rational(twice - 1n, 2n)) < 0) return guess - 1;
  return value.compare(new Rational(twice + 1n, 2n)) >= 0 ? guess + 1 : guess;
}
