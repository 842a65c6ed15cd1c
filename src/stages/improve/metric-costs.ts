import { type Metric, mapElement } from '../../mesh/metric.js';
import { TetMesh } from '../../mesh/tet-mesh.js';
import { Costs, EXACT_ABOVE, costOfAngle } from './cost.js';
import { dot, triangleNormal } from '../../../kernel/vectors.js';

/** Bad enough for the optimiser to try all that it has. */
const AT_LARGEST_ANGLE = costOfAngle(19.5);

/** The costs of elements as a metric sees them. The outside has no shape to keep, and is measured as it is. */
export class MetricCosts extends Costs {
  private readonly map: Float64Array = new Float64Array(6);
  private readonly normals: Float64Array[] = [0, 1, 2, 3].map(() => new Float64Array(3));
  /** Holds the image of the element in hand. */
  private readonly image: TetMesh = new TetMesh(new Float64Array(12), Int32Array.of(0, 1, 2, 3));
  private readonly imageCosts: Costs = new Costs(this.image);
  /** One less the cosine of what the largest angle falls short of flat, and a cubed energy that no such element is under. */
  private readonly opening: number;
  private readonly mayBeTooFlat: number;

  constructor(
    private readonly store: TetMesh,
    private readonly metric: Metric,
  ) {
    super(store);
    const angle = ((180 - metric.largestAngle) * Math.PI) / 180;
    this.opening = 1 - Math.cos(angle);
    this.mayBeTooFlat = 1 / (angle * angle);
  }

  override of(a: number, b: number, c: number, d: number, isInside: boolean, bound: number): number {
    if (!isInside) return super.of(a, b, c, d, false, bound);
    // The element's own corners decide whether it is valid, and whether it is too flat for an image to mean anything.
    const energy = super.of(a, b, c, d, false, Math.max(bound, EXACT_ABOVE));
    if (energy >= EXACT_ABOVE) return energy;
    if (!this.metric.mapOf(a, b, c, d, this.map)) return super.of(a, b, c, d, true, bound);
    mapElement(this.map, this.store.positions, a, b, c, d, this.image.positions);
    const cost = Math.min(this.imageCosts.of(0, 1, 2, 3, true, bound), EXACT_ABOVE);
    return energy < this.mayBeTooFlat || cost > bound ? cost : Math.max(cost, this.obtuseCost(a, b, c, d));
  }

  /** Grows as the usual cost of an angle does, and is `AT_LARGEST_ANGLE` at the metric's largest. */
  private obtuseCost(a: number, b: number, c: number, d: number): number {
    const { positions: p } = this.store;
    const { normals: n } = this;
    triangleNormal(p, b, c, d, n[0]);
    triangleNormal(p, a, d, c, n[1]);
    triangleNormal(p, a, b, d, n[2]);
    triangleNormal(p, a, c, b, n[3]);
    // Only an obtuse angle can be too flat, and the outward normals of its faces then point much the same way.
    let flattest = 0;
    for (let i = 1; i < 4; i++)
      for (let j = 0; j < i; j++) {
        const product = dot(n[i], n[j]);
        if (product > 0) flattest = Math.max(flattest, product / Math.sqrt(dot(n[i], n[i]) * dot(n[j], n[j])));
      }
    return Math.min(EXACT_ABOVE, (AT_LARGEST_ANGLE * this.opening) / Math.max(0, 1 - flattest));
  }
}
