// From the first valid mesh to a good one.
import { balanceAreas } from './balance.js';
import { collapseShortEdges } from './collapse.js';
import type { Editor } from './editor.js';
import { DEGREE, smallestSine } from './geometry.js';
import { refine } from './refine.js';
import { smooth } from './smooth.js';

/** Refinement is sure to end up to about this angle. A higher target is approached in steps from here. */
export const SAFE_ANGLE = 30 * DEGREE;
const ANGLE_STEP = 2 * DEGREE;
/** A step toward a higher angle may multiply the vertices by this much. */
const GROWTH_A_STEP = 1.5;
const ROUNDS_A_STEP = 10;
const MOST_BALANCINGS = 8;

export interface Areas {
  drawn: Float64Array;
  cleaned: Float64Array;
}

/** The mesh is valid whenever this yields. `best.editor` is replaced when a copy turns out better. */
export function* improve(best: { editor: Editor }, target: number, areas: Areas, isCoarse: boolean): Generator<void> {
  const { editor } = best;
  const { minAngle } = editor.goals;
  yield* refine(editor);
  for (let round = 0; round < (isCoarse ? 12 : 2); round++) {
    yield* smooth(editor, minAngle + 3 * DEGREE);
    if ((yield* collapseShortEdges(editor, isCoarse ? minAngle : minAngle + 5 * DEGREE)) === 0) break;
  }
  yield* smooth(editor, minAngle + 3 * DEGREE);

  // Each of the two can undo some of the other. The areas are a promise, so they have the last word.
  yield* balance(editor, areas);
  for (let round = 0; round < 3 && target > minAngle; round++) {
    yield* raiseAngles(best, target);
    if (!(yield* balance(best.editor, areas))) break;
  }
}

/** Returns whether anything had to change. */
export function* balance(editor: Editor, { drawn, cleaned }: Areas): Generator<void, boolean> {
  let round = 0;
  for (; round < MOST_BALANCINGS && balanceAreas(editor, drawn, cleaned); round++) {
    yield* refine(editor);
    for (let sweep = 0; sweep < 2; sweep++) yield* smooth(editor, editor.goals.minAngle + 3 * DEGREE, true);
  }
  return round > 0;
}

function* raiseAngles(best: { editor: Editor }, target: number): Generator<void> {
  const { minAngle } = best.editor.goals;
  for (let angle = minAngle; angle < target;) {
    angle = Math.min(angle + ANGLE_STEP, target + 0.01 * DEGREE);
    const trial = best.editor.withGoals({ minAngle: angle });
    const mostVertices = GROWTH_A_STEP * trial.mesh.vertexCount + 200;
    const before = shortfall(trial, angle);
    let least = before;
    for (let round = 0; round < ROUNDS_A_STEP && least > 0 && trial.mesh.vertexCount < mostVertices; round++) {
      if (round > 0) yield* refine(trial, 1.05 * trial.mesh.vertexCount + 20);
      yield* smooth(trial, angle + DEGREE);
      yield* collapseShortEdges(trial, angle + 5 * DEGREE);
      for (let sweep = 0; sweep < 6; sweep++) if ((yield* smooth(trial, angle + DEGREE, true)) === 0) break;
      const left = shortfall(trial, angle);
      if (left < least) [least, best.editor] = [left, trial.withGoals({ minAngle })];
    }
    if (least > before / 2) break;
  }
}

/** By how much the sines of the triangles' smallest angles fall short of that of `angle`, as a sum of squares. */
function shortfall({ mesh }: Editor, angle: number): number {
  const { xy, origins } = mesh;
  const sine = Math.sin(angle);
  let sum = 0;
  for (let t = 0; t < mesh.triangleCount; t++) {
    if (!mesh.isMeshed(t) || mesh.isTip(mesh.shortestSide(t))) continue;
    sum += Math.max(0, sine - smallestSine(xy, origins[3 * t], origins[3 * t + 1], origins[3 * t + 2])) ** 2;
  }
  return sum;
}
