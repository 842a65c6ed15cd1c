// A metric in the sizing of a soup. The solid is meshed as usual, and then adapted within the same envelope.
import { boundingBox } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { measureStretched } from '../../measure/stretched.js';
import { extract } from '../../mesh/extract.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { TensorField } from '../../mesh/tensor-metric.js';
import { Spectrum } from '../../mesh/tensor.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { SIZING_OPTIONS, type SizingMetric } from '../../options/sizing-options.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { MeshStep } from '../../pipeline/job.js';
import type { Request } from '../../pipeline/request.js';
import { balanceVolumes } from '../../stages/improve/balance.js';
import { withBareOutside } from '../../stages/improve/bare.js';
import { targetCost } from '../../stages/improve/goals.js';
import { Adapter } from './adapter.js';
import { crossingVertices } from './crossings.js';
import { type Bounds, bound, functionField, toLogMap, vertexLogMaps, widestBounds, withOrder } from './given.js';
import { measuredBy } from './measured-by.js';
import { InterpolatedField, elementsAskedFor, sampled } from './interpolated.js';

const NAME = 'sizing.metric';

/** Checks the metric, and returns the step that adapts a mesh to it. Where `isFollowed`, later steps get the metric and the outside. */
export function metricStep(
  metric: SizingMetric,
  request: Request,
  grading?: number,
  isFollowed: boolean = false,
): MeshStep {
  const given = fieldOf(metric, request, grading ?? SIZING_OPTIONS.grading.default);
  return async (solution, run) => {
    const { constraints, drawn, job } = solution;
    const { settings } = job;
    const field = within(given, widestBounds(request.frame), constraints.sizeAt);
    const checkCount = (count: number): void => checkElementLimit(count, settings, "the metric's lengths");
    checkCount(elementsAskedFor(sampled(field, extract(solution.mesh))));
    const adapted = async (mesh: TetMesh): Promise<Adapter> => {
      const adapter = new Adapter(mesh, constraints, field, mesh !== solution.mesh);
      await run.bestEffort('adapt', 0.97, adapter.resize(checkCount));
      await run.bestEffort('adapt', 0.98, adapter.polish());
      if (settings.balancesVolume)
        await run.bestEffort('balance', 0.98, balanceVolumes(adapter.operations, drawn.targets, targetCost(settings)));
      return adapter;
    };
    // The elements outside hinder a stretched surface, so they are kept only if it runs into itself without them.
    const free = solution.pinches === 0 && !isFollowed ? await adapted(withBareOutside(solution.mesh)) : undefined;
    const adapter = free && crossingVertices(free.mesh).size === 0 ? free : await adapted(solution.mesh);
    const { mesh } = adapter;
    return {
      ...(isFollowed ? measuredBy(field, solution) : solution),
      mesh,
      stretched: { ...measureStretched(mesh, adapter.metric)!, factor: mostStretch(adapter) },
    };
  };
}

function fieldOf(metric: SizingMetric, { soup, inputFrame: { scale } }: Request, grading: number): TensorField {
  if (typeof metric === 'function')
    return functionField(NAME, metric, boundingBox(soup.positions, soup.triangles), scale);
  if (!('tensors' in metric)) {
    const logMap = new Float64Array(6);
    const fault = toLogMap(metric, 0, metric.length, scale, logMap);
    if (fault) throw new TetsmithError('bad-option', `${NAME} ${withOrder(fault, metric.length)}`);
    return { logMapAt: (_point, hint, out) => (out.set(logMap), hint) };
  }
  const positions = Float64Array.from(metric.positions, (x) => x * scale);
  const logMaps = vertexLogMaps({ name: `${NAME}.tensors`, values: metric.tensors }, metric, scale);
  const background = new InterpolatedField({ positions, tetrahedra: Uint32Array.from(metric.tetrahedra), logMaps });
  const spectrum = new Spectrum();
  return {
    /** Beyond the background, each length grows with the distance from it. */
    logMapAt(point: Float64Array, hint: number, out: Float64Array): number {
      const found = background.logMapAt(point, hint, out);
      const { foot } = background;
      const growth = grading * Math.hypot(point[0] - foot[0], point[1] - foot[1], point[2] - foot[2]);
      const values = spectrum.of(out, 0);
      for (let k = 0; k < 3; k++) values[k] = -Math.log(Math.exp(-values[k]) + growth);
      spectrum.write(out, 0);
      return found;
    },
  };
}

/** The smallest wins: no length of the metric is above what the other options ask for. */
function within(field: TensorField, widest: Bounds, sizeAt: SizeField): TensorField {
  const bounds = { ...widest };
  return {
    logMapAt(point: Float64Array, hint: number, out: Float64Array): number {
      const found = field.logMapAt(point, hint, out);
      bounds.most = Math.min(widest.most, sizeAt(point));
      bound(out, 0, bounds, 0);
      return found;
    },
  };
}

/** The largest ratio of the lengths that any element is judged by. */
function mostStretch({ mesh, metric }: Adapter): number {
  const [spectrum, map, { corners: c }] = [new Spectrum(), new Float64Array(6), mesh];
  let most = 1;
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (mesh.regions[tet] <= OUTSIDE) continue;
    metric.mapOf(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], map);
    const values = spectrum.of(map, 0).sort();
    most = Math.max(most, values[2] / values[0]);
  }
  return most;
}
