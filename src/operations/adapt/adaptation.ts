import { figure } from '../../base/figures.js';
import type { MetricFit, Warning } from '../../base/report.js';
import { Adapter } from '../../features/metric/adapter.js';
import { Offsets, regionVolumes } from '../../measure/offsets.js';
import { VOLUME_TOLERANCE } from '../../measure/shape.js';
import type { TensorField } from '../../mesh/tensor-metric.js';
import { Spectrum } from '../../mesh/tensor.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { balanceVolumes } from '../../stages/improve/balance.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { SHORTEST_CREASE, findFeatures } from '../../stages/prepare/features.js';
import type { Soup } from '../../stages/prepare/soup.js';
import type { CheckedMesh } from '../existing/checked-mesh.js';
import type { Workspace } from '../existing/workspace.js';
import { HeldBoundary } from './held-boundary.js';
import type { MetricPlan } from './metric-plan.js';

/** The work on a mesh, which starts afresh if its boundary runs into itself, and what came of the last try. */
export class Adaptation {
  private store!: TetMesh;
  private constraints!: Constraints;
  private held: HeldBoundary | undefined;
  private adapter: Adapter | undefined;
  /** By region: the volume to keep. */
  private volumes!: Float64Array;
  private mismatches: Warning[] | undefined;

  constructor(
    private readonly original: CheckedMesh,
    private readonly plan: MetricPlan,
    private readonly soup: Soup | undefined,
    private readonly checkCount: (count: number) => void,
  ) {}

  /** There is an outcome from here on, even if no step is taken. */
  start(workspace: Workspace): Generator<void> {
    const own = withShortCreases(workspace, this.plan.firstField);
    this.store = workspace.mesh;
    this.held = this.soup && new HeldBoundary(this.soup, this.original, workspace, own);
    this.mismatches = this.held?.checkMatch(workspace.outline, this.mismatches === undefined) ?? [];
    this.constraints = this.held?.constraints ?? own;
    this.volumes = regionVolumes(this.store);
    this.adapter = undefined;
    return this.steps();
  }

  outcome(): { fit: MetricFit; warnings: Warning[] } {
    const { held, original } = this;
    const warnings = [...this.mismatches!, ...(held?.report() ?? [])];
    const volumes = regionVolumes(this.store, this.volumes.length - 1);
    original.regions.names.forEach((name, id) => {
      const share = Math.abs(volumes[id + 1] / this.volumes[id + 1] - 1);
      if (!(share > VOLUME_TOLERANCE)) return;
      const message = `the volume of ${JSON.stringify(name)} is ${figure(100 * share, 2)}% off ${held ? "the surface's" : "the input's"}; a smaller --epsilon keeps it`;
      warnings.push({ code: 'shape-changed', message });
    });
    const adapter = this.adapter ?? new Adapter(this.store, this.constraints, this.plan.firstField, true);
    return { fit: adapter.measure(original.frame.scale), warnings };
  }

  private *steps(): Generator<void> {
    const { store, constraints, held } = this;
    if (held) {
      yield* held.approach();
      const gains = new Offsets(store, constraints.guard.envelope.inputSurface).gains(this.volumes.length - 1);
      this.volumes = regionVolumes(store).map((volume, region) => volume + gains[region]);
    }
    for (const field of this.plan.fieldsFor(store, () => this.adapter!.elementCount)) {
      this.adapter = new Adapter(store, constraints, field, true);
      yield* this.adapter.resize(this.checkCount);
    }
    yield* this.adapter!.polish();
    yield* balanceVolumes(this.adapter!.operations, this.volumes, Infinity);
  }
}

/** A crease that is only a few epsilons long is usually let go as noise. It stays where the metric asks for shorter edges. */
function withShortCreases({ mesh, constraints, outline }: Workspace, field: TensorField): Constraints {
  const { positions, triangles } = outline;
  const [spectrum, logMap] = [new Spectrum(), new Float64Array(6)];
  let hint = -1;
  const radii = outline.radii.map((radius, face) => {
    hint = field.logMapAt(positions.subarray(3 * triangles[3 * face]), hint, logMap);
    return Math.min(radius, Math.exp(-Math.max(...spectrum.of(logMap, 0))) / SHORTEST_CREASE);
  });
  const { creases, featureTypes } = findFeatures({ ...outline, radii }, constraints.creases.angle, constraints.epsilon);
  mesh.featureTypes.set(featureTypes);
  return { ...constraints, creases };
}
