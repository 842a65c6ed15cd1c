// The search for the edge length, and if need be the epsilon, that gives a number of elements.
import { TetsmithError } from '../../base/errors.js';
import { checkElementLimit, estimateElements } from '../../pipeline/intake.js';
import type { Warning } from '../../base/report.js';
import { countElements } from '../../measure/offsets.js';
import type { Run } from '../../parallel/run.js';
import type { Extracted, Job, MeshStep } from '../../pipeline/job.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import { estimateFromField, measureSolid } from './estimate.js';
import { Sizer } from './sizer.js';
import { decimate } from './decimate.js';
import { figure } from '../../base/figures.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Request } from '../../pipeline/request.js';

/** The promise is this share either way. */
const TOLERANCE = 0.1;
/** Attempts aim this far above the target, since a surplus can be decimated and a shortfall cannot be made up. */
const AIM = 1.04;
/** A mesh with up to this many times too many elements is decimated rather than made again. */
const SURPLUS = 1.3;
const MOST_ATTEMPTS = 6;
/** Decimating seldom leaves less than one element in this many, so for a larger surplus epsilon rises at once. */
const MOST_DECIMATED = 2;
/** It rises by at least this factor, to where the mesh should have this many times too many, and at most to this share. */
const LEAST_RISE = 1.4;
const RAISED_SURPLUS = 1.3;
const LARGEST_EPSILON = 0.01;

interface Attempt {
  /** What the uniform estimate gives for its edge length, which the real count follows nearly linearly. */
  estimate: number;
  count: number;
}

/**
 * Meshes with one edge length after another, and returns the mesh that came nearest `target` elements. Where the shape
 * alone needs more than that, epsilon rises, unless the options give one.
 */
export async function solveForCount(sizer: Sizer, target: number, options: MeshOptions, run: Run): Promise<Extracted> {
  const { request } = sizer;
  checkElementLimit(target, request.settings);
  const search = new Search(sizer, target, options, run);
  try {
    await search.meet();
  } catch (error) {
    if (!(search.best && error instanceof TetsmithError && error.code === 'stopped')) throw error;
    run.wasCutShort = true;
  }
  const best = search.best!;
  let { job } = best;
  const warnings = [...(best.warnings ?? [])];
  if (search.hasRaised(job.settings.epsilon)) {
    warnings.push(raised(job.settings.epsilon, request, target));
    // Nobody asked to let go of features of this size, so the audit is to warn of what became of them.
    job = { ...job, settings: { ...job.settings, defeature: 0 } };
  }
  if (!search.isMet) warnings.push(missed(countElements(best.mesh), target, run));
  return { ...best, job, warnings };
}

class Search {
  best: Extracted | undefined;
  private readonly measures: { volume: number; area: number };
  /** Ten-node elements follow the input from corners that lie on it, and an exact surface never leaves it. */
  private readonly mayLoosen: boolean;

  constructor(
    private readonly given: Sizer,
    private readonly target: number,
    private readonly options: MeshOptions,
    private readonly run: Run,
  ) {
    this.measures = measureSolid(given.survey);
    this.mayLoosen = options.order !== 2 && !options.exactSurface;
  }

  get isMet(): boolean {
    return this.best !== undefined && this.missOf(this.best) <= TOLERANCE;
  }

  hasRaised(epsilon: number): boolean {
    return this.mayRaise && epsilon > this.given.request.settings.epsilon;
  }

  private get mayRaise(): boolean {
    const { epsilon, exactSurface } = this.options;
    return epsilon === undefined && !exactSurface && !this.given.hasLocalEpsilons;
  }

  async meet(): Promise<void> {
    const { given, target } = this;
    const { request } = given;
    const largest = this.mayRaise ? LARGEST_EPSILON * request.frame.diagonal : 0;
    for (let sizer = given; ;) {
      const { epsilon } = sizer.request.settings;
      const coarsest = await this.run.required('size', 0, sizer.jobFor(sizer.longest));
      const canRaise = epsilon < largest && estimateFromField(sizer.survey, coarsest.sizes.sizeAt) < target;
      // The flat elements of `layers` grow with the edge length, so only the longest shows how few there can be.
      const least = await this.tryLengths(sizer, coarsest, canRaise && !(this.options.layers && sizer === given));
      if (this.isMet || least === undefined || !canRaise) return;
      // The faces that a curved shape needs go about as one over epsilon. The result is a round share, to give to `check`.
      const share = (Math.max(LEAST_RISE, least / (RAISED_SURPLUS * target)) * epsilon) / request.frame.diagonal;
      const next = Math.min(largest, Number(share.toPrecision(2)) * request.frame.diagonal);
      const settings = { ...request.settings, epsilon: next, balancesVolume: this.mayLoosen };
      sizer = new Sizer({ ...request, settings }, this.options, request.settings.epsilon);
    }
  }

  /** Searches at one epsilon. If no edge length can do, returns about how many elements the longest gives. */
  private async tryLengths(sizer: Sizer, coarsest: Job, canRaise: boolean): Promise<number | undefined> {
    const { target, measures, run } = this;
    const floor = estimateElements(measures, sizer.longest);
    const attempts: Attempt[] = [];
    for (let left = MOST_ATTEMPTS - 1; left >= 0 && !this.isMet; left--) {
      const startsCoarsest = sizer !== this.given && attempts.length === 0;
      const estimate = startsCoarsest ? floor : Math.max(floor, nextEstimate(attempts, AIM * target));
      const job =
        estimate === floor
          ? coarsest
          : await run.required('size', 0, sizer.jobFor(lengthFor(estimate, measures, sizer.longest)));
      // The longest edge length saves no more elements than the estimate says.
      const least = (): number => attempts.at(-1)!.count - (estimate - floor);
      const removeSurplus: MeshStep = async (solution) => {
        const count = countElements(solution.mesh);
        attempts.push({ estimate, count });
        // Once the count has been seen on both sides of the target it may well jump over it, as on a plain box.
        const mayJump = attempts.length > 2 && attempts.some((attempt) => attempt.count < target);
        const isLast = least() > target ? !canRaise || least() < MOST_DECIMATED * target : mayJump || left === 0;
        if (count > (1 + TOLERANCE) * target && (count < SURPLUS * target || isLast))
          await run.bestEffort('coarsen', 0.95, decimate(solution, coarsest.sizes.sizeAt, target, this.mayLoosen));
        return solution;
      };
      const solution = await runPipeline({ ...job, meshSteps: [removeSurplus, ...job.meshSteps] }, run);
      if (!this.best || this.missOf(solution) < this.missOf(this.best)) this.best = solution;
      if (least() > target && (canRaise || estimate === floor)) return least();
    }
    return undefined;
  }

  private missOf({ mesh }: Extracted): number {
    return Math.abs(countElements(mesh) / this.target - 1);
  }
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
  // From the longest edges the estimate is next to nothing, and would take many doublings to count.
  const most = Math.max(a.estimate, 2 * b.estimate * Math.max(1, aim / b.count), b.estimate + 2 * (aim - b.count));
  return Math.min(
    attempts.length === 1 && last.count < aim ? Math.max(next, last.estimate + aim - last.count) : next,
    most,
  );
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

function raised(epsilon: number, { frame }: Request, target: number): Warning {
  const share = `${figure((100 * epsilon) / frame.diagonal)}%`;
  const count = `${target.toLocaleString('en-US')} elements`;
  const message = `the shape needs more than ${count} at the usual epsilon, so that was raised to ${share}; give --epsilon to hold it`;
  return { code: 'epsilon-raised', message };
}
