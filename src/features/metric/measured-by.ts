import type { Vertices } from '../../mesh/metric.js';
import { uniformSizes } from '../../mesh/size-field.js';
import { type TensorField, TensorMetric } from '../../mesh/tensor-metric.js';
import type { Solution } from '../../pipeline/job.js';

/** A solution whose later steps see one edge length throughout, and a metric in which the field's edges have that length. */
export function measuredBy(field: TensorField, solution: Solution): Solution {
  const { constraints, job } = solution;
  const { edgeLength } = job.settings;
  const sizeAt = (): number => edgeLength;
  const metricField = { sizeAt, metricOn: (mesh: Vertices) => new ScaledMetric(mesh, field, edgeLength) };
  return {
    ...solution,
    constraints: { ...constraints, sizeAt, metricField },
    job: { ...job, sizes: { ...uniformSizes(job.settings), epsilonOf: job.sizes.epsilonOf } },
  };
}

class ScaledMetric extends TensorMetric {
  constructor(
    mesh: Vertices,
    field: TensorField,
    private readonly unit: number,
  ) {
    super(mesh, field);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) this.place(vertex);
  }

  override squaredLength(a: number, b: number): number {
    return this.unit * this.unit * super.squaredLength(a, b);
  }

  /** Scaled to leave the middle one of the axes as it is, like the maps of thin walls. */
  override mapOf(a: number, b: number, c: number, d: number, map: Float64Array): boolean {
    super.mapOf(a, b, c, d, map);
    const middle = map[0] + map[3] + map[5] - Math.min(map[0], map[3], map[5]) - Math.max(map[0], map[3], map[5]);
    for (let i = 0; i < 6; i++) map[i] /= middle;
    return true;
  }
}
