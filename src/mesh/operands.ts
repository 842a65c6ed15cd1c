import { weld } from './weld.js';

/** The triangles of one operand on welded points of their own, and the numbers that they had among all. */
export interface OperandSurface {
  positions: Float64Array;
  triangles: Int32Array;
  origins: Int32Array;
}

/** Each operand's triangles, at the operand's number. An operand without any leaves a gap in the list. */
export function splitByOperand(
  { positions, triangles }: { positions: Float64Array; triangles: ArrayLike<number> },
  operandOf: (triangle: number) => number,
): OperandSurface[] {
  const members: number[][] = [];
  for (let t = 0; 3 * t < triangles.length; t++) (members[operandOf(t)] ??= []).push(t);
  return members.map((own) => {
    const corners = new Int32Array(3 * own.length).map((_, at) => triangles[3 * own[Math.floor(at / 3)] + (at % 3)]);
    return { ...weld(positions, corners), origins: Int32Array.from(own) };
  });
}
