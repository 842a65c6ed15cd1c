import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { ANGLE_WEIGHT } from './cost.js';
import type { Editor } from './editor.js';
import type { Star } from './star.js';
import { type Metric, applyMap } from '../../mesh/metric.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';

/** Terms that weigh less than this against the worst are left out. */
const NEGLIGIBLE = 1e-4;
/** The power that stands in for "the worst": higher follows the maximum more closely, and takes shorter steps. */
const SHARP_POWER = 8;
/** Where each entry of a symmetric matrix, row by row, is among its six numbers. */
const SYMMETRIC = [0, 1, 2, 1, 3, 4, 2, 4, 5];

/**
 * One Newton step for a vertex, on the root of a norm of its elements' costs. The square root of a cubed energy is a
 * cubed length over a linear volume, which is convex, so the step always leads downhill. A dihedral angle brings its own
 * gradient and borrows the curvature of its element's energy.
 */
export class Newton {
  readonly step: Float64Array = new Float64Array(3);
  /** After `accumulate`: the mean squared distance from the vertex to its neighbours. */
  squaredReach: number = 0.5;
  /** The total weight, the gradient, and the Hessian as xx, xy, xz, yy, yz, zz, all of the logarithm. */
  private readonly sums: Float64Array = new Float64Array(10);
  /** The opposite face's corners as seen from the vertex, twice over so that they can be taken in any rotation. */
  private readonly face: Float64Array = new Float64Array(15);
  /** For each face at the vertex: its squared normal, and the gradient of the logarithm of that. */
  private readonly sides: Float64Array = new Float64Array(12);
  private power: number = 1;
  /** While an element is taken in a metric: its map, the sums of the others, and its own Hessian by rows. */
  private readonly map: Float64Array = new Float64Array(6);
  private readonly held: Float64Array = new Float64Array(10);
  private readonly rows: Float64Array = new Float64Array(9);

  constructor(private readonly editor: Editor) {}

  /** Weighs the star's elements: all of them by their energy, or with `forWorst` mainly the worst, angles included. */
  accumulate(star: Star, forWorst: boolean, outsideWeight: number): void {
    const { sums, face: f } = this;
    const { costs, mesh, metric } = this.editor;
    const { positions: p, corners, regions } = mesh;
    const { items, length } = star.slots;
    const scale = 1 / Math.max(star.worstInside, outsideWeight * star.worstOutside);
    const x = p[3 * star.vertex];
    const y = p[3 * star.vertex + 1];
    const z = p[3 * star.vertex + 2];
    this.power = forWorst ? SHARP_POWER : 1;
    sums.fill(0);
    let reach = 0;
    let counted = 0;
    for (let i = 0; i < length; i++) {
      const slot = items[i];
      const isInside = regions[tetOf(slot)] !== OUTSIDE;
      const factor = isInside ? scale : scale * outsideWeight;
      if (this.raise(factor * costs[tetOf(slot)]) < NEGLIGIBLE) continue;
      const a = 3 * corners[otherSlot(slot, 1)];
      const b = 3 * corners[otherSlot(slot, 2)];
      const c = 3 * corners[otherSlot(slot, 3)];
      f[0] = p[a] - x;
      f[1] = p[a + 1] - y;
      f[2] = p[a + 2] - z;
      f[3] = p[b] - x;
      f[4] = p[b + 1] - y;
      f[5] = p[b + 2] - z;
      f[6] = p[c] - x;
      f[7] = p[c + 1] - y;
      f[8] = p[c + 2] - z;
      const isMapped = metric !== undefined && isInside && this.enterMetric(metric, slot);
      const ax = f[0];
      const ay = f[1];
      const az = f[2];
      const bx = f[3];
      const by = f[4];
      const bz = f[5];
      const cx = f[6];
      const cy = f[7];
      const cz = f[8];
      const spokes = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
      let sx = ax + bx + cx;
      let sy = ay + by + cy;
      let sz = az + bz + cz;
      const squares = 4 * spokes - (sx * sx + sy * sy + sz * sz);
      let nx = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
      let ny = (bz - az) * (cx - ax) - (bx - ax) * (cz - az);
      let nz = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
      const inverse = 1 / Math.max(nx * ax + ny * ay + nz * az, 1e-14 * squares * Math.sqrt(squares));
      const overSquares = 1 / squares;
      reach += spokes;
      counted += 3;
      // Now n is minus the gradient of log(volume), and s minus that of log(squares).
      nx *= inverse;
      ny *= inverse;
      nz *= inverse;
      sx *= 2 * overSquares;
      sy *= 2 * overSquares;
      sz *= 2 * overSquares;
      let weight = this.addTerm(
        (factor * squares * squares * squares * inverse * inverse) / 16,
        2 * nx - 3 * sx,
        2 * ny - 3 * sy,
        2 * nz - 3 * sz,
      );
      if (forWorst && isInside && this.editor.measure.weighsAngles) {
        for (let k = 0; k < 6; k++) f[9 + k] = f[k];
        weight += this.addAngles(ANGLE_WEIGHT * factor, inverse, nx, ny, nz);
      }
      sums[4] += weight * (18 * overSquares - 3 * sx * sx + 2 * nx * nx);
      sums[5] += weight * (2 * nx * ny - 3 * sx * sy);
      sums[6] += weight * (2 * nx * nz - 3 * sx * sz);
      sums[7] += weight * (18 * overSquares - 3 * sy * sy + 2 * ny * ny);
      sums[8] += weight * (2 * ny * nz - 3 * sy * sz);
      sums[9] += weight * (18 * overSquares - 3 * sz * sz + 2 * nz * nz);
      if (isMapped) this.leaveMetric();
    }
    this.squaredReach = reach / counted;
  }

