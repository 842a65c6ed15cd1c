import { boundingBox, boxDiagonal } from '../../kernel/vectors.js';

/** The power of two that brings a length near one, where the exact predicates hold. */
export function scaleFor(length: number): number {
  return length > 0 && length < Infinity ? 2 ** Math.min(1000, -Math.round(Math.log2(length))) : 1;
}

/** The same for the diagonal of some points. */
export function workingScale(positions: Float64Array, indices?: ArrayLike<number>): number {
  return scaleFor(boxDiagonal(boundingBox(positions, indices)));
}
