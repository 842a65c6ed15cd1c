import { Improver } from './improve/improve.js';
import { checkElementLimit, estimateElements, roughMeasures } from './intake.js';
import { type Job, type RawSolid, buildSolid } from './pipeline.js';
import type { Run } from './run.js';
import { uniformSizes } from './size-field.js';
import type { Outcome } from './summary.js';

/** An improved mesh, still in its store, with the job that it answers. */
export interface Solution extends RawSolid, Pick<Outcome, 'warnings' | 'tolerances'> {
  job: Job;
  passes: number;
  pinches: number;
}

/** Builds a job's solid and improves it. */
export async function solve(job: Job, run: Run): Promise<Solution> {
  const raw = await buildSolid(job, run);
  const improver = new Improver(raw.mesh, raw.constraints, job.settings);
  await run.need('clean', 0.6, improver.clean());
  await run.attempt('improve', 0.95, improver.improve());
  return { ...raw, job, passes: improver.passes, pinches: improver.pinches };
}

/** The same, with one edge length and one epsilon throughout. */
export function solveUniformly(job: Omit<Job, 'sizes'>, run: Run): Promise<Solution> {
  const { soup, settings } = job;
  const { focus } = job.arrangement;
  const inFocus = focus && soup.positions.map((x, i) => Math.max(focus[i % 3], Math.min(x, focus[3 + (i % 3)])));
  checkElementLimit(
    estimateElements(roughMeasures(inFocus ?? soup.positions, soup.triangles), settings.edgeLength),
    settings,
  );
  return solve({ ...job, sizes: uniformSizes(settings) }, run);
}
