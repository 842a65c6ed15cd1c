import { boundingBox, boxDiagonal } from '../../kernel/vectors.js';

/** The power of two that brings the diagonal of some points near one, where the exact predicates hold. */
export function workingScale(positions: Float64Array, indices?: ArrayLike<number>): number {
  const diagonal = boxDiagonal(boundingBox(positions, indices));
  return diagonal > 0 && diagonal < Infinity ? 2 ** Math.min(1000, -Math.round(Math.log2(diagonal))) : 1;
}