  /**
   * Finds the step: free if `freedoms` is 3, square to the unit `axis` if it is 2, and along it if it is 1. Returns the
   * share by which the norm is expected to fall, or 0 if there is no step.
   */
  solve(freedoms: number, axis: Float64Array): number {
    const { sums, step } = this;
    const gx = sums[1];
    const gy = sums[2];
    const gz = sums[3];
    const mean = (this.power - 0.5) / sums[0];
    const xx = sums[4] - mean * gx * gx;
    const xy = sums[5] - mean * gx * gy;
    const xz = sums[6] - mean * gx * gz;
    const yy = sums[7] - mean * gy * gy;
    const yz = sums[8] - mean * gy * gz;
    const zz = sums[9] - mean * gz * gz;
    const x = axis[0];
    const y = axis[1];
    const z = axis[2];
    if (freedoms === 1) {
      const curvature = x * (xx * x + 2 * (xy * y + xz * z)) + y * (yy * y + 2 * yz * z) + zz * z * z;
      for (let k = 0; k < 3; k++) step[k] = (-axis[k] * (gx * x + gy * y + gz * z)) / curvature;
    } else {
      const ixx = yy * zz - yz * yz;
      const ixy = xz * yz - xy * zz;
      const ixz = xy * yz - xz * yy;
      const iyy = xx * zz - xz * xz;
      const iyz = xy * xz - xx * yz;
      const izz = xx * yy - xy * xy;
      const inverse = -1 / (xx * ixx + xy * ixy + xz * ixz);
      // A Lagrange multiplier takes out of the gradient what would lead off the plane.
      const wx = ixx * x + ixy * y + ixz * z;
      const wy = ixy * x + iyy * y + iyz * z;
      const wz = ixz * x + iyz * y + izz * z;
      const multiplier = freedoms === 2 ? (wx * gx + wy * gy + wz * gz) / (wx * x + wy * y + wz * z) : 0;
      step[0] = inverse * (ixx * gx + ixy * gy + ixz * gz - multiplier * wx);
      step[1] = inverse * (ixy * gx + iyy * gy + iyz * gz - multiplier * wy);
      step[2] = inverse * (ixz * gx + iyz * gy + izz * gz - multiplier * wz);
    }
    const gain = -(gx * step[0] + gy * step[1] + gz * step[2]) / (2 * sums[0]);
    const squared = step[0] * step[0] + step[1] * step[1] + step[2] * step[2];
    if (!(squared < Infinity) || gain === 0) return 0;
    const scale = Math.sign(gain) * Math.min(1, Math.sqrt((0.16 * this.squaredReach) / squared));
    for (let k = 0; k < 3; k++) step[k] *= scale;
    return Math.abs(gain);
  }

