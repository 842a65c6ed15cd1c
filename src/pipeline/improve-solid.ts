import { Guard } from '../../envelope/guard.js';
import type { Constraints } from '../stages/improve/constraints.js';
import type { Job, RawSolid, Solution } from './job.js';
import { Improver, type Start } from '../stages/improve/improve.js';
import type { Run } from '../parallel/run.js';
import { measureStretched } from '../measure/stretched.js';
import { balanceVolumes } from '../stages/improve/balance.js';
import { targetCost } from '../stages/improve/goals.js';

/** With fewer tetrahedra, starting a thread and warming it up costs more than it saves. */
export const LEAST_FOR_BLOCKS = 200_000;

/** Improves a classified mesh, in blocks first if it is large, and then balances its volumes. */
export async function improveSolid(raw: RawSolid, job: Job, run: Run): Promise<Solution> {
  const { settings } = job;
  let start: (Start & { isRaw: boolean }) | undefined;
  if (raw.mesh.tetCount >= LEAST_FOR_BLOCKS && canCrossThreads(raw.constraints)) {
    const { improveInBlocks } = await import('../stages/improve/in-blocks.js');
    const work = improveInBlocks(raw, settings, run.pool, () => run.stopReason !== undefined);
    start = await run.uninterruptible('blocks', 0.8, work);
  }
  const improver = new Improver(raw.mesh, raw.constraints, settings, start);
  // After the blocks few degenerate elements are left, and clearing them is all that stands between a stopped run and its mesh.
  await (start?.isRaw === false
    ? run.uninterruptible('clean', 0.85, improver.clean())
    : run.required('clean', 0.6, improver.clean()));
  await run.bestEffort('improve', 0.95, improver.improve());
  const { passes, pinches, specks, operations } = improver;
  if (settings.balancesVolume && settings.maxPasses > 0)
    await run.bestEffort('balance', 0.97, balanceVolumes(operations, raw.drawn.targets, targetCost(settings)));
  const stretched = measureStretched(raw.mesh, operations.editor.metric);
  let solution: Solution = { ...raw, job, passes, pinches, specks, stretched };
  for (const step of job.meshSteps) solution = await step(solution, run);
  return solution;
}

/** A block is rebuilt on its thread with the usual guard and costs, and would lose any others. */
function canCrossThreads({ guard, costs, effort }: Constraints): boolean {
  return guard.constructor === Guard && !costs && !effort;
}
