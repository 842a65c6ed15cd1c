import { grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { hinge } from './penalty.js';

/** Each pass takes in the residuals that the step of the last one would make positive. */
const PASSES = 3;

/** Finds the step, in up to three unknowns, that makes the positive ones among some linear residuals least. */
export class LeastSquares {
  /** The residuals where the step is zero, and a place for those a little way along one unknown. */
  values: Float64Array = new Float64Array(256);
  probes: Float64Array = new Float64Array(256);
  readonly step: Float64Array = new Float64Array(3);
  /** Three for each residual. */
  private slopes: Float64Array = new Float64Array(3 * 256);
  private count: number = 0;

  constructor() {
    expectChanges(this, 'values', 'probes', 'slopes', 'count');
  }

  reset(count: number, unknowns: number): void {
    this.count = count;
    this.values = grown(this.values, count);
    this.probes = grown(this.probes, count);
    this.slopes = grown(this.slopes, 3 * count);
    if (unknowns < 3) this.slopes.fill(0, 0, 3 * count);
  }

  /** From the `probes`, which were taken `distance` along the unknown. */
  setSlopes(unknown: number, distance: number): void {
    const { values, probes, slopes } = this;
    const inverse = 1 / distance;
    for (let i = 0; i < this.count; i++) slopes[3 * i + unknown] = (probes[i] - values[i]) * inverse;
  }

  /** `damping` times the squared step counts as well. Returns the sum of squares that the step promises. */
  solve(damping: number, longest: number): number {
    const { values, slopes, step, count } = this;
    let [x, y, z] = [0, 0, 0];
    for (let pass = 0; pass < PASSES; pass++) {
      let xx = damping, yy = damping, zz = damping, xy = 0, xz = 0, yz = 0, gx = 0, gy = 0, gz = 0; // prettier-ignore
      for (let i = 0; i < count; i++) {
        const u = slopes[3 * i];
        const v = slopes[3 * i + 1];
        const w = slopes[3 * i + 2];
        const value = values[i];
        if (!(value + u * x + v * y + w * z > 0)) continue;
        xx += u * u;
        xy += u * v;
        xz += u * w;
        yy += v * v;
        yz += v * w;
        zz += w * w;
        gx -= value * u;
        gy -= value * v;
        gz -= value * w;
      }
      const ixx = yy * zz - yz * yz;
      const ixy = xz * yz - xy * zz;
      const ixz = xy * yz - xz * yy;
      const iyz = xy * xz - xx * yz;
      const inverse = 1 / (xx * ixx + xy * ixy + xz * ixz);
      x = inverse * (ixx * gx + ixy * gy + ixz * gz);
      y = inverse * (ixy * gx + (xx * zz - xz * xz) * gy + iyz * gz);
      z = inverse * (ixz * gx + iyz * gy + (xx * yy - xy * xy) * gz);
    }
    const share = Math.min(1, longest / Math.sqrt(x * x + y * y + z * z));
    step[0] = x *= share;
    step[1] = y *= share;
    step[2] = z *= share;
    let sum = 0;
    for (let i = 0; i < count; i++)
      sum += hinge(values[i] + slopes[3 * i] * x + slopes[3 * i + 1] * y + slopes[3 * i + 2] * z);
    return sum;
  }
}
