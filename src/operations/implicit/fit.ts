// A contour has its vertices on the zero set, but cuts across creases and tight bends. Splitting edges mends both.
import { IntList, grown } from '../../../kernel/arrays.js';
import { edgeRings, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { dot, squaredDistance } from '../../../kernel/vectors.js';
import type { Contour } from './contour.js';
import { type Foot, type ZeroSet, between, distance } from './zero-set.js';

/** Each round of splits cuts the error to a quarter. */
const MOST_ROUNDS = 6;
/** A crease is sought within this many lengths of the edge that crosses it; a blade's lies farther off. */
const CREASE_REACH = 3;
/** Feet for the middle of a crease start this share of the way to the far corners of its two triangles. */
const BESIDE_CREASE = 0.3;
/** A bend whose radius is within about this many tolerances is a crease. */
const CREASE_WIDTH = 0.25;
const YIELD_EVERY = 1 << 14;

/** Brings the contour of one label within about `tolerance` of the zero set, with creases above `angle` radians. */
export function* fitContour(
  rough: Contour,
  zeroSet: ZeroSet,
  tolerance: number,
  angle: number,
): Generator<void, Contour> {
  const fitter = new Fitter(rough, zeroSet, tolerance, Math.cos(angle));
  yield* fitter.sharpen();
  for (let round = 0; round < MOST_ROUNDS && (yield* fitter.refine()); round++);
  return fitter.result();
}

class Fitter {
  private positions: Float64Array;
  private vertexCount: number;
  private triangles: Int32Array;
  private ahead: Int32Array;
  private readonly onCrease: Set<number> = new Set();
  /** Edges between vertices below this have been looked at. */
  private firstFresh: number = 0;

  constructor(
    rough: Contour,
    private readonly zeroSet: ZeroSet,
    private readonly tolerance: number,
    private readonly cosine: number,
  ) {
    ({ positions: this.positions, triangles: this.triangles, ahead: this.ahead } = rough);
    this.vertexCount = rough.positions.length / 3;
  }

  /** Splits the edges that cross a crease on it, and the triangles that lie across a corner at it. */
  *sharpen(): Generator<void> {
    const { triangles } = this;
    const known = new Map<number, Foot | undefined>();
    const footOf = (vertex: number, locks: number): Foot | undefined => {
      const key = 8 * vertex + locks;
      if (!known.has(key)) known.set(key, this.zeroSet.project(this.point(vertex), this.tolerance, locks));
      return known.get(key);
    };
    const middles = yield* this.findMiddles((side) => {
      const [a, b] = [triangles[side], triangles[nextCorner(side)]];
      const locks = this.locksOf(a, b);
      const [one, other] = [footOf(a, locks), footOf(b, locks)];
      if (!one || !other || dot(one.normal, other.normal) > this.cosine) return -1;
      // Split where the edge would cross the crease if both faces were laid flat, no triangle is folded over.
      const edge = other.point.map((x, k) => x - one.point[k]);
      const [before, after] = [Math.abs(dot(edge, other.normal)), Math.abs(dot(edge, one.normal))];
      const anchor = between(this.point(a), this.point(b), before / (before + after));
      return this.addOnCrease(this.meet([one, other], anchor, distance(one.point, other.point), locks));
    });
    this.split(middles, (t) => {
      const feet = [0, 1, 2].map((k) => footOf(triangles[3 * t + k], 0));
      if (!feet.every((foot) => foot !== undefined)) return -1;
      const size = distance(feet[0].point, feet[1].point) + distance(feet[0].point, feet[2].point);
      return this.addOnCrease(this.meet(feet, feet[0].point, size, 0));
    });
  }

  /** Splits the edges whose middle is too far from the zero set. Returns whether there were any. */
  *refine(): Generator<void, boolean> {
    const { triangles, firstFresh } = this;
    this.firstFresh = this.vertexCount;
    const middles = yield* this.findMiddles((side, mate) => {
      const [a, b] = [triangles[side], triangles[nextCorner(side)]];
      if (Math.max(a, b) < firstFresh) return -1;
      const length = Math.sqrt(squaredDistance(this.positions, a, b));
      if (length < 4 * this.tolerance) return -1;
      const middle = between(this.point(a), this.point(b), 0.5);
      const locks = this.locksOf(a, b);
      if (locks === 0 && this.onCrease.has(a) && this.onCrease.has(b)) {
        const feet = [side, mate].map((corner) =>
          this.zeroSet.project(
            between(middle, this.point(triangles[previousCorner(corner)]), BESIDE_CREASE),
            length,
            0,
          ),
        );
        const point = feet.every((foot) => foot !== undefined) ? this.meet(feet, middle, length / 8, 0) : undefined;
        if (point) return distance(point, middle) > this.tolerance ? this.addOnCrease(point) : -1;
      }
      const foot = this.zeroSet.project(middle, length / 2, locks);
      return foot && distance(foot.point, middle) > this.tolerance ? this.add(foot.point) : -1;
    });
    this.split(middles, () => -1);
    return this.vertexCount > this.firstFresh;
  }

  result(): Contour {
    const { triangles, ahead } = this;
    return { positions: this.positions.slice(0, 3 * this.vertexCount), triangles, ahead, behind: ahead.map(() => 1) };
  }

  /** For each side, the vertex that `middleOf` makes on its edge, or -1. Edges among the box's faces are not asked. */
  private *findMiddles(middleOf: (side: number, mate: number) => number): Generator<void, Int32Array> {
    const { triangles, ahead } = this;
    const rings = edgeRings(triangles, this.vertexCount);
    const middles = new Int32Array(triangles.length).fill(-1);
    for (let side = 0; side < triangles.length; side++) {
      const mate = mateOf(rings, side);
      if (mate > side && Math.max(ahead[triangleOf(side)], ahead[triangleOf(mate)]) === 0)
        middles[side] = middles[mate] = middleOf(side, mate);
      if (side % YIELD_EVERY === 0) yield;
    }
    return middles;
  }

  /** `centreOf` may make a vertex in a triangle whose three sides are split. */
  private split(middles: Int32Array, centreOf: (triangle: number) => number): void {
    const triangles = new IntList(this.triangles.length);
    const ahead = new IntList(this.ahead.length);
    for (let t = 0; t < this.ahead.length; t++) {
      for (const vertex of this.piecesOf(t, middles, centreOf)) triangles.push(vertex);
      while (3 * ahead.length < triangles.length) ahead.push(this.ahead[t]);
    }
    this.triangles = triangles.toArray();
    this.ahead = ahead.toArray();
  }

  private piecesOf(t: number, middles: Int32Array, centreOf: (triangle: number) => number): number[] {
    const sides = [3 * t, 3 * t + 1, 3 * t + 2];
    const first = sides.find((side) => middles[side] >= 0 && middles[previousCorner(side)] < 0) ?? sides[0];
    const turned = [first, nextCorner(first), previousCorner(first)];
    const [a, b, c] = turned.map((side) => this.triangles[side]);
    const [ab, bc, ca] = turned.map((side) => middles[side]);
    if (ab < 0) return [a, b, c];
    if (bc < 0) return [a, ab, c, ab, b, c];
    if (ca < 0)
      return squaredDistance(this.positions, a, bc) < squaredDistance(this.positions, ab, c)
        ? [ab, b, bc, a, ab, bc, a, bc, c]
        : [ab, b, bc, a, ab, c, ab, bc, c];
    const centre = centreOf(t);
    if (centre < 0) return [a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca];
    return [a, ab, b, bc, c, ca].flatMap((vertex, k, ring) => [centre, vertex, ring[(k + 1) % 6]]);
  }

  private meet(feet: Foot[], anchor: Float64Array, length: number, locks: number): Float64Array | undefined {
    const search = { cosine: this.cosine, reach: CREASE_REACH * length, tolerance: CREASE_WIDTH * this.tolerance };
    return this.zeroSet.meet(feet, anchor, search, locks);
  }

  /** A bit for each axis on whose side of the box both vertices lie. */
  private locksOf(a: number, b: number): number {
    const { box } = this.zeroSet;
    let locks = 0;
    for (let k = 0; k < 3; k++) {
      const x = this.positions[3 * a + k];
      if (x === this.positions[3 * b + k] && (x === box[k] || x === box[3 + k])) locks |= 1 << k;
    }
    return locks;
  }

  private point(vertex: number): Float64Array {
    return this.positions.slice(3 * vertex, 3 * vertex + 3);
  }

  private addOnCrease(point: Float64Array | undefined): number {
    if (!point) return -1;
    this.onCrease.add(this.vertexCount);
    return this.add(point);
  }

  private add(point: Float64Array): number {
    this.positions = grown(this.positions, 3 * this.vertexCount + 3);
    this.positions.set(point, 3 * this.vertexCount);
    return this.vertexCount++;
  }
}
