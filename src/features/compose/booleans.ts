// Booleans only describe their result. It is worked out once, for the whole expression, when it is meshed or repaired.
import { TetsmithError } from '../../base/errors.js';
import { type SurfaceInput, checkSurface } from '../../pipeline/intake.js';
import type { Surface } from '../../base/types.js';
import { type Formula, type Operation, checkFormula, shiftFormula } from './formula.js';
import { asOnePart, joinSurfaces } from './join.js';

/** The operands of a Boolean expression as the parts of one surface. Give it to `tetrahedralize` or `repair`. */
export interface Combination extends Surface {
  formula: Formula;
}

/** An operand as a combination. One that is not yet a combination becomes a single part. */
function asCombination(input: SurfaceInput): Combination {
  const surface = checkSurface(input);
  if (input.formula === undefined) return { ...asOnePart(surface, 'operand'), formula: 0 };
  checkFormula(input.formula, surface.parts?.names.length ?? 0);
  return { ...surface, formula: input.formula };
}

export function combine(operation: Operation, inputs: SurfaceInput[]): Combination {
  if (inputs.length === 0) throw new TetsmithError('bad-input', `${operation} needs at least one operand`);
  const members = inputs.map(asCombination);
  let partCount = 0;
  const operands = members.map(({ formula, parts }) => {
    const shifted = shiftFormula(formula, partCount);
    partCount += parts!.names.length;
    return shifted;
  });
  return { ...joinSurfaces(members), formula: { operation, operands } };
}

/**
 * All that lies in any of some solids. Each may be a soup with any defects, or another combination.
 *
 * @example
 * const mesh = await tetrahedralize(union(body, handle));
 */
export function union(...operands: SurfaceInput[]): Combination {
  return combine('union', operands);
}

/** All that lies in every one of some solids. */
export function intersect(...operands: SurfaceInput[]): Combination {
  return combine('intersect', operands);
}

/**
 * All that lies in the first solid and in none of the others.
 *
 * @example
 * const { positions, triangles } = await repair(subtract(plate, ...drills));
 */
export function subtract(...operands: SurfaceInput[]): Combination {
  return combine('subtract', operands);
}
