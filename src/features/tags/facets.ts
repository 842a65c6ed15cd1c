import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { edgeRings, mateOf, nextCorner, previousCorner } from '../../../kernel/edge-rings.js';
import { normalise, squaredDistance, triangleNormal, turnCosine } from '../../../kernel/vectors.js';
import type { Settings } from '../../options/settings.js';

/** A triangle lower than this share of epsilon has no normal to trust, and might lead a patch across a crease. */
const SLIVER_HEIGHT = 1e-3;
/** Coordinates that differ by less than this share of epsilon are the same, but for rounding in some file. */
export const SAME_LEVEL = 0.01;

export type Tolerances = Pick<Settings, 'epsilon' | 'featureAngle'>;

/** Triangles on shared vertices that face outward, with what selectors and patches need to know of them. */
export class Facets {
  readonly count: number;
  readonly rings: Int32Array;
  readonly areas: Float64Array;
  /** Three numbers a triangle, of length one. */
  readonly normals: Float64Array;
  readonly isSliver: Uint8Array;
  /** The distance within which coordinates count as equal. */
  readonly slack: number;
  private searchTree: TriangleTree | undefined;

  constructor(
    readonly positions: Float64Array,
    readonly triangles: Int32Array,
    readonly tolerances: Tolerances,
  ) {
    this.count = triangles.length / 3;
    this.rings = edgeRings(triangles, positions.length / 3);
    this.slack = SAME_LEVEL * tolerances.epsilon;
    this.areas = new Float64Array(this.count);
    this.normals = new Float64Array(triangles.length);
    this.isSliver = new Uint8Array(this.count);
    const normal = new Float64Array(3);
    for (let t = 0; t < this.count; t++) {
      triangleNormal(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normal);
      this.areas[t] = normalise(normal) / 2;
      this.normals.set(normal, 3 * t);
      const longest = this.lengthOf(this.longestSide(t));
      this.isSliver[t] = Number(2 * this.areas[t] < SLIVER_HEIGHT * tolerances.epsilon * longest);
    }
  }

  get tree(): TriangleTree {
    return (this.searchTree ??= new TriangleTree(this.positions, this.triangles));
  }

  lengthOf(side: number): number {
    return Math.sqrt(squaredDistance(this.positions, this.triangles[side], this.triangles[nextCorner(side)]));
  }

  longestSide(t: number): number {
    const side = this.lengthOf(3 * t + 1) > this.lengthOf(3 * t) ? 3 * t + 1 : 3 * t;
    return this.lengthOf(3 * t + 2) > this.lengthOf(side) ? 3 * t + 2 : side;
  }

  /** The angle by which the surface turns at a side that has a mate, in radians. */
  turnAt(side: number): number {
    const { positions, triangles: v } = this;
    const beyond = v[previousCorner(mateOf(this.rings, side))];
    const cosine = turnCosine(positions, v[side], v[nextCorner(side)], v[previousCorner(side)], beyond);
    return Math.acos(Math.max(-1, Math.min(1, cosine)));
  }

  /** One coordinate of each corner of a triangle. */
  levelsOf(t: number, axis: number): [number, number, number] {
    const { positions: p, triangles: v } = this;
    return [p[3 * v[3 * t] + axis], p[3 * v[3 * t + 1] + axis], p[3 * v[3 * t + 2] + axis]];
  }

  centreOf(t: number, axis: number): number {
    const [a, b, c] = this.levelsOf(t, axis);
    return (a + b + c) / 3;
  }

  /** The cosine between a triangle's normal and a unit vector. */
  facing(t: number, [x, y, z]: ArrayLike<number> & Iterable<number>): number {
    return this.normals[3 * t] * x + this.normals[3 * t + 1] * y + this.normals[3 * t + 2] * z;
  }

  /** 1 for each triangle that passes a test. */
  where(test: (t: number) => unknown): Uint8Array {
    return new Uint8Array(this.count).map((_, t) => (test(t) ? 1 : 0));
  }
}
