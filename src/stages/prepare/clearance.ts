import type { InputSurface } from '../../../envelope/input-surface.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { allocate, isShared } from '../../../kernel/arrays.js';
import { mateOf } from '../../../kernel/edge-rings.js';
import { dot, normalise, triangleArea, triangleCentre, triangleNormal } from '../../../kernel/vectors.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { type Pass, pass, startPass } from '../../parallel/pass.js';
import { shareClasses } from '../../parallel/share.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { Walls } from '../../mesh/walls.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { Simplified } from './triangle-mesh.js';

/** Shares of epsilon for simplifying: in the open, and at the least on a thin wall. */
const SIMPLIFY_SHARE = 0.8;
const LEAST_SHARE = 0.05;
/** Sheets in contact may cross, since what opens between two that keep within this share is closed as a gap. */
const CONTACT_SHARE = 0.3;
/** Two sheets that each keep within this share of the gap between them cannot cross. */
const CLEARANCE_SHARE = 0.45;
/** Sheets whose normals have a larger cosine than this run side by side. */
const ABREAST = 0.7;
/** Solid this many epsilons in front of a triangle buries it. */
const BURIAL_DEPTH = 0.15;
/** A triangle this many epsilons across may be part of a wedge, and is measured near its corners too. */
const LARGE = 25;
/** If none of so many triangles is buried, the others are not asked. */
const SAMPLES = 150;
/** Hidden surface is much if it has this many squares of the edge length, and this share of all; so many triangles tell. */
const LEAST_HIDDEN = 100;
const HIDDEN_SHARE = 0.15;
const HIDDEN_SAMPLES = 1000;

/** What is known of a triangle; 0 until it is asked about. */
const EXPOSED = 1;
const HIDDEN = 2;

export const narrowRun: Pass<{ clearance: Clearance; radii: Float32Array }, void> = pass(
  'narrow',
  ({ clearance, radii }, from, to) => {
    for (let t = from; t < to; t++) radii[t] = clearance.narrowedRadius(t);
  },
);

/** What lies around each triangle of the input, as far as that bears on simplifying it. */
export class Clearance {
  private readonly verdicts: Uint8Array;
  private readonly winding: WindingNumber | undefined;
  private readonly direction: Float64Array = new Float64Array(3);
  private readonly front: Float64Array = new Float64Array(3);
  private readonly point: Float64Array = new Float64Array(3);

  constructor(
    private readonly inputSurface: InputSurface,
    private readonly epsilons: Float32Array,
    weights: Int32Array,
    rings: Int32Array,
    /** By triangle: whether another sheet may be near, where that is known. */
    private readonly isNear?: Uint8Array,
    /** Whether sheets that face each other across a narrow gap may be in contact. In a sound input they are not. */
    private readonly mayTouch: boolean = true,
  ) {
    const { count } = inputSurface.tree;
    this.verdicts = allocate(Uint8Array, count, isShared(inputSurface.normals));
    for (let t = 0; t < count; t++) {
      let junctions = 0;
      for (let side = 3 * t; side < 3 * t + 3; side++) if (rings[side] !== side && mateOf(rings, side) < 0) junctions++;
      if (junctions > 1 || weights[t] === 0) this.verdicts[t] = HIDDEN;
    }
    this.winding = new WindingNumber(inputSurface.tree, weights);
    let buried = false;
    for (let t = 0; t < count && !buried; t += Math.ceil(count / SAMPLES)) buried = this.isBuried(t, this.winding);
    if (!buried) this.winding = undefined;
  }

  /** The envelope for simplifying. It narrows where another sheet is near, so that a thin wall's sides stay apart. */
  *narrowRadii(pool: WorkerPool): Generator<unknown, Float32Array> {
    const radii = pool.allocate(Float32Array, this.verdicts.length);
    yield* startPass(pool, narrowRun, { clearance: this, radii }, radii.length);
    return radii;
  }

  narrowedRadius(t: number): number {
    return Math.max(LEAST_SHARE * this.epsilons[t], CLEARANCE_SHARE * this.clearance(t));
  }

  /**
   * The envelope for remeshing a classified boundary. Sheets that were in contact have become one there, so the `narrowed`
   * radii stay only for the sources of faces that still have another close before or behind them.
   */
  widenedFor({ positions, triangles, sources }: Simplified, narrowed: Float32Array): Float32Array {
    const { point, direction, front: other, epsilons } = this;
    const tree = new TriangleTree(positions, triangles);
    const normalOf = (t: number, out: Float64Array): number => {
      triangleNormal(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, out);
      return normalise(out);
    };
    const radii = epsilons.map((epsilon) => SIMPLIFY_SHARE * epsilon);
    sources.forEach((source, t) => {
      if (narrowed[source] >= radii[source] || normalOf(t, direction) < epsilons[source] ** 2) return;
      triangleCentre(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, point);
      for (let side = 0; side < 2; side++) {
        const hit = tree.cast(point, direction, radii[source] / CLEARANCE_SHARE, t);
        if (hit >= 0 && normalOf(hit, other) > 0 && Math.abs(dot(direction, other)) > ABREAST)
          radii[source] = Math.max(narrowed[source], CLEARANCE_SHARE * tree.distance);
        for (let k = 0; k < 3; k++) direction[k] = -direction[k];
      }
    });
    return radii;
  }

