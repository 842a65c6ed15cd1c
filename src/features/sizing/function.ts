// Lengths that are given point by point, and so may jump: they are sampled to find where grading must take over.
import { TetsmithError } from '../../base/errors.js';
import type { SizeField } from '../../mesh/size-field.js';
import { type Cell, childrenOf, octant, rootCell } from './cells.js';
import type { Sizing } from '../../options/sizing-options.js';
import type { Plan } from './plan.js';
import type { Survey } from './survey.js';

/** The solid is searched for short lengths in cells no wider than this share of the diagonal. */
const SEARCH_SHARE = 1 / 32;
/** A cell is split until it is no wider than this many of the shortest length in it. */
const LENGTHS_A_CELL = 2;
/** A cell that has been split that far holds about this many elements, at the least. */
const ELEMENTS_A_CELL = 10;
const CELLS_A_TURN = 4096;

/** The caller's function at the working scale. It is asked only about the input's bounding box. */
export function userField(
  plan: Plan,
  lengthAt: NonNullable<Sizing['lengthAt']>,
  { box }: Pick<Survey, 'box'>,
): SizeField {
  const { scale } = plan.frame;
  const within = (point: Float64Array, k: number): number => Math.min(Math.max(point[k], box[k]), box[3 + k]) / scale;
  return (point) => {
    const [x, y, z] = [within(point, 0), within(point, 1), within(point, 2)];
    const length = lengthAt(x, y, z);
    if (typeof length === 'number' && length * scale >= plan.leastLength) return length * scale;
    throw plan.tooShort(`sizing.lengthAt(${x}, ${y}, ${z})`, length);
  };
}

/** Adds a field as it is, and a demand wherever it rises faster than the grading allows. */
export function* planField(plan: Plan, field: SizeField, survey: Survey, maxElements: number): Generator<void> {
  plan.terms.push((point, ceiling) => Math.min(ceiling, field(point)));
  const pending: Cell[] = [rootCell(survey)];
  const [point, lowest] = [new Float64Array(3), new Float64Array(3)];
  for (let visited = 1, leaves = 0; pending.length > 0; visited++) {
    const cell = pending.pop()!;
    let least = Math.min(field(cell.centre), plan.largest);
    let most = least;
    lowest.set(cell.centre);
    for (let which = 0; which < 8; which++) {
      const length = Math.min(field(octant(cell, which, cell.width / 2, point)), plan.largest);
      if (length < least) lowest.set(point);
      least = Math.min(least, length);
      most = Math.max(most, length);
    }
    if (cell.width > Math.min(SEARCH_SHARE * plan.frame.diagonal, LENGTHS_A_CELL * least))
      pending.push(...childrenOf(cell, survey));
    else {
      if (most - least > (plan.grading * cell.width) / 2) plan.demands.addSegment(lowest, lowest, least, plan.grading);
      if (cell.width > least && ++leaves * ELEMENTS_A_CELL > maxElements) throw tooFine(maxElements);
    }
    if (visited % CELLS_A_TURN === 0) yield;
  }
}

function tooFine(maxElements: number): TetsmithError {
  return new TetsmithError(
    'too-large',
    `the lengths asked for need more than the limit of ${maxElements.toLocaleString('en-US')} elements; ` +
      'ask for longer edges, or raise --max-elements',
  );
}
