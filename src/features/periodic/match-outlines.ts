// Gives the outlines on opposite sides of a cell the same vertices. Those of the low side are kept. The high side loses
// its own, apart from any that the envelope needs there, and those the low side gains.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { between, distance } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { type Outline, Tracing, outlinesOn } from './outlines.js';
import { type Period, type Side, imageOn, isOn, orbitOf, sidesOf } from './sides.js';
import { type Surgery, stuck } from './surgery.js';
import { SideMesh } from './triangles.js';

/** In epsilons. Where a wall meets a side at a low angle, two outlines of one curve may well be this far apart. */
const FARTHEST = 8;
/** In epsilons: this near the input's curve, a vertex suits both sides. */
const NEAR = 0.3;
/** A vertex is moved to a place within this share of an edge; a place farther along it gets a new one. */
const SLIDE = 0.4;
/** How often room is made around a vertex before a change to it is given up. */
const MOST_TRIES = 4;
/** A vertex within this many times the length of a move may be what hinders it. */
const IN_THE_WAY = 3;
const MOST_ROUNDS = 8;

/** Makes the error for a place on one side that has no match on the other, or none within epsilon if it `isClose`. */
export type Mismatch = (period: Period, at: Point, isClose: boolean) => Error;

export class OutlineMatcher {
  /** The places, with all their images, at which some side needs a vertex. */
  private readonly needed: Set<string> = new Set();
  private hasChanged: boolean = false;

  constructor(
    private readonly surgery: Surgery,
    private readonly periods: Period[],
    private readonly mismatch: Mismatch,
  ) {}

