// What binds the sides of a periodic cell, beyond the envelope.
import { Guard } from '../../../envelope/guard.js';
import { type Side, isOn } from './sides.js';

/** Another guard's rules, and one more: a face that stands for a side stays in its plane, even at a sharp wedge. */
export class FlatGuard extends Guard {
  private leavesPlane: boolean = false;

  /** `sideOf` gives the side that a source lies in, if any. */
  constructor(
    { envelope, coverage, coverageShare }: Guard,
    patchIds: Int32Array,
    private readonly sideOf: (source: number) => Omit<Side, 'inward'> | undefined,
    private readonly slack: number,
  ) {
    super(envelope, coverage, coverageShare, patchIds);
  }

  override begin(): void {
    super.begin();
    this.leavesPlane = false;
  }

  override add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    super.add(positions, a, b, c, source);
    const side = this.sideOf(source);
    if (side)
      this.leavesPlane ||= [a, b, c].some((v) => Math.abs(positions[3 * v + side.axis] - side.level) > this.slack);
  }

  override allows(thorough: boolean): boolean {
    return !this.leavesPlane && super.allows(thorough);
  }
}

/** Another guard's rules, and one more while it `holds`: no face on a side may come or go. */
export class SideGuard extends Guard {
  holds: boolean = true;
  private touchesSide: boolean = false;

  constructor(
    { envelope, coverage, coverageShare }: Guard,
    patchIds: Int32Array,
    private readonly sides: Side[],
  ) {
    super(envelope, coverage, coverageShare, patchIds);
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
