// Gives the high side of a cell the triangles of the low side, once both have the same outlines.
import { squaredDistance } from '../../../kernel/vectors.js';
import { distance } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { type Period, type Side, imageOn, sidesOf } from './sides.js';
import { type Surgery, type Triangle, stuck } from './surgery.js';

/** A triangle that is made on the way must have this share of the squares of its sides as area, if there is a choice. */
const FLATTEST = 1e-9;

type Edge = [right: number, left: number];

export function* copyTriangles(surgery: Surgery, period: Period): Generator<void> {
  const [low, high] = sidesOf(period);
  const side = new SideMesh(surgery, high);
  const triangles = surgery.trianglesOn(low);
  const imageOf = (vertex: number): Point => imageOn(high, surgery.point(vertex));
  const neighbours = new Map<number, Set<number>>();
  for (const corners of triangles)
    for (const a of corners)
      neighbours.set(a, new Set([...(neighbours.get(a) ?? []), ...corners.filter((b) => b !== a)]));

  const old = new Set(surgery.trianglesOn(high).flat());
  const byPlace = new Map([...old].map((vertex) => [surgery.point(vertex).join(), vertex]));
  const twins = new Map<number, number>();
  const spare = new Set([...old].filter((vertex) => surgery.isWithin(high, vertex)));
  for (const vertex of neighbours.keys()) {
    const twin = byPlace.get(imageOf(vertex).join());
    if (twin === undefined) continue;
    twins.set(vertex, twin);
    spare.delete(twin);
  }
  // The map grows as it is gone through. An edge of the low side is a way that does not leave the high one.
  for (const [vertex, twin] of twins)
    for (const next of neighbours.get(vertex)!) {
      if (!twins.has(next)) twins.set(next, side.place(imageOf(next), twin, spare));
      yield;
    }
  if (twins.size < neighbours.size) throw stuck();
  for (const vertex of spare) yield side.remove(vertex);
  for (const [vertex, others] of neighbours)
    for (const other of others) if (vertex < other) yield side.connect(twins.get(vertex)!, twins.get(other)!);
  if (surgery.trianglesOn(high).length !== triangles.length) throw stuck();
}

/** The faces on one side, as a triangulation of the plane. */
export class SideMesh {
  constructor(
    private readonly surgery: Surgery,
    private readonly side: Side,
  ) {}

  /** A vertex at a point that can be seen from another: one of the `spare` ones if it can move there, or a new one. */
  place(point: Point, from: number, spare: Set<number>): number {
    const { surgery, side } = this;
    const { triangle } = this.walk(from, point);
    const distanceOf = (vertex: number): number => distance(surgery.point(vertex), point);
    for (const vertex of triangle.filter((v) => spare.has(v)).sort((a, b) => distanceOf(a) - distanceOf(b)))
      if (surgery.move(vertex, point, false)) {
        spare.delete(vertex);
        surgery.tidyAround(vertex);
        return vertex;
      }
    const isWithin = ([a, b]: number[]): boolean => surgery.isEdgeWithin(side, a, b);
    return surgery.insert(point, triangle, triangle.map((a, k) => [a, triangle[(k + 1) % 3]]).filter(isWithin));
  }

  /** Takes out a vertex that is within the side, and fills its polygon with the fattest ears. */
  remove(vertex: number): void {
    const next = new Map(this.surgery.wings(vertex).map(([b, c]) => [b, c]));
    const polygon = [...next.keys()].slice(0, 1);
    while (polygon.length < next.size) polygon.push(next.get(polygon.at(-1)!)!);
    const triangles: Triangle[] = [];
    while (polygon.length >= 3) {
      const ears = polygon.map((b, i): Triangle => [polygon.at(i - 1)!, b, polygon[(i + 1) % polygon.length]]);
      const holds = (ear: Triangle, v: number): boolean =>
        !ear.includes(v) && ear.every((a, k) => this.fatness(a, ear[(k + 1) % 3], v) >= -FLATTEST);
      const scores = ears.map((ear) => (polygon.some((v) => holds(ear, v)) ? 0 : 1) * this.fatness(...ear));
      const best = scores.indexOf(Math.max(...scores));
      if (!(scores[best] > 0)) throw stuck();
      triangles.push(ears[best]);
      polygon.splice(best, 1);
    }
    this.surgery.sink(this.side, vertex, triangles);
  }

  /** Flips the edges that cross the segment between two vertices until it is an edge itself (Sloan's method). */
  connect(from: number, to: number): void {
    const { surgery, side } = this;
    if (surgery.wings(from, side).some(([b, c]) => b === to || c === to)) return;
    const queue = this.walk(from, surgery.point(to)).crossed;
    // The method needs fewer flips than the square of the crossings, unless flat triangles send it round in a circle.
    const enough = (queue.length + 2) ** 2;
    let flipsLeft = 2 * enough;
    for (let refused = 0; queue.length > 0;) {
      const [a, b] = queue.shift()!;
      const [c, d] = [this.apexOf(a, b), this.apexOf(b, a)];
      if (
        Math.min(this.fatness(c, a, d), this.fatness(d, b, c)) <=
        (refused > queue.length || flipsLeft < enough ? 0 : FLATTEST)
      ) {
        if (refused++ > 2 * queue.push([a, b])) throw stuck();
        continue;
      }
      refused = 0;
      const middle = surgery.operations.splitEdge(a, b, 0.5, Infinity);
      if (middle < 0 || flipsLeft-- === 0) throw stuck();
      surgery.sink(side, middle, [
        [c, a, d],
        [d, b, c],
      ]);
      if (this.fatness(from, to, c) * this.fatness(from, to, d) < 0) queue.push([c, d]);
    }
  }

  /** The triangle that holds a point, and the edges on the straight way there. A vertex on that way counts as to its right. */
  private walk(from: number, point: Point): { triangle: Triangle; crossed: Edge[] } {
    const { surgery, side } = this;
    const isLeft = (vertex: number): boolean =>
      surgery.turn(side, surgery.point(from), point, surgery.point(vertex)) > 0;
    const first = surgery.wings(from, side).find(([b, c]) => !isLeft(b) && isLeft(c));
    if (!first) throw stuck();
    let [behind, right, left] = [from, first[0], first[1]];
    const crossed: Edge[] = [];
    while (surgery.turn(side, surgery.point(right), surgery.point(left), point) < 0) {
      crossed.push([right, left]);
      const ahead = this.apexOf(left, right);
      if (isLeft(ahead)) [behind, left] = [left, ahead];
      else [behind, right] = [right, ahead];
    }
    return { triangle: [behind, right, left], crossed };
  }

  /** The third corner of the triangle to the left of an edge. */
  private apexOf(a: number, b: number): number {
    const wing = this.surgery.wings(a, this.side).find(([next]) => next === b);
    if (!wing) throw stuck();
    return wing[1];
  }

  /** The signed area of a triangle over the squares of its sides. */
  private fatness(a: number, b: number, c: number): number {
    const { surgery } = this;
    const p = surgery.mesh.positions;
    const squares = squaredDistance(p, a, b) + squaredDistance(p, b, c) + squaredDistance(p, c, a);
    return surgery.turn(this.side, surgery.point(a), surgery.point(b), surgery.point(c)) / squares;
  }
}
