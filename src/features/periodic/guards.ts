// What binds the sides of a periodic cell, beyond the envelope.
import { Guard } from '../../../envelope/guard.js';
import { type Plane, type Side, isOn } from './sides.js';
import { IntList } from '../../../kernel/arrays.js';
import { copyPoint, tetrahedronVolume, triangleArea, triangleWidth } from '../../../kernel/vectors.js';
import type { Constraints } from '../../stages/improve/constraints.js';

/** In epsilons. Where all faces are wider than this, a move within epsilon does next to nothing for the elements. */
const WIDE = 10;
/** In epsilons. It leaves room for coordinates that were stored in single precision. */
const IN_PLANE = 1e-3;

const corners = new Float64Array(12);

/**
 * Another guard's rules, and one more: wide faces that lie in the planes of their input triangles stay in them. A flat
 * interface is then flat to rounding error, and the moduli of a laminate come out exact.
 */
class PlaneGuard extends Guard {
  /** Off for a move that has to be made. */
  keepsWideFaces: boolean = true;
  private readonly removed: IntList = new IntList();
  private readonly added: IntList = new IntList();
  private positions: Float64Array = new Float64Array(0);
  private readonly epsilon: number;

  constructor({ guard, patchIds, epsilon }: Constraints) {
    super(guard.envelope, guard.coverage, guard.coverageShare, patchIds);
    this.epsilon = epsilon;
  }

  override begin(): void {
    super.begin();
    this.removed.clear();
    this.added.clear();
  }

  override remove(positions: Float64Array, a: number, b: number, c: number): void {
    super.remove(positions, a, b, c);
    this.positions = positions;
    this.removed.push3(a, b, c);
  }

  override add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    super.add(positions, a, b, c, source);
    this.added.push3(a, b, c);
  }

  override allows(thorough: boolean): boolean {
    const { items, length } = this.removed;
    let isWide = this.keepsWideFaces && length > 0;
    for (let at = 0; at < length && isWide; at += 3)
      isWide = triangleWidth(this.positions, items[at], items[at + 1], items[at + 2]) > WIDE * this.epsilon;
    return !(isWide && this.areInPlanes(this.removed) && !this.areInPlanes(this.added)) && super.allows(thorough);
  }

  /** Whether each of some faces lies in the plane of one of the change's sources. */
  private areInPlanes({ items, length }: IntList): boolean {
    const { coordinates } = this.envelope.inputSurface.tree;
    const isIn = (source: number, vertex: number): boolean => {
      corners.set(coordinates.subarray(9 * source, 9 * source + 9));
      copyPoint(this.positions, vertex, corners, 3);
      const height = (3 * tetrahedronVolume(corners, 0, 1, 2, 3)) / triangleArea(corners, 0, 1, 2);
      return Math.abs(height) < IN_PLANE * this.epsilon;
    };
    const holds = (source: number, at: number): boolean =>
      source >= 0 && isIn(source, items[at]) && isIn(source, items[at + 1]) && isIn(source, items[at + 2]);
    for (let at = 0; at < length; at += 3) if (!this.sources.view().some((source) => holds(source, at))) return false;
    return true;
  }
}

/** Where a solid ends along its periodic axes, to within `slack`. */
export interface Ends {
  planes: Plane[];
  /** By source: the plane that it lies in, if any. */
  ofSource: (Plane | undefined)[];
  slack: number;
  /** Whether the input is. The cap of an open channel may stand for the wall beside it. */
  isClosed: boolean;
}

/**
 * Its rules, and two more. A face that stands for a side stays in its plane, even at a sharp wedge. No other face may come
 * to lie in that plane, which would change the outline on one side alone.
 */
export class FlatGuard extends PlaneGuard {
  /** Off while faces are brought into the planes. */
  keepsPlanes: boolean = true;
  /** Of the change in hand: whether a face leaves its plane, one of a wall comes into a plane, and a wall's face goes. */
  private leavesPlane: boolean = false;
  private entersPlane: boolean = false;
  private changesWall: boolean = false;

  constructor(
    constraints: Constraints,
    private readonly ends: Ends,
  ) {
    super(constraints);
  }

  override begin(): void {
    super.begin();
    this.leavesPlane = this.entersPlane = this.changesWall = false;
  }

  override remove(positions: Float64Array, a: number, b: number, c: number): void {
    super.remove(positions, a, b, c);
    this.changesWall ||= !this.isInAny(this.ends.planes, positions, [a, b, c]);
  }

  override add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    super.add(positions, a, b, c, source);
    const { planes, ofSource, isClosed } = this.ends;
    const own = ofSource[source];
    if (own) this.leavesPlane ||= !this.isInAny([own], positions, [a, b, c]);
    else this.entersPlane ||= isClosed && source >= 0 && this.isInAny(planes, positions, [a, b, c]);
  }

  override allows(thorough: boolean): boolean {
    const breaksPlane = this.leavesPlane || (this.entersPlane && this.changesWall);
    return !(this.keepsPlanes && breaksPlane) && super.allows(thorough);
  }

  private isInAny(planes: Plane[], positions: Float64Array, face: number[]): boolean {
    return planes.some(({ axis, level }) =>
      face.every((vertex) => Math.abs(positions[3 * vertex + axis] - level) <= this.ends.slack),
    );
  }
}

/** Its rules, and one more while it `holds`: no face on a side may come or go. */
export class SideGuard extends FlatGuard {
  holds: boolean = true;
  private touchesSide: boolean = false;

  constructor(
    constraints: Constraints,
    ends: Ends,
    private readonly sides: Side[],
  ) {
    super(constraints, ends);
  }

  override begin(): void {
    super.begin();
    this.touchesSide = false;
  }

  override remove(positions: Float64Array, a: number, b: number, c: number): void {
    super.remove(positions, a, b, c);
    this.touchesSide ||= this.sides.some((side) => isOn(side, positions, a, b, c));
  }

  override add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    super.add(positions, a, b, c, source);
    this.touchesSide ||= this.sides.some((side) => isOn(side, positions, a, b, c));
  }

  override allows(thorough: boolean): boolean {
    return !(this.holds && this.touchesSide) && super.allows(thorough);
  }
}
