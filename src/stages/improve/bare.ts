// A mesh whose outside has no shape: nothing there hinders an operation, nor stops the boundary from crossing itself.
import { IntList } from '../../../kernel/arrays.js';
import { boundingBox, turnCosine } from '../../../kernel/vectors.js';
import { Costs, costOfAngle, costOfEnergy } from './cost.js';
import { MetricCosts } from './metric-costs.js';
import { EDGE_ORDERS } from '../../mesh/edges.js';
import { NO_SOURCE, OUTSIDE, TetMesh } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

/** The cost of an element outside: too little to weigh on any decision, but not the zero that means "no element". */
export const WEIGHTLESS = 1e-30;
/** An element as good as the floor must pass, though its shape is worked out here by other sums. */
const SLACK = 1e-9;
/** The usual cost does not look at the angles of elements that are about this good, in degrees. */
const WELL_SHAPED = 35;

/** The smallest dihedral angle, in degrees, and the largest energy that an element may have. */
export interface Floor {
  angle: number;
  energy: number;
}

export const NO_FLOOR: Floor = { angle: 0, energy: Infinity };

/** Some tetrahedra, and then one outside on each of the `outer` faces. Those all meet in one new vertex, the apex. */
export function bareMesh(points: Float64Array, tetrahedra: ArrayLike<number>, outer: ArrayLike<number>): TetMesh {
  const apex = points.length / 3;
  const corners = new Int32Array(tetrahedra.length + (4 * outer.length) / 3 + 4).fill(apex);
  corners.set(tetrahedra);
  for (let i = 0; i < outer.length; i++) corners[tetrahedra.length + i + Math.floor(i / 3)] = outer[i];
  // An element that stands alone is all hull, which pins the apex. Where its corners lie does not matter.
  corners.set([apex + 1, apex + 2, apex + 3], corners.length - 3);
  const positions = new Float64Array(points.length + 12);
  positions.set(points);
  const far = boundingBox(points, tetrahedra).subarray(3);
  for (let i = 0; i < 12; i++) positions[points.length + i] = far[i % 3] + 1;
  return new TetMesh(positions, corners);
}

/** The same solid on the same vertices, without the elements outside, which hinder changes to its surface. */
export function withBareOutside(box: TetMesh): TetMesh {
  const slots = new IntList();
  const outer = new IntList();
  for (let slot = 0; slot < 4 * box.tetCount; slot++) {
    if (box.regions[tetOf(slot)] <= OUTSIDE) continue;
    slots.push(slot);
    if (box.regionBeyond(slot) === OUTSIDE) for (let k = 0; k < 3; k++) outer.push(box.faceVertex(slot, k));
  }
  const tetrahedra = slots.view().map((slot) => box.corners[slot]);
  const mesh = bareMesh(box.positions, tetrahedra, outer.view());
  mesh.featureTypes.set(box.featureTypes);
  mesh.sheets = box.sheets;
  slots.view().forEach((from, slot) => {
    mesh.regions[tetOf(slot)] = box.regions[tetOf(from)];
    if (box.sources[from] !== NO_SOURCE) mesh.setSource(slot, box.sources[from]);
  });
  return mesh;
}

/** Costs for such a mesh where its inside is measured by a metric. */
export class BareMetricCosts extends MetricCosts {
  override of(a: number, b: number, c: number, d: number, isInside: boolean, bound: number): number {
    return isInside ? super.of(a, b, c, d, true, bound) : WEIGHTLESS;
  }
}

/**
 * Costs for such a mesh. An element below the floor costs infinitely much, so that no operation
 * can make one, whatever it would gain elsewhere.
 */
export class BareCosts extends Costs {
  private hasFloor: boolean = true;
  private readonly mostEnergy: number;
  private readonly leastTurn: number;
  private readonly safeCost: number;
  private readonly corners: Int32Array = new Int32Array(4);

  constructor(
    private readonly store: TetMesh,
    { angle, energy }: Floor,
  ) {
    super(store);
    this.mostEnergy = costOfEnergy(energy) * (1 + SLACK);
    this.leastTurn = -Math.cos((angle * (1 - SLACK) * Math.PI) / 180);
    this.safeCost = angle < WELL_SHAPED ? Math.min(costOfAngle(angle), this.mostEnergy) : 0;
  }

  /** For costing the elements that are there already, since rounding may put a very flat one below its own floor. */
  withoutFloor<T>(work: () => T): T {
    this.hasFloor = false;
    const result = work();
    this.hasFloor = true;
    return result;
  }

  override of(a: number, b: number, c: number, d: number, isInside: boolean, bound: number): number {
    if (!isInside) return WEIGHTLESS;
    const cost = super.of(a, b, c, d, true, bound);
    if (cost <= this.safeCost || cost > bound || !this.hasFloor) return cost;
    if (cost > this.mostEnergy && super.of(a, b, c, d, false, Infinity) > this.mostEnergy) return Infinity;
    const { corners: v } = this;
    v[0] = a;
    v[1] = b;
    v[2] = c;
    v[3] = d;
    for (const e of EDGE_ORDERS)
      if (turnCosine(this.store.positions, v[e[0]], v[e[1]], v[e[2]], v[e[3]]) < this.leastTurn) return Infinity;
    return cost;
  }
}
