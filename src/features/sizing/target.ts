// The search for the edge length that gives a number of elements.
import { TetsmithError } from '../../base/errors.js';
import { checkElementLimit, estimateElements } from '../../pipeline/intake.js';
import type { Warning } from '../../base/report.js';
import type { Run } from '../../parallel/run.js';
import type { Extracted, MeshStep } from '../../pipeline/job.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import { measureSolid } from './estimate.js';
import type { Sizer } from './sizer.js';
import { countElements, thin } from './thin.js';

/** The promise is this share either way. */
const TOLERANCE = 0.1;
/** Attempts aim this far above the target, since a surplus can be decimated and a shortfall cannot be made up. */
const AIM = 1.04;
/** A mesh with up to this many times too many elements is decimated rather than made again. */
const SURPLUS = 1.3;
const MOST_ATTEMPTS = 6;

interface Attempt {
  /** What the uniform estimate gives for its edge length, which the real count follows nearly linearly. */
  estimate: number;
  count: number;
}

/** Meshes with one edge length after another, and returns the mesh that came nearest `target` elements. */
export async function solveForCount(sizer: Sizer, target: number, run: Run): Promise<Extracted> {
  checkElementLimit(target, sizer.request.settings);
  const measures = measureSolid(sizer.survey);
  const coarsest = await run.required('size', 0, sizer.jobFor(sizer.longest));
  const floor = estimateElements(measures, sizer.longest);
  const attempts: Attempt[] = [];
  const missOf = ({ mesh }: Extracted): number => Math.abs(countElements(mesh) / target - 1);
  let best: Extracted | undefined;
  try {
    for (let left = MOST_ATTEMPTS - 1; left >= 0 && !(best && missOf(best) <= TOLERANCE); left--) {
      const estimate = Math.max(floor, nextEstimate(attempts, AIM * target));
      const isCoarsest = estimate === floor;
      const job = isCoarsest
        ? coarsest
        : await run.required('size', 0, sizer.jobFor(lengthFor(estimate, measures, sizer.longest)));
      const thinSurplus: MeshStep = async (solution) => {
        const count = countElements(solution.mesh);
        attempts.push({ estimate, count });
        // Once the count has been seen on both sides of the target it may well jump over it, as on a plain box.
        const mayJump = attempts.length > 2 && attempts.some((attempt) => attempt.count < target);
        if (count > (1 + TOLERANCE) * target && (count < SURPLUS * target || isCoarsest || mayJump || left === 0))
          await run.bestEffort('coarsen', 0.95, thin(solution, coarsest.sizes.sizeAt, target));
        return solution;
      };
      const solution = await runPipeline({ ...job, meshSteps: [thinSurplus, ...job.meshSteps] }, run);
      if (!best || missOf(solution) < missOf(best)) best = solution;
      if (isCoarsest && attempts.at(-1)!.count > target) break;
    }
  } catch (error) {
    if (!(best && error instanceof TetsmithError && error.code === 'stopped')) throw error;
    run.wasCutShort = true;
  }
  return missOf(best!) <= TOLERANCE ? best! : { ...best!, warnings: [missed(countElements(best!.mesh), target, run)] };
}

/** A line through the nearest attempts on either side of the aim, or else through the last two. */
function nextEstimate(attempts: Attempt[], aim: number): number {
  const last = attempts.at(-1);
  if (!last) return aim;
  const below = attempts.findLast(({ count }) => count < aim);
  const above = attempts.findLast(({ count }) => count >= aim);
  const [a, b] = below && above ? [below, above] : [attempts.at(-2) ?? { estimate: 0, count: 0 }, last];
  const slope = (b.count - a.count) / (b.estimate - a.estimate);
  const next = slope > 0 ? b.estimate + (aim - b.count) / slope : last.count < aim ? Infinity : 0;
  return Math.min(next, Math.max(a.estimate, 2 * b.estimate * Math.max(1, aim / b.count)));
}

/** Inverts the uniform estimate by bisection. */
function lengthFor(estimate: number, measures: { volume: number; area: number }, longest: number): number {
  let [short, long] = [1e-9 * longest, longest];
  while (long > 1.0001 * short) {
    const middle = Math.sqrt(short * long);
    if (estimateElements(measures, middle) > estimate) short = middle;
    else long = middle;
  }
  return long;
}

function missed(count: number, target: number, run: Run): Warning {
  const [has, asked] = [count, target].map((value) => value.toLocaleString('en-US'));
  const forbidden = 'epsilon, the quality target and any local sizes forbid so few; a larger --epsilon allows fewer';
  const cause = run.wasCutShort
    ? run.stopReason
    : count > target
      ? forbidden
      : 'no edge length that was tried came nearer';
  return { code: 'count-missed', message: `the mesh has ${has} elements, not the ${asked} asked for: ${cause}` };
}