  /** An edge of the cell is on two sides, so a vertex that one pair of sides adds there is news to another pair. */
  *matchAll(): Generator<void> {
    for (const side of this.surgery.sides) yield this.restore(side);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.hasChanged = false;
      for (const period of this.periods)
        for (const [low, high] of this.pairUp(period)) yield this.match(period, low, high);
      if (!this.hasChanged) return;
    }
    throw stuck();
  }

  /** An outline may have drawn back from a sharp wedge. Opposite it the angle is blunt, and the envelope has no such room. */
  private restore(side: Side): void {
    const { surgery } = this;
    const { creases, epsilon } = surgery.operations.constraints;
    const isInPlane = (end: number): boolean =>
      Math.abs(creases.segments[3 * end + side.axis] - side.level) < NEAR * epsilon;
    const corners: number[] = [];
    for (let end = 0; end < creases.segments.length / 3; end += 2)
      if (isInPlane(end) && isInPlane(end + 1)) corners.push(end, end + 1, end + 1);
    if (corners.length === 0) return;
    const curves = new TriangleTree(creases.segments, corners);
    for (const vertex of new Set(outlinesOn(surgery, side).flatMap(({ vertices }) => vertices))) {
      if (curves.nearest(Float64Array.from(surgery.point(vertex)), -1, FARTHEST * epsilon) < 0) continue;
      const point = this.keptOnSides(vertex, curves.closest);
      if (curves.distance > NEAR * epsilon) this.withRoom(vertex, () => surgery.move(vertex, point, true), 2);
    }
  }

  /** Each outline of the low side with that of the high side, running the same way. */
  private pairUp(period: Period): [Outline, Outline][] {
    const { surgery } = this;
    const sides = sidesOf(period);
    const outlines = sides.map((side) => outlinesOn(surgery, side));
    const reach = FARTHEST * surgery.operations.constraints.epsilon;
    const wholes = sides.map((side, i) => new Tracing(surgery, side, outlines[i]));
    const strays = wholes.map((whole, i) => whole.farthestFrom(wholes[1 - i]));
    const worse = Number(strays[1].distance > strays[0].distance);
    if (strays[worse].distance > reach) throw this.mismatch(period, imageOn(sides[worse], strays[worse].at), false);

    const tracingOf = (outline: Outline): Tracing => new Tracing(surgery, sides[0], [outline]);
    const left = new Map(outlines[1].map((outline) => [outline, tracingOf(outline)]));
    const unmatched = ({ vertices }: Outline, isClose: boolean): Error =>
      this.mismatch(period, surgery.point(vertices[vertices.length >> 1]), isClose);
    const pairs = outlines[0].map((low): [Outline, Outline] => {
      const own = tracingOf(low);
      let [best, least]: [Outline | undefined, number] = [undefined, reach];
      for (const [high, other] of left) {
        if (high.isLoop !== low.isLoop || own.boxGap(other) > least) continue;
        const distance = Math.max(own.farthestFrom(other).distance, other.farthestFrom(own).distance);
        if (distance <= least) [best, least] = [high, distance];
      }
      if (!best) throw unmatched(low, true);
      left.delete(best);
      const isReversed = this.runOpposite(sides[0], low.vertices, best.vertices);
      // The sides are seen from opposite directions, so left on one is right on the other.
      if (low.solidAt !== (isReversed ? 1 : -1) * best.solidAt) throw unmatched(low, false);
      return [low, isReversed ? { ...best, vertices: best.vertices.toReversed() } : best];
    });
    for (const high of left.keys()) throw unmatched(high, true);
    return pairs;
  }

  private runOpposite(side: Side, one: number[], other: number[]): boolean {
    const at = (vertex: number): Point => imageOn(side, this.surgery.point(vertex));
    if (one[0] !== one.at(-1)) {
      const gap = (a: number, b: number): number => distance(at(a), at(b));
      return (
        gap(one[0], other.at(-1)!) + gap(one.at(-1)!, other[0]) <
        gap(one[0], other[0]) + gap(one.at(-1)!, other.at(-1)!)
      );
    }
    const areaOf = (loop: number[]): number =>
      loop.slice(1).reduce((sum, b, i) => sum + this.surgery.turn(side, at(loop[0]), at(loop[i]), at(b)), 0);
    return areaOf(one) * areaOf(other) < 0;
  }

  private match(period: Period, { vertices: low, isLoop }: Outline, { vertices: high }: Outline): void {
    const { surgery } = this;
    const [lowSide, highSide] = sidesOf(period);
    const targets = low.map((vertex) => imageOn(highSide, surgery.point(vertex)));
    if (isLoop) {
      const start = this.placeOn(high, targets[0], -1, Infinity);
      high = [...high.slice(start, -1), ...high.slice(0, start), high[start]];
    }
    for (const end of [0, -1]) this.join(period, low.at(end)!, high.at(end)!);
    const places = [0];
    for (let i = 1; i < low.length - 1; i++) {
      const reach = 1.5 * distance(targets[i - 1], targets[i]) + FARTHEST * surgery.operations.constraints.epsilon;
      places.push(this.placeOn(high, targets[i], places[i - 1], reach));
      this.join(period, low[i], high[places[i]]);
    }
    places.push(high.length - 1);
    for (let i = 1; i < low.length; i++) {
      const kept = this.decimate(high.slice(places[i - 1], places[i] + 1)).slice(1, -1);
      const edge = [low[i - 1], low[i]];
      kept.reduce((after, vertex) => {
        this.needed.add(orbitOf(this.periods, surgery.point(vertex)));
        const place = this.placeOn(edge, imageOn(lowSide, surgery.point(vertex)), after, Infinity);
        this.join(period, edge[place], vertex);
        return place;
      }, 0);
    }
  }

  /**
   * Gives an outline a vertex at a point or near it, past its vertex number `after` and within a length along it, and returns the
   * number. Its ends stay, unless `after` is negative.
   */
  private placeOn(outline: number[], point: Point, after: number, reach: number): number {
    const { surgery } = this;
    const locate = (): { edge: number; share: number } => {
      let [found, least] = [{ edge: 0, share: 0 }, Infinity];
      for (let edge = Math.max(after, 0), length = 0; edge < outline.length - 1 && length <= reach; edge++) {
        const [a, b] = [surgery.point(outline[edge]), surgery.point(outline[edge + 1])];
        const along = point.reduce((sum, x, k) => sum + (x - a[k]) * (b[k] - a[k]), 0) / distance(a, b) ** 2;
        const share = Math.max(0, Math.min(1, along));
        const gap = distance(point, between(a, b, share));
        if (gap < least) [found, least] = [{ edge, share }, gap];
        length += distance(a, b);
      }
      return found;
    };
    const { edge, share } = locate();
    const near = edge + Math.round(share);
    const isFree = after < 0 || (near > after && near < outline.length - 1);
    const here = surgery.point(outline[near]);
    if (isFree && distance(here, point) === 0) return near;
    this.hasChanged = true;
    const maySlide = isFree && Math.min(share, 1 - share) < SLIDE && !this.needed.has(orbitOf(this.periods, here));
    if (maySlide && surgery.move(outline[near], point, true)) return near;
    const added = surgery.operations.splitEdge(
      outline[edge],
      outline[edge + 1],
      Math.max(0.01, Math.min(share, 0.99)),
      Infinity,
    );
    if (added < 0) throw stuck();
    outline.splice(edge + 1, 0, added);
    return edge + 1;
  }

  /** Brings a vertex of the high side to one of the low side; or the other way, if it cannot or must not move. */
  private join(period: Period, low: number, high: number): void {
    const { surgery } = this;
    const [lowSide, highSide] = sidesOf(period);
    const [here, there] = [imageOn(highSide, surgery.point(low)), surgery.point(high)];
    if (distance(here, there) === 0) return;
    this.hasChanged = true;
    const ways: [number, Point][] = [
      [high, here],
      [low, imageOn(lowSide, there)],
    ];
    if (this.needed.has(orbitOf(this.periods, there))) ways.reverse();
    const offCurve = ([, point]: [number, Point]): number => {
      const foot = Float64Array.from(point);
      return surgery.operations.constraints.creases.project(foot) ? distance(point, [...foot] as Point) : Infinity;
    };
    const isMade = (change: (vertex: number, point: Point) => boolean, tries: number): boolean =>
      ways.some(([vertex, point]) => this.withRoom(vertex, () => change(vertex, point), tries));
    const move = (vertex: number, point: Point): boolean => surgery.move(vertex, point, true);
    if (!isMade(move, 1)) {
      for (const vertex of [low, high]) surgery.absorbNear(vertex, IN_THE_WAY * distance(here, there));
      // A forced move may uncover input, and the less the nearer it leads to the input's curve.
      if (!this.needed.has(orbitOf(this.periods, there))) ways.sort((a, b) => offCurve(a) - offCurve(b));
      if (!isMade(move, 2) && !isMade((vertex, point) => surgery.force(vertex, point), MOST_TRIES))
        throw this.mismatch(period, there, true);
    }
    if (distance(surgery.point(high), here) > 0) this.needed.add(orbitOf(this.periods, there));
  }

  /** Removes what it can between the ends of a piece of outline, and returns the rest. */
  private decimate(piece: number[]): number[] {
    const { surgery } = this;
    const isNeeded = (vertex: number): boolean => this.needed.has(orbitOf(this.periods, surgery.point(vertex)));
    for (let i = 1; i < piece.length - 1; i++) {
      const vertex = piece[i];
      const ends = [piece[i - 1], piece[i + 1]].sort(
        (a, b) => surgery.distance(vertex, a) - surgery.distance(vertex, b),
      );
      this.hasChanged = true;
      if (isNeeded(vertex)) continue;
      if (this.withRoom(vertex, () => ends.some((end) => surgery.collapse(vertex, end)), 2)) piece.splice(i--, 1);
      else this.centre(vertex, ends);
    }
    return piece;
  }

  /** Slides a vertex that must stay toward the middle of its neighbours, so that it makes no short edge. */
  private centre(vertex: number, [a, b]: number[]): void {
    const { surgery } = this;
    const middle = between(surgery.point(a), surgery.point(b), 0.5);
    for (const share of [1, 0.5]) {
      const point = Float64Array.from(between(surgery.point(vertex), middle, share));
      surgery.operations.constraints.creases.project(point);
      if (surgery.move(vertex, this.keptOnSides(vertex, point), true)) return;
    }
  }

  /** A point, put on the sides that a vertex is on. */
  private keptOnSides(vertex: number, point: Float64Array): Point {
    const { sides, mesh } = this.surgery;
    return sides.reduce((at, side) => (isOn(side, mesh.positions, vertex) ? imageOn(side, at) : at), [
      ...point,
    ] as Point);
  }

  /** Tries a change to a vertex, and between tries clears away what may hinder it. */
  private withRoom(vertex: number, change: () => boolean, tries: number = MOST_TRIES): boolean {
    const { surgery } = this;
    for (let round = 0; round < tries; round++) {
      if (change()) return true;
      surgery.tidyAround(vertex);
      if (change()) return true;
      for (const side of surgery.sides)
        for (const [other] of surgery.wings(vertex, side))
          if (surgery.isWithin(side, other)) new SideMesh(surgery, side).remove(other);
      if (change()) return true;
      if (round < tries - 1) surgery.refineWallsAt(vertex);
    }
    return false;
  }
}
