import type { MeshOptions } from '../../options/mesh-options.js';
import type { Run } from '../../parallel/run.js';
import type { Extracted, MeshStep } from '../../pipeline/job.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import type { Request } from '../../pipeline/request.js';
import type { Outcome } from '../../pipeline/summary.js';
import { Sizer } from './sizer.js';
import { solveForCount } from './target.js';
import { decimate } from './decimate.js';

/** Meshes a request at the sizes that the options ask for. */
export async function solveSized(
  request: Request,
  options: MeshOptions,
  run: Run,
): Promise<Extracted & Pick<Outcome, 'tolerances'>> {
  const sizer = run.finish('size', 0, () => new Sizer(request, options));
  const { targetElements } = options;
  const solution = await (targetElements
    ? solveForCount(sizer, targetElements, options, run)
    : solveOnce(sizer, options, run));
  return { ...solution, tolerances: sizer.tolerances() };
}

async function solveOnce(sizer: Sizer, options: MeshOptions, run: Run): Promise<Extracted> {
  const edgeLength = options.coarsen && !options.edgeLength ? sizer.longest : sizer.request.settings.edgeLength;
  const job = await run.required('size', 0.05, sizer.jobFor(edgeLength));
  const coarsen: MeshStep = async (solution) => {
    await run.bestEffort('coarsen', 0.98, decimate(solution, job.sizes.sizeAt, 0, false));
    return solution;
  };
  return runPipeline(options.coarsen ? { ...job, meshSteps: [coarsen, ...job.meshSteps] } : job, run);
}
