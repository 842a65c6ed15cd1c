import { TetsmithError } from '../../base/errors.js';
import type { Formula, Operation } from '../../base/types.js';

export type { Formula, Operation };

export const OPERATIONS: readonly Operation[] = ['union', 'intersect', 'subtract'];
/** Trees are walked by recursion, and this keeps well within the stack. */
export const DEEPEST_TREE = 1000;

export function checkFormula(formula: Formula, partCount: number, depth: number = 0): void {
  const refuse = (cause: string): never => {
    throw new TetsmithError('bad-input', `the formula ${cause}`);
  };
  if (depth > DEEPEST_TREE) refuse(`is more than ${DEEPEST_TREE} levels deep`);
  if (typeof formula === 'number') {
    if (!(Number.isInteger(formula) && formula >= 0 && formula < partCount))
      refuse(`names part ${formula}, but there are ${partCount} parts`);
    return;
  }
  if (!OPERATIONS.includes(formula?.operation)) refuse(`has an operation that is none of ${OPERATIONS.join(', ')}`);
  if (!Array.isArray(formula.operands) || formula.operands.length === 0) refuse('has an operation without operands');
  for (const operand of formula.operands) checkFormula(operand, partCount, depth + 1);
}

export function shiftFormula(formula: Formula, by: number): Formula {
  if (typeof formula === 'number') return formula + by;
  return { operation: formula.operation, operands: formula.operands.map((operand) => shiftFormula(operand, by)) };
}

/** Marks the items in a formula's solid. `solidOf` marks those in a part, in an array that may be overwritten. */
export function evaluate(formula: Formula, solidOf: (part: number) => Uint8Array): Uint8Array {
  if (typeof formula === 'number') return solidOf(formula);
  const { operation, operands } = formula;
  const result = evaluate(operands[0], solidOf);
  for (const operand of operands.slice(1)) {
    const other = evaluate(operand, solidOf);
    if (operation === 'union') for (let i = 0; i < result.length; i++) result[i] |= other[i];
    else if (operation === 'intersect') for (let i = 0; i < result.length; i++) result[i] &= other[i];
    else for (let i = 0; i < result.length; i++) result[i] &= ~other[i];
  }
  return result;
}

/** A box that holds a formula's solid, from those of the parts: the lowest x, y, z and then the highest. */
export function boundOf(formula: Formula, boxes: Float64Array[]): Float64Array {
  if (typeof formula === 'number') return boxes[formula];
  const { operation, operands } = formula;
  if (operation === 'subtract') return boundOf(operands[0], boxes);
  const [low, high] = operation === 'union' ? [Math.min, Math.max] : [Math.max, Math.min];
  return operands
    .map((operand) => boundOf(operand, boxes))
    .reduce((one, other) => one.map((x, k) => (k < 3 ? low : high)(x, other[k])));
}
