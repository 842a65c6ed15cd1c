import { type Metric, mapElement } from '../../mesh/metric.js';
import { TetMesh } from '../../mesh/tet-mesh.js';
import { Costs, EXACT_ABOVE, costOfAngle } from './cost.js';
import { turnCosine } from '../../../kernel/vectors.js';

/** Bad enough for the optimiser to try all that it has. */
const AT_LARGEST_ANGLE = costOfAngle(19.5);

/** The costs of elements as a metric sees them. The outside has no shape to keep, and is measured as it is. */
export class MetricCosts extends Costs {
  private readonly map: Float64Array = new Float64Array(6);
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
    const p = this.store.positions;
    const flattest = Math.max(
      turnCosine(p, a, b, c, d),
      turnCosine(p, a, c, d, b),
      turnCosine(p, a, d, b, c),
      turnCosine(p, b, c, a, d),
      turnCosine(p, b, d, c, a),
      turnCosine(p, c, d, a, b),
    );
    return Math.min(EXACT_ABOVE, (AT_LARGEST_ANGLE * this.opening) / (1 - flattest));
  }
}
