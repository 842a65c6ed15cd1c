import type { SurfaceInput } from '../../pipeline/intake.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import { MESH_OPTIONS, type MeshOptions } from '../../options/mesh-options.js';
import { type Request, plainRequest } from '../../pipeline/request.js';
import { asksForComposing } from '../../options/compose-options.js';
import { Run } from '../../parallel/run.js';
import { checkOptions, withWarnings } from '../../options/definition.js';
import { asksForDelaunay } from '../../options/delaunay-options.js';
import { asksForHexahedra } from '../../options/layer-options.js';
import { asksForSizing } from '../../options/sizing-options.js';
import { uniformJob } from '../../pipeline/uniform-job.js';
import { type LabelledMesh, type MeshResult, summarise } from '../../pipeline/summary.js';

/**
 * Meshes the solid that a triangle soup describes, whatever its holes, self-intersections and normals.
 *
 * @example
 * const mesh = await tetrahedralize({ positions, triangles }, { edgeLength: '2%' });
 * console.log(mesh.tetrahedra.length / 4, mesh.report.quality.dihedral.min);
 */
export async function tetrahedralize(input: SurfaceInput, options: MeshOptions = {}): Promise<MeshResult> {
  const run = new Run(options);
  const warnings = checkOptions(MESH_OPTIONS, options);
  let request = plainRequest(input, options);
  if (asksForComposing(input.formula, options))
    request = (await import('../../features/compose/compose.js')).compose(request, input.formula, options);
  return withWarnings(await meshRequest(request, options, run), warnings);
}

/** All that follows once the triangles are known, wherever they came from. */
export function meshRequest(request: Request, options: MeshOptions, run: Run): Promise<MeshResult> {
  return run.withPool(async () => withWarnings(await meshTogether(request, options, run), run.warnings));
}

async function meshTogether(request: Request, options: MeshOptions, run: Run): Promise<MeshResult> {
  // What only some options need is loaded only for them, which keeps the start of a plain run short.
  request = await taggedRequest(request, options, run);
  const cell = options.periodic?.length
    ? new (await import('../../features/periodic/periodic.js')).PeriodicCell(request, options, run)
    : undefined;
  request = cell?.request ?? request;
  if (options.exactSurface)
    request = (await import('../../features/exact-surface/exact-solid.js')).withExactSurface(request, options);
  const delaunay = asksForDelaunay(options) ? await import('../../features/delaunay/delaunay.js') : undefined;
  request = delaunay?.withDelaunay(request, options) ?? request;
  if (options.sizing?.metric) {
    const { metricStep } = await import('../../features/metric/sizing-step.js');
    request = {
      ...request,
      meshSteps: [
        metricStep(options.sizing.metric, request, options.grading, asksForHexahedra(options.cells)),
        ...request.meshSteps,
      ],
    };
  }
  const flow =
    options.onlySurround || options.boundaryLayers || asksForHexahedra(options.cells)
      ? await (await import('./flow.js')).planFlow(request, options)
      : undefined;
  request = flow?.request ?? request;
  const solution = asksForSizing(options)
    ? await (await import('../../features/sizing/solve-sized.js')).solveSized(request, options, run)
    : await runPipeline(uniformJob(request, run), run);
  const extras = options.order === 2 || options.embed ? await import('./extras.js') : undefined;
  const outcome = { ...request, ...solution, ties: cell?.ties };
  const resultSteps = extras
    ? [...request.resultSteps, (mesh: LabelledMesh) => extras.addExtras(mesh, outcome, options)]
    : request.resultSteps;
  const summarising = summarise({ ...outcome, resultSteps }, solution.job.settings, request.frame, run);
  const summary = await run.uninterruptible('extract', 0.99, summarising);
  const { unit, space } = request.surface;
  const result = run.finish('extract', flow ? 0.99 : 1, () => ({ ...summary, unit, space }));
  const finished = (await flow?.finish(result, solution, run)) ?? result;
  if (delaunay)
    finished.report.warnings.push(...run.finish('delaunay', 1, () => delaunay.delaunayWarnings(finished, options)));
  return cell?.withPairs(finished) ?? finished;
}

/** The request with the tags that the options ask for. */
export async function taggedRequest(request: Request, options: MeshOptions, run: Run): Promise<Request> {
  if (options.tagPatches) request = (await import('../../features/tags/patches.js')).withPatchTags(request);
  if (options.tag?.length)
    request = await (await import('../../features/tags/tag-request.js')).withTags(request, options, run);
  return request;
}
