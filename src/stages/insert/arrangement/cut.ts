// The arrangement of a surface that crosses itself: triangles are cut along their intersections, exactly, so that the
// faces that result meet only in whole edges and in vertices. Triangles that meet no other stay whole.
import { IntList } from '../../../../kernel/arrays.js';
import { nextCorner } from '../../../../kernel/edge-rings.js';
import { IndexTable } from '../../../../kernel/index-table.js';
import { orient } from '../../../../kernel/predicates.js';
import { copyPoint } from '../../../../kernel/vectors.js';
import { DistinctPoints } from './distinct-points.js';
import { Subdivision } from './subdivision.js';

export interface Cuts {
  points: DistinctPoints;
  /** Three points a face. */
  faces: Int32Array;
  /** The triangle that each face lies in and faces as. Where several overlap in a plane, it is the first of them. */
  sources: Int32Array;
  /** Such faces once more for each of the other triangles, facing as that does. */
  repeats: Pick<Cuts, 'faces' | 'sources'>;
}

/** What a triangle has in common with others. */
interface Contacts {
  /** Two points, which may be one, and a plane through them that the triangle does not lie in. */
  segments: number[];
  /** The earlier triangles that overlap it in its plane. */
  overlaps: number[];
  /** And the later ones. */
  overlappedBy: number[];
}

