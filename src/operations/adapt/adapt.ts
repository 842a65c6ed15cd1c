import { TetsmithError } from '../../base/errors.js';
import type { MetricFit } from '../../base/report.js';
import type { MeshField, VolumeMesh } from '../../base/types.js';
import { LAYOUTS, vertexLogMaps } from '../../features/metric/given.js';
import type { SizeField } from '../../mesh/size-field.js';
import { ENTRIES, exponential } from '../../mesh/tensor.js';
import { ADAPT_OPTIONS, type AdaptOptions } from '../../options/adapt-options.js';
import { checkOptions, pick, withWarnings } from '../../options/definition.js';
import { resolveSettings } from '../../options/settings.js';
import { Run } from '../../parallel/run.js';
import { checkElementLimit, checkEpsilon, checkSurface, toWorkingScale } from '../../pipeline/intake.js';
import { NO_FLOOR } from '../../stages/improve/bare.js';
import { type CheckedMesh, type MeshInput, checkMesh } from '../existing/checked-mesh.js';
import { type ReworkReport, type ReworkedMesh, rework } from '../existing/rework.js';
import { localSizes, nearestSize } from '../existing/sizes.js';
import type { Workspace } from '../existing/workspace.js';
import { Adaptation } from './adaptation.js';
import { countWarnings, errorWarnings, fitWarnings } from './fit-warnings.js';
import { MetricPlan, namedField } from './metric-plan.js';

/** A mesh that is adapted to a metric. */
export interface AdaptedMesh extends ReworkedMesh {
  report: ReworkReport & { metric: MetricFit };
}

/**
 * Remeshes so that edges have a length of about 1 in a metric, and elements are regular in it. The metric is given, or
 * built from a solution. Regions, tags, creases and corners stay, and fields are interpolated onto the result.
 *
 * @example
 * const flat = await adapt(mesh, { metric: (x, y, z) => [100, 100, 1e4, 0, 0, 0] });
 * const next = await adapt(solved, { field: 'temperature', targetElements: 50_000, surface });
 */
export async function adapt(input: MeshInput, options: AdaptOptions): Promise<AdaptedMesh> {
  if (options?.metric === undefined && options?.field === undefined)
    throw new TetsmithError('bad-option', 'adapting needs a metric or a field');
  const run = new Run(options);
  const unknown = checkOptions(ADAPT_OPTIONS, options);
  const mesh = checkMesh(input);
  const { frame } = mesh;
  const settings = resolveSettings(pick(options, ['epsilon', 'featureAngle', 'maxElements']), frame);
  checkEpsilon(settings.epsilon, frame);
  const surface = options.surface && checkSurface(pick(options.surface, ['positions', 'triangles']));
  const soup = surface && { positions: toWorkingScale(surface.positions, frame), triangles: surface.triangles };
  const checkCount = (count: number): void => checkElementLimit(count, settings, "the metric's lengths");
  checkCount(options.targetElements ?? 0);
  const plan = run.finish('metric', 0.05, () => new MetricPlan(mesh, options));
  checkCount(plan.estimate);

  const adaptation = new Adaptation(mesh, plan, soup, checkCount);
  let sizes: SizeField | undefined;
  const task = {
    ...settings,
    stage: 'adapt',
    until: 1,
    fixedBoundary: options.fixedBoundary ?? false,
    sizeAt: (point: Float64Array): number => (sizes ??= nearestSize(mesh, localSizes(mesh)))(point),
    floor: NO_FLOOR,
    mayTouch: false,
    remeshesSheets: true,
    work: (workspace: Workspace) => adaptation.start(workspace),
  };
  const metricArray = typeof options.metric === 'string' ? namedField(mesh, options.metric) : undefined;
  const result = await rework(withLogarithms(mesh, metricArray), task, run);
  const { fit, warnings } = adaptation.outcome();
  if (!run.wasCutShort) warnings.push(...fitWarnings(fit), ...countWarnings(result.report.tetrahedra, options));
  warnings.push(...errorWarnings(plan.heldBack, options));
  result.report.warnings.push(...warnings);
  const report = { ...result.report, metric: fit };
  return withWarnings({ ...withoutLogarithms(result, mesh, metricArray), report }, unknown);
}

/** The array that holds the metric is carried to the new mesh as the metric is interpolated, by its logarithms. */
function withLogarithms(mesh: CheckedMesh, array: MeshField | undefined): CheckedMesh {
  if (!array) return mesh;
  const logarithms = { name: array.name, components: 6, values: vertexLogMaps(array, mesh, 1) };
  return { ...mesh, vertexFields: mesh.vertexFields!.map((field) => (field === array ? logarithms : field)) };
}

function withoutLogarithms(result: ReworkedMesh, original: VolumeMesh, array: MeshField | undefined): ReworkedMesh {
  if (!array) return result;
  const { name, components } = array;
  const index = original.vertexFields!.indexOf(array);
  const logMaps = result.vertexFields![index].values;
  const values = new Float64Array((components * logMaps.length) / 6);
  const tensor = new Float64Array(6);
  for (let vertex = 0; vertex < logMaps.length / 6; vertex++) {
    const logarithm = logMaps.slice(6 * vertex, 6 * vertex + 6).map((x) => 2 * x);
    exponential(logarithm, tensor);
    if (components === 1) values[vertex] = 1 / Math.sqrt(tensor[0]);
    else if (components === 6) LAYOUTS[6].forEach((place, i) => (values[6 * vertex + place] = tensor[i]));
    else ENTRIES.forEach((i, place) => (values[9 * vertex + place] = tensor[i]));
  }
  return { ...result, vertexFields: result.vertexFields!.with(index, { name, components, values }) };
}
