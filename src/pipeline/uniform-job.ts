import { uniformSizes } from '../mesh/size-field.js';
import type { Run } from '../parallel/run.js';
import { LEAST_FOR_BLOCKS } from './improve-solid.js';
import { checkElementLimit, estimateElements, roughMeasures } from './intake.js';
import type { Job } from './job.js';

/** The job with one edge length and one epsilon throughout, unless that needs too many elements. */
export function uniformJob(job: Omit<Job, 'sizes'>, run: Run): Job {
  const { soup, settings } = job;
  const { focus } = job.regionRule;
  const inFocus = focus && soup.positions.map((x, i) => Math.max(focus[i % 3], Math.min(x, focus[3 + (i % 3)])));
  const elements = estimateElements(roughMeasures(inFocus ?? soup.positions, soup.triangles), settings.edgeLength);
  checkElementLimit(elements, settings);
  // Threads that are started now warm up while the surface is prepared.
  run.pool.start((2 * elements) / LEAST_FOR_BLOCKS);
  return { ...job, sizes: uniformSizes(settings) };
}
