import { Improver, type Start } from '../stages/improve/improve.js';
import { checkElementLimit, estimateElements, roughMeasures } from './intake.js';
import { type Job, type RawSolid, buildSolid } from './build-solid.js';
import type { Run } from '../parallel/run.js';
import { uniformSizes } from '../mesh/size-field.js';
import type { Outcome } from './summary.js';
import { measureStretched } from '../measure/stretched.js';
import { balanceVolumes } from '../stages/improve/balance.js';
import { targetCost } from '../stages/improve/goals.js';

/** With fewer tetrahedra, starting a thread and warming it up costs more than it saves. */
const LEAST_FOR_BLOCKS = 200_000;
const ELEMENTS_A_THREAD = LEAST_FOR_BLOCKS / 2;

/** An improved mesh, still in its store, with the job that it answers. */
export interface Solution extends RawSolid, Pick<Outcome, 'warnings' | 'tolerances' | 'specks' | 'stretched'> {
  job: Job;
  passes: number;
  pinches: number;
}

/** Builds a job's solid and improves it. */
export async function solve(job: Job, run: Run): Promise<Solution> {
  const raw = await (job.build ?? buildSolid)(job, run);
  const { settings } = job;
  let start: (Start & { isRaw: boolean }) | undefined;
  // A block is bound by the usual guard alone, and would lose what another builder asks for.
  if (!job.build && raw.mesh.tetCount >= LEAST_FOR_BLOCKS) {
    const { improveInBlocks } = await import('../stages/improve/in-blocks.js');
    const work = improveInBlocks(raw, settings, run.pool, () => run.stopReason !== undefined);
    start = await run.uninterruptible('blocks', 0.8, work);
  }
  const improver = new Improver(raw.mesh, raw.constraints, settings, start);
  // After the blocks little debris is left, and clearing it is all that stands between a stopped run and its mesh.
  await (start?.isRaw === false
    ? run.uninterruptible('clean', 0.85, improver.clean())
    : run.required('clean', 0.6, improver.clean()));
  await run.bestEffort('improve', 0.95, improver.improve());
  const { passes, pinches, specks, operations } = improver;
  if (settings.balancesVolume && settings.maxPasses > 0)
    await run.bestEffort('balance', 0.97, balanceVolumes(operations, raw.drawn.targets, targetCost(settings)));
  return { ...raw, job, passes, pinches, specks, stretched: measureStretched(raw.mesh, operations.editor.metric) };
}

/** The same, with one edge length and one epsilon throughout. */
export function solveUniformly(job: Omit<Job, 'sizes'>, run: Run): Promise<Solution> {
  const { soup, settings } = job;
  const { focus } = job.arrangement;
  const inFocus = focus && soup.positions.map((x, i) => Math.max(focus[i % 3], Math.min(x, focus[3 + (i % 3)])));
  const elements = estimateElements(roughMeasures(inFocus ?? soup.positions, soup.triangles), settings.edgeLength);
  checkElementLimit(elements, settings);
  // Threads that are hired now start up while the surface is prepared.
  run.pool.start(elements / ELEMENTS_A_THREAD);
  return solve({ ...job, sizes: uniformSizes(settings) }, run);
}
