import { tetrahedronVolume, squaredDistance } from '../../../kernel/vectors.js';
import type { TensorMetric } from '../../mesh/tensor-metric.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { WEIGHTLESS } from '../../stages/improve/bare.js';
import { Costs, EXACT_ABOVE } from '../../stages/improve/cost.js';

/** A determinant is surely of its sign if its square is this share of the cubed sum of three squared edges. */
const SURE = 1e-28;

/** The mean ratio is 1 for an element that is regular in the metric, and 0 for a flat one. It is 3 over the energy. */
export function costOfQuality(meanRatio: number): number {
  return (3 / meanRatio) ** 3;
}

export function qualityOfCost(cost: number): number {
  return 3 / Math.cbrt(cost);
}

/** The cubed energy of an element's image, without a term for its angles. The outside has no shape to keep. */
export class TensorCosts extends Costs {
  override readonly weighsAngles: boolean = false;

  /** Elements outside must stay valid, unless the outside `isBare`. */
  constructor(
    private readonly store: TetMesh,
    private readonly metric: TensorMetric,
    private readonly isBare: boolean,
  ) {
    super(store);
  }

  override of(a: number, b: number, c: number, d: number, isInside: boolean): number {
    const { store } = this;
    if (!isInside) return this.isBare || store.isPositive(a, b, c, d) ? WEIGHTLESS : Infinity;
    const p = store.positions;
    const determinant = 6 * tetrahedronVolume(p, a, b, c, d);
    const spokes = squaredDistance(p, a, b) + squaredDistance(p, a, c) + squaredDistance(p, a, d);
    if (determinant * determinant <= SURE * spokes * spokes * spokes)
      return store.isPositive(a, b, c, d) ? EXACT_ABOVE : Infinity;
    if (determinant < 0) return Infinity;
    const squares = this.metric.squaredEdges(a, b, c, d);
    return Math.min((squares * squares * squares) / (16 * determinant * determinant), EXACT_ABOVE);
  }
}
