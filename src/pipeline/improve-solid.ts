import { Guard } from '../../envelope/guard.js';
import type { Constraints } from '../stages/improve/constraints.js';
import type { Job, RawSolid, Solution } from './job.js';
import { Improver, type Start } from '../stages/improve/improve.js';
import type { Run } from '../parallel/run.js';
import { measureStretched } from '../measure/stretched.js';
import { balanceVolumes } from '../stages/improve/balance.js';
import { targetCost } from '../stages/improve/goals.js';
import type { Settings } from '../options/settings.js';
import type { BlockOptions } from '../stages/improve/in-blocks.js';
import { markPatchFaces } from './patch-faces.js';

/** With fewer tetrahedra, starting a thread and warming it up costs more than it saves. */
export const LEAST_FOR_BLOCKS = 200_000;

/** A smaller mesh is worth it too, if so many of its elements are to be polished. */
const LEAST_BAD_FOR_BLOCKS = 12_000;

/** Improves a classified mesh, in blocks first if it is large, and then balances its volumes. */
export async function improveSolid(raw: RawSolid, job: Job, run: Run): Promise<Solution> {
  const { settings } = job;
  const start = raw.mesh.tetCount >= LEAST_FOR_BLOCKS ? await inBlocks(raw, settings, run, 0.6) : undefined;
  let improver = new Improver(raw.mesh, raw.constraints, settings, start);
  // After the blocks few degenerate elements are left, and clearing them is all that stands between a stopped run and its mesh.
  await (start?.isRaw === false
    ? run.uninterruptible('clean', 0.85, improver.clean())
    : run.required('clean', 0.6, improver.clean()));
  const { specks } = improver;
  const mayPolishInBlocks = start?.isRaw !== false && settings.maxPasses > 0 && canCrossThreads(raw.constraints);
  if (mayPolishInBlocks && improver.shortOf('simple').length >= LEAST_BAD_FOR_BLOCKS) {
    const sizes = improver.operations.editor.sizes.slice(0, raw.mesh.vertexCount);
    raw.mesh.compact();
    const polished = await inBlocks(raw, settings, run, 0.8, { sizes, onlyClears: false });
    improver = new Improver(raw.mesh, raw.constraints, settings, polished);
    await run.uninterruptible('clean', 0.85, improver.clean());
    specks.push(...improver.specks);
  }
  await run.bestEffort('improve', 0.95, improver.improve());
  const { passes, pinches, operations } = improver;
  if (settings.balancesVolume && settings.maxPasses > 0)
    await run.bestEffort('balance', 0.97, balanceVolumes(operations, raw.drawn.targets, targetCost(settings)));
  const stretched = measureStretched(raw.mesh, operations.editor.metric);
  let solution: Solution = { ...raw, job, passes, pinches, specks, stretched };
  for (const step of job.meshSteps) solution = await step(solution, run);
  run.finish('extract', 0.97, () => markPatchFaces(solution.mesh, solution.input, settings.epsilon));
  return solution;
}

/** Works on a mesh block by block, unless its constraints rule that out. */
export async function inBlocks(
  raw: Pick<RawSolid, 'mesh' | 'constraints' | 'winding'>,
  settings: Settings,
  run: Run,
  until: number,
  options?: Omit<BlockOptions, 'mustStop'>,
): Promise<(Start & { isRaw: boolean }) | undefined> {
  if (!canCrossThreads(raw.constraints)) return undefined;
  const { improveInBlocks } = await import('../stages/improve/in-blocks.js');
  const mustStop = (): boolean => run.stopReason !== undefined;
  return run.uninterruptible('blocks', until, improveInBlocks(raw, settings, run.pool, { ...options, mustStop }));
}

/** A block is rebuilt on its thread with the usual guard and costs, and would lose any others. */
function canCrossThreads({ guard, costs, effort }: Constraints): boolean {
  return guard.constructor === Guard && !costs && !effort;
}