  /**
   * Whether a triangle is likely to end up on the solid's boundary with nothing else lying on it. Refining any other
   * would only multiply the cuts between it and its neighbours.
   */
  isExposed(t: number): boolean {
    this.verdicts[t] ||= this.winding && this.isBuried(t, this.winding) ? HIDDEN : EXPOSED;
    return this.verdicts[t] === EXPOSED;
  }

  /** Whether some of the surface was found to have solid on both sides. */
  get hasBuried(): boolean {
    return this.winding !== undefined;
  }

  /** Whether much of the surface is buried or lies on other surface, by the faces that it would be refined into. */
  isMuchHidden(sizeAt: SizeField, walls: Walls | undefined): boolean {
    const { point } = this;
    const { coordinates: c, count } = this.inputSurface.tree;
    let [faces, all] = [0, 0];
    const stride = Math.ceil(count / HIDDEN_SAMPLES);
    for (let t = 0; t < count; t += stride) {
      triangleCentre(c, 3 * t, 3 * t + 1, 3 * t + 2, point);
      const size = walls?.sizeAt(point, sizeAt(point)) ?? sizeAt(point);
      const pieces = (stride * triangleArea(c, 3 * t, 3 * t + 1, 3 * t + 2)) / (size * size);
      all += pieces;
      if (!this.isExposed(t)) faces += pieces;
    }
    return faces > Math.max(LEAST_HIDDEN, HIDDEN_SHARE * all);
  }

  /** Once the radii are narrowed, and for a surface that has nothing buried. */
  liesOnAnother(t: number): boolean {
    return this.verdicts[t] === HIDDEN;
  }

  private isBuried(t: number, winding: WindingNumber): boolean {
    const { front: point } = this;
    const { tree, normals } = this.inputSurface;
    triangleCentre(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, point);
    for (let k = 0; k < 3; k++) point[k] += BURIAL_DEPTH * this.epsilons[t] * normals[3 * t + k];
    return winding.at(point, 1.5) > 0.5;
  }

  /** How far the nearest other sheet is, straight in front or behind, up to where that stops mattering. */
  private clearance(t: number): number {
    if (this.isNear?.[t] === 0) return (SIMPLIFY_SHARE * this.epsilons[t]) / CLEARANCE_SHARE;
    const { point } = this;
    const { coordinates: c } = this.inputSurface.tree;
    triangleCentre(c, 3 * t, 3 * t + 1, 3 * t + 2, point);
    let clearance = this.gapAt(t, (SIMPLIFY_SHARE * this.epsilons[t]) / CLEARANCE_SHARE);

    if (triangleArea(c, 3 * t, 3 * t + 1, 3 * t + 2) < (LARGE * this.epsilons[t]) ** 2) return clearance;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      triangleCentre(c, 3 * t, 3 * t + 1, 3 * t + 2, point);
      for (let k = 0; k < 3; k++) point[k] += 0.85 * (c[3 * corner + k] - point[k]);
      clearance = this.gapAt(t, clearance);
    }
    return clearance;
  }

  private gapAt(t: number, reach: number): number {
    const { tree, normals } = this.inputSurface;
    for (let sign = -1; sign <= 1; sign += 2) {
      for (let k = 0; k < 3; k++) this.direction[k] = sign * normals[3 * t + k];
      const hit = tree.cast(this.point, this.direction, reach, t);
      if (hit < 0) continue;
      const gap = tree.distance;
      const facing =
        normals[3 * t] * normals[3 * hit] +
        normals[3 * t + 1] * normals[3 * hit + 1] +
        normals[3 * t + 2] * normals[3 * hit + 2];
      const isWall = sign < 0 && facing < 0 && this.isExposed(t);
      if (gap < LEAST_SHARE * this.epsilons[t]) this.verdicts[t] = HIDDEN;
      reach = Math.min(
        reach,
        isWall || !this.mayTouch ? gap : Math.max(gap, (CONTACT_SHARE * this.epsilons[t]) / CLEARANCE_SHARE),
      );
    }
    return reach;
  }
}

shareClasses({ Clearance });