/** Takes distinct points, triangles with area, and as `pairs` all those that meet, with the earlier one first. */
export function* cut(positions: Float64Array, triangles: Int32Array, pairs: Int32Array): Generator<void, Cuts> {
  const cutter = new Cutter(positions, triangles);
  for (const t of pairs) for (let k = 0; k < 3; k++) cutter.points.distinct(triangles[3 * t + k]);
  for (let at = 0; at < pairs.length; at += 2) {
    cutter.meet(pairs[at], pairs[at + 1]);
    if (at % 8192 === 0) yield;
  }
  const faces = new IntList(triangles.length);
  const sources = new IntList(triangles.length / 3);
  for (let t = 0; 3 * t < triangles.length; t++) {
    if (cutter.contacts[t]) cutter.divide(t, faces);
    else faces.push3(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    while (3 * sources.length < faces.length) sources.push(t);
    if (t % 1024 === 0) yield;
  }
  const repeats = { faces: cutter.repeatedFaces.view(), sources: cutter.repeatedSources.view() };
  return { points: cutter.points, faces: faces.view(), sources: sources.view(), repeats };
}

class Cutter {
  readonly points: DistinctPoints;
  readonly contacts: (Contacts | undefined)[];
  readonly repeatedFaces: IntList = new IntList();
  readonly repeatedSources: IntList = new IntList();
  /** By triangle its plane, and by side a plane that stands on it; -1 until they are needed. */
  private readonly planes: Int32Array;
  private readonly walls: Int32Array;
  private readonly crossings: IndexTable = new IndexTable();
  /** By point, an edge that it is known to lie on. */
  private readonly edges: Map<number, [number, number]> = new Map();

  constructor(
    private readonly positions: Float64Array,
    private readonly triangles: Int32Array,
  ) {
    this.points = new DistinctPoints(positions);
    this.contacts = new Array<undefined>(triangles.length / 3).fill(undefined);
    this.planes = new Int32Array(triangles.length / 3).fill(-1);
    this.walls = new Int32Array(triangles.length).fill(-1);
  }

  /** Notes in both triangles what they have in common. */
  meet(s: number, t: number): void {
    const ends = new Set<number>();
    if (this.pierce(s, t, ends)) {
      this.pierce(t, s, ends);
      const [a, b = a] = ends;
      this.contactsOf(s).segments.push(a, b, this.planeOf(t));
      this.contactsOf(t).segments.push(a, b, this.planeOf(s));
      return;
    }
    this.contactsOf(t).overlaps.push(s);
    this.contactsOf(s).overlappedBy.push(t);
    for (let k = 0; k < 3; k++) {
      this.clip(3 * s + k, t);
      this.clip(3 * t + k, s);
    }
  }

  /** Adds the faces of a triangle that has contacts. */
  divide(t: number, faces: IntList): void {
    const { points } = this;
    const { segments, overlaps, overlappedBy } = this.contacts[t]!;
    const corners = this.cornersOf(t);
    const [axis, sense] = this.viewOf(t);
    // The subdivision's points, and for each as bits the sides of the triangle that it is known to lie on.
    const ids = [...corners];
    const sides = [0b101, 0b011, 0b110];
    const places = new Map(corners.map((id, place) => [id, place]));
    const enter = (id: number): number => {
      const [a, b] = this.edges.get(id)?.map((end) => corners.indexOf(end)) ?? [-1, -1];
      sides.push(a >= 0 && b >= 0 ? sides[a] & sides[b] : 0);
      places.set(id, ids.length);
      return ids.push(id) - 1;
    };
    const subdivision = new Subdivision({
      turn: (a, b, c) => (sides[a] & sides[b] & sides[c] ? 0 : sense * points.turn(axis, ids[a], ids[b], ids[c])),
      locate: (point, out, place) => copyPoint(points.positions, ids[point], out, place),
      cross: (one, other) => enter(points.distinct(points.addCrossing(~one, ~other, this.planeOf(t)))),
    });
    segments.forEach((id, at) => at % 3 < 2 && !places.has(id) && subdivision.insert(enter(id)));
    for (let at = 0; at < segments.length; at += 3)
      subdivision.require(places.get(segments[at])!, places.get(segments[at + 1])!, segments[at + 2]);
    const parts = subdivision.triangles().map((place) => ids[place]);
    for (let at = 0; at < parts.length; at += 3) {
      const face = parts.slice(at, at + 3);
      const isIn = (other: number): boolean => face.every((point) => this.holds(other, point));
      if (overlaps.some(isIn)) continue;
      faces.push3(face[0], face[1], face[2]);
      for (const other of overlappedBy.filter(isIn)) {
        const [a, b, c] = this.cornersOf(other);
        const turn = +(points.turn(axis, a, b, c) !== sense);
        this.repeatedFaces.push3(face[0], face[1 + turn], face[2 - turn]);
        this.repeatedSources.push(other);
      }
    }
  }

  /** Adds the points in which the edges of s pass through t, or end in it. Returns false if s lies in t's plane. */
  private pierce(s: number, t: number, ends: Set<number>): boolean {
    const { positions: p } = this;
    const [own, other] = [this.cornersOf(s), this.cornersOf(t)];
    const heights = own.map((vertex) => orient(p, other[0], other[1], other[2], vertex));
    if (heights.every((height) => height === 0)) return false;
    for (let k = 0; k < 3; k++) {
      const [a, b] = [own[k], own[(k + 1) % 3]];
      if (heights[k] === 0 && this.holds(t, a)) ends.add(a);
      if (heights[k] * heights[(k + 1) % 3] >= 0) continue;
      const turns = other.map((vertex, i) => orient(p, a, b, vertex, other[(i + 1) % 3]));
      if (!(turns.includes(1) && turns.includes(-1))) ends.add(this.crossing(a, b, this.planeOf(t)));
    }
    return true;
  }

  /** Notes in t the part of it that a side of another triangle in its plane runs through. */
  private clip(side: number, t: number): void {
    const { points, triangles } = this;
    const [a, b] = [triangles[side], triangles[nextCorner(side)]];
    const corners = this.cornersOf(t);
    const [axis] = this.viewOf(t);
    const turn = (u: number, v: number, w: number): number => (w === u || w === v ? 0 : points.turn(axis, u, v, w));
    const ends = new Set([a, b].filter((end) => this.holds(t, end)));
    const turns = corners.map((corner) => turn(a, b, corner));
    corners.forEach((u, k) => {
      const v = corners[(k + 1) % 3];
      if (turns[k] === 0 && this.isBetween(a, b, u)) ends.add(u);
      if (turns[k] * turns[(k + 1) % 3] < 0 && turn(u, v, a) * turn(u, v, b) < 0)
        ends.add(this.crossing(u, v, this.wallOf(side)));
    });
    const { segments } = this.contactsOf(t);
    const [first, last = first] = ends;
    if (ends.size > 0) segments.push(first, last, this.wallOf(side));
  }

  /** Whether a point in a triangle's plane lies in the triangle or on its edges. */
  private holds(t: number, point: number): boolean {
    const corners = this.cornersOf(t);
    if (corners.includes(point)) return true;
    const [axis, sense] = this.viewOf(t);
    return corners.every((a, k) => this.points.turn(axis, a, corners[(k + 1) % 3], point) !== -sense);
  }

  /** For a vertex on the line through a and b. */
  private isBetween(a: number, b: number, vertex: number): boolean {
    const { positions: p } = this;
    const side = (end: number, k: number): number => Math.sign(p[3 * end + k] - p[3 * vertex + k]);
    return [0, 1, 2].every((k) => side(a, k) * side(b, k) <= 0);
  }

  private crossing(a: number, b: number, plane: number): number {
    const { points, crossings } = this;
    const [low, high] = [Math.min(a, b), Math.max(a, b)];
    const known = crossings.get(low, high, plane);
    if (known >= 0) return known;
    const point = points.distinct(points.addCrossing(low, high, plane));
    this.edges.set(point, [low, high]);
    return crossings.claim(low, high, plane, point);
  }

  /** An axis to see a triangle along, and its turn as seen so. */
  private viewOf(t: number): [axis: number, sense: number] {
    const { points, triangles: c } = this;
    const axis = points.steepestAxis(this.planeOf(t));
    return [axis, points.turn(axis, c[3 * t], c[3 * t + 1], c[3 * t + 2])];
  }

  private planeOf(t: number): number {
    const { planes, triangles: c } = this;
    if (planes[t] < 0) planes[t] = this.points.addPlane(c[3 * t], c[3 * t + 1], c[3 * t + 2]);
    return planes[t];
  }

  private wallOf(side: number): number {
    const { walls, points, triangles } = this;
    if (walls[side] < 0) {
      const above = points.addAbove(this.planeOf(Math.floor(side / 3)), triangles[side], 1);
      walls[side] = points.addPlane(triangles[side], triangles[nextCorner(side)], above);
    }
    return walls[side];
  }

  private contactsOf(t: number): Contacts {
    return (this.contacts[t] ??= { segments: [], overlaps: [], overlappedBy: [] });
  }

  private cornersOf(t: number): number[] {
    const { triangles: c } = this;
    return [c[3 * t], c[3 * t + 1], c[3 * t + 2]];
  }
}