  /** If the metric has a map for a slot's element, turns the stored face into its image and sets the sums aside. */
  private enterMetric(metric: Metric, slot: number): boolean {
    const { corners: c } = this.editor.mesh;
    if (!metric.mapOf(c[slot], c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], this.map))
      return false;
    for (let at = 0; at < 9; at += 3) applyMap(this.map, this.face, at);
    for (let i = 0; i < 10; i++) {
      this.held[i] = this.sums[i];
      this.sums[i] = 0;
    }
    return true;
  }

  /** Takes the image's gradient g and Hessian H back through the map S, as S g and S H S, and adds the other sums. */
  private leaveMetric(): void {
    const { sums, held, map, rows } = this;
    applyMap(map, sums, 1);
    for (let i = 0; i < 9; i++) rows[i] = sums[4 + SYMMETRIC[i]];
    for (let at = 0; at < 9; at += 3) applyMap(map, rows, at);
    for (let i = 0, at = 4; i < 3; i++)
      for (let j = i; j < 3; j++)
        sums[at++] =
          map[SYMMETRIC[3 * i]] * rows[j] +
          map[SYMMETRIC[3 * i + 1]] * rows[3 + j] +
          map[SYMMETRIC[3 * i + 2]] * rows[6 + j];
    for (let i = 0; i < 10; i++) sums[i] += held[i];
  }

  private raise(ratio: number): number {
    if (this.power === 1) return ratio;
    const fourth = ratio * ratio * ratio * ratio;
    return fourth * fourth;
  }

  private addTerm(ratio: number, gx: number, gy: number, gz: number): number {
    const { sums } = this;
    const weight = this.raise(ratio);
    const curved = weight * this.power;
    sums[0] += weight;
    sums[1] += weight * gx;
    sums[2] += weight * gy;
    sums[3] += weight * gz;
    sums[4] += curved * gx * gx;
    sums[5] += curved * gx * gy;
    sums[6] += curved * gx * gz;
    sums[7] += curved * gy * gy;
    sums[8] += curved * gy * gz;
    sums[9] += curved * gz * gz;
    return weight;
  }

  /** Adds the six dihedral angles of the element whose opposite face is stored, and returns their weight. */
  private addAngles(factor: number, inverse: number, nx: number, ny: number, nz: number): number {
    const { face: f, sides } = this;
    let weight = 0;
    for (let i = 0; i < 3; i++) {
      const b = 3 * i + 3;
      const c = b + 3;
      const mx = f[b + 1] * f[c + 2] - f[b + 2] * f[c + 1];
      const my = f[b + 2] * f[c] - f[b] * f[c + 2];
      const mz = f[b] * f[c + 1] - f[b + 1] * f[c];
      const ex = f[c] - f[b];
      const ey = f[c + 1] - f[b + 1];
      const ez = f[c + 2] - f[b + 2];
      const squared = (sides[4 * i] = mx * mx + my * my + mz * mz);
      const gx = (sides[4 * i + 1] = (2 * (my * ez - mz * ey)) / squared);
      const gy = (sides[4 * i + 2] = (2 * (mz * ex - mx * ez)) / squared);
      const gz = (sides[4 * i + 3] = (2 * (mx * ey - my * ex)) / squared);
      const ratio = (factor * (nx * nx + ny * ny + nz * nz) * squared) / (ex * ex + ey * ey + ez * ez);
      if (ratio > 0.4) weight += this.addTerm(ratio, gx + 2 * nx, gy + 2 * ny, gz + 2 * nz);
    }
    for (let i = 0; i < 3; i++) {
      const j = i === 2 ? 0 : 4 * i + 4;
      const k = i === 0 ? 8 : 4 * i - 4;
      const over = 2 / (f[3 * i] * f[3 * i] + f[3 * i + 1] * f[3 * i + 1] + f[3 * i + 2] * f[3 * i + 2]);
      const ratio = (factor * sides[j] * sides[k] * inverse * inverse * over) / 2;
      if (!(ratio > 0.4)) continue;
      const gx = sides[j + 1] + sides[k + 1] + 2 * nx + over * f[3 * i];
      const gy = sides[j + 2] + sides[k + 2] + 2 * ny + over * f[3 * i + 1];
      const gz = sides[j + 3] + sides[k + 3] + 2 * nz + over * f[3 * i + 2];
      weight += this.addTerm(ratio, gx, gy, gz);
    }
    return weight;
  }
}
