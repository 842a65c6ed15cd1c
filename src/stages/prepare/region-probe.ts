import { squaredDistanceToBox } from '../../../envelope/box-tree.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { select } from '../../../kernel/select.js';
import type { InsideRule } from '../../options/mesh-options.js';

/** What `RegionProbe` answers near a hole. */
export const IN_DOUBT = -1;
/** A winding number farther than this from a whole number is in doubt. */
const DOUBT = 0.3;
/** A rough winding number is enough for that. */
const FARNESS = 1.5;

/** How the solids that hold a point decide its region. */
export interface PointRule {
  /** How many solids there are. */
  count: number;
  /**
   * For operands that are walls between solids, each drawn once: 1 if a solid lies behind an operand's triangles, -1 if
   * it lies before them, else 0. Without it, each operand bounds the solid of its own number.
   */
  sideOf?(operand: number, solid: number): number;
  /** The region of a point in just these solids, or 0. By default each solid is a region, and the last one wins. */
  regionOf?(solids: number[]): number;
  /** Gaps between different regions that are narrower than this many epsilons are closed. */
  weldWidth?: number;
  /** The region that is the space around the solid, if there is one. Distances are those of the solid. */
  surround?: number;
}

/** Tells the region at a point from winding numbers, before there is a mesh to classify. */
export class RegionProbe {
  private readonly solids: { tree: TriangleTree; winding: WindingNumber }[] = [];

  constructor(
    tree: TriangleTree,
    weights: Int32Array,
    /** By triangle. */
    operands: Int32Array | undefined,
    private readonly rule: PointRule,
    private readonly inside: InsideRule,
  ) {
    if (!operands) {
      this.solids.push({ tree, winding: new WindingNumber(tree, weights) });
      return;
    }
    const members: number[][] = [];
    operands.forEach((operand, t) => (members[operand] ??= []).push(t));
    for (let solid = 0; solid < rule.count; solid++) {
      const sideOf = (operand: number): number => rule.sideOf?.(operand, solid) ?? Number(operand === solid);
      const own = Int32Array.from(members.filter((_, operand) => sideOf(operand) !== 0).flat());
      const corners = new Int32Array(3 * own.length).map((_, i) => i);
      const part = new TriangleTree(select(tree.coordinates, 9, own), corners);
      const winding = new WindingNumber(
        part,
        own.map((t) => weights[t] * sideOf(operands[t])),
      );
      this.solids.push({ tree: part, winding });
    }
  }

  regionAt(point: Float64Array): number {
    const holding: number[] = [];
    for (let solid = 0; solid < this.solids.length; solid++) {
      const { tree, winding } = this.solids[solid];
      if (squaredDistanceToBox(point, tree.nodes.boxes, 0) > 0) continue;
      const value = Math.abs(winding.at(point, FARNESS));
      const whole = Math.round(value);
      if (Math.abs(value - whole) > DOUBT && (value < 1 || this.inside === 'even-odd')) return IN_DOUBT;
      if (this.inside === 'even-odd' ? whole % 2 === 1 : whole > 0) holding.push(solid);
    }
    return this.rule.regionOf?.(holding) ?? (holding.at(-1) ?? -1) + 1;
  }
}
