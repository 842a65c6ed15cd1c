import { nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { dot, normalise, squaredDistance, triangleNormal } from '../../../kernel/vectors.js';
import { distortion } from './surface-editor.js';

/** Every triangle around a vertex that goes, before and after, is within 7 degrees of their mean: a rod keeps 26 sides. */
const LEAST_COSINE = 0.9925;
const MOST_NEIGHBOURS = 16;
const TOLERATED_DISTORTION = 2.5;
/** A round that removes less than this share of the vertices is the last. */
const SETTLED = 0.04;

/** What a vertex must be like to go. */
export interface Removable {
  /** By vertex: how many triangles it has, in this piece of surface and any other; 0 for one that must stay. */
  valences: Int32Array;
  /** By triangle: those around it must all have the same. */
  labels: Int32Array;
  /** By triangle: how far a new edge may sag, as far as the neighbours tell. */
  sags: Float32Array;
}

/**
 * Removes the vertices where a surface is smooth. It looks at nothing but their neighbours, and so is many times quicker than
 * asking an envelope, and proves nothing. Triangles keep their places, and those that go get -1 for their first corner.
 */
export class SmoothDecimator {
  /** By vertex: the one that it was merged into, or itself. */
  readonly heirs: Int32Array;
  /** By vertex: a corner at it; -1 if it is gone, or is not amid one closed fan. */
  private readonly someCorner: Int32Array;
  private readonly fan: Int32Array = new Int32Array(MOST_NEIGHBOURS);
  private readonly otherFan: Int32Array = new Int32Array(MOST_NEIGHBOURS);
  private readonly normal: Float64Array = new Float64Array(3);
  private readonly scratch: Float64Array = new Float64Array(3);

  /** `mates` has the side across each side, where there is just one and it runs the other way; else -1. */
  constructor(
    private readonly positions: Float64Array,
    readonly corners: Int32Array,
    private readonly mates: Int32Array,
    private readonly removable: Removable,
  ) {
    const { valences } = removable;
    this.heirs = valences.map((_, vertex) => vertex);
    const someCorner = (this.someCorner = new Int32Array(valences.length).fill(-1));
    for (let corner = 0; corner < corners.length; corner++) someCorner[corners[corner]] = corner;
    for (let vertex = 0; vertex < valences.length; vertex++)
      if (valences[vertex] === 0 || this.gather(vertex, this.fan) !== valences[vertex]) someCorner[vertex] = -1;
  }

  decimate(): void {
    const { someCorner } = this;
    const grew = new Uint8Array(someCorner.length);
    for (let removed = Infinity, tried = 0; removed > SETTLED * tried;) {
      removed = tried = 0;
      grew.fill(0);
      for (let vertex = 0; vertex < someCorner.length; vertex++) {
        if (someCorner[vertex] < 0 || grew[vertex]) continue;
        tried++;
        if (!this.remove(vertex)) continue;
        removed++;
        grew[this.heirs[vertex]] = 1;
      }
    }
  }

  /** Lists the corners at a vertex, anticlockwise, and returns how many there are; 0 unless they close a small fan. */
  private gather(vertex: number, fan: Int32Array): number {
    const first = this.someCorner[vertex];
    for (let count = 0, corner = first; corner >= 0 && count < MOST_NEIGHBOURS;) {
      fan[count++] = corner;
      corner = this.mates[previousCorner(corner)];
      if (corner === first) return count;
    }
    return 0;
  }

  private neighbour(i: number): number {
    return this.corners[nextCorner(this.fan[i])];
  }

  /** Merges a vertex into the nearest of its neighbours, or failing that the next nearest. */
  private remove(u: number): boolean {
    const { positions, corners, fan, normal, scratch } = this;
    const { labels } = this.removable;
    const count = this.gather(u, fan);
    if (count < 4) return false;
    normal.fill(0);
    let nearest = 0;
    let next = 0;
    for (let i = 0, least = Infinity, nextLeast = Infinity; i < count; i++) {
      if (labels[triangleOf(fan[i])] !== labels[triangleOf(fan[0])]) return false;
      triangleNormal(positions, u, this.neighbour(i), corners[previousCorner(fan[i])], scratch);
      for (let k = 0; k < 3; k++) normal[k] += scratch[k];
      const squared = squaredDistance(positions, u, this.neighbour(i));
      if (squared < least) {
        next = nearest;
        nextLeast = least;
        nearest = i;
        least = squared;
      } else if (squared < nextLeast) {
        next = i;
        nextLeast = squared;
      }
    }
    normalise(normal);
    let worst = TOLERATED_DISTORTION;
    for (let i = 0; i < count; i++) {
      const b = corners[previousCorner(fan[i])];
      if (!this.liesFlat(u, this.neighbour(i), b) || this.sags(u, this.neighbour(i), fan[i])) return false;
      worst = Math.max(worst, distortion(positions, u, this.neighbour(i), b));
    }
    return this.collapse(u, count, nearest, worst) || this.collapse(u, count, next, worst);
  }

  private liesFlat(a: number, b: number, c: number): boolean {
    const { scratch } = this;
    triangleNormal(this.positions, a, b, c, scratch);
    const product = dot(scratch, this.normal);
    return product > 0 && product * product > LEAST_COSINE * LEAST_COSINE * dot(scratch, scratch);
  }

  /** A neighbour's depth under the tangent plane is what an edge of twice the length would sag by. */
  private sags(u: number, neighbour: number, corner: number): boolean {
    let depth = 0;
    for (let k = 0; k < 3; k++)
      depth += this.normal[k] * (this.positions[3 * neighbour + k] - this.positions[3 * u + k]);
    return Math.abs(depth) > this.removable.sags[triangleOf(corner)];
  }

  /** Merges u, whose fan is listed, into neighbour number `at`, unless that spoils a triangle or the topology. */
  private collapse(u: number, count: number, at: number, worst: number): boolean {
    const { corners, mates, fan, otherFan, someCorner } = this;
    const v = this.neighbour(at);
    const before = (at + count - 1) % count;
    for (let i = 0; i < count; i++) {
      if (i === at || i === before) continue;
      const b = corners[previousCorner(fan[i])];
      if (distortion(this.positions, v, this.neighbour(i), b) > worst || !this.liesFlat(v, this.neighbour(i), b))
        return false;
    }
    const others = this.gather(v, otherFan);
    let shared = 0;
    for (let j = 0; j < others; j++)
      for (let i = 0; i < count; i++) shared += +(corners[nextCorner(otherFan[j])] === this.neighbour(i));
    if (shared !== 2 || others + count - 4 > MOST_NEIGHBOURS) return false;
    for (let i = 0; i < count; i++) corners[fan[i]] = v;
    this.closeUp(nextCorner(fan[at]), previousCorner(fan[at]));
    this.closeUp(fan[before], nextCorner(fan[before]));
    someCorner[v] = mates[previousCorner(fan[at])];
    corners[3 * triangleOf(fan[at])] = corners[3 * triangleOf(fan[before])] = someCorner[u] = -1;
    this.heirs[u] = v;
    return true;
  }

  /** Joins what lies across two sides of a triangle that has lost its third. The second starts where the first ends. */
  private closeUp(first: number, second: number): void {
    const { corners, mates, someCorner } = this;
    mates[mates[first]] = mates[second];
    mates[mates[second]] = mates[first];
    if (someCorner[corners[second]] >= 0) someCorner[corners[second]] = mates[first];
  }
}
