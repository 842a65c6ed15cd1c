import { extractTogether } from '../mesh/extract.js';
import type { Run } from '../parallel/run.js';
import { improveSolid } from './improve-solid.js';
import type { Extracted, Job, RawSolid } from './job.js';

/** The method. `envelope-binding.ts` has the usual first three stages. */
export async function runPipeline(job: Job, run: Run): Promise<Extracted> {
  const prepared = await job.binding.prepare(job, run);
  const inserted = await job.binding.insert(prepared, job, run);
  const classified = await job.binding.classify(inserted, job, run);
  const improved = await improveSolid(classified, job, run);
  return { ...improved, solid: await run.uninterruptible('extract', 0.98, extractTogether(improved.mesh, run.pool)) };
}

/** The first three stages alone: a valid mesh, however ill-shaped. */
export async function buildSolid(job: Job, run: Run): Promise<RawSolid> {
  const { binding } = job;
  return binding.classify(await binding.insert(await binding.prepare(job, run), job, run), job, run);
}
