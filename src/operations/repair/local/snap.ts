// Makes features that all but touch do so outright. Rounding could not keep them apart, and faces that were meant to
// coincide would leave thin regions between them. Only corners and edges are shared, so a closed surface stays closed.
import { orient2d } from 'robust-predicates';
import { closestOnTriangle } from '../../../../envelope/closest-point.js';
import { IntList, grown } from '../../../../kernel/arrays.js';
import { nextCorner } from '../../../../kernel/edge-rings.js';
import { IndexTable } from '../../../../kernel/index-table.js';
import { copyPoint, dot, interpolate, normalise, squaredDistance, triangleNormal } from '../../../../kernel/vectors.js';
import type { Piece } from '../../../features/compose/pieces.js';
import { Subdivision } from '../../../stages/insert/arrangement/subdivision.js';

/** Places in a triangle are multiples of this, so that those on its sides are exactly in line. */
const PLACE_STEP = 2 ** -44;

/** Merges vertices within `tolerance` of each other, in some `pairs` of triangles, into the earlier. Changes the piece. */
export function mergeNearVertices({ positions, triangles: c }: Piece, pairs: Int32Array, tolerance: number): void {
  const heirs = new Map<number, number>();
  const staying = new Set<number>();
  for (let at = 0; at < pairs.length; at += 2)
    for (let i = 0; i < 9; i++) {
      const a = c[3 * pairs[at] + (i % 3)];
      const b = c[3 * pairs[at + 1] + ((i / 3) | 0)];
      if (a === b || squaredDistance(positions, a, b) > tolerance * tolerance) continue;
      const [low, high] = [Math.min(a, b), Math.max(a, b)];
      if (heirs.has(low) || heirs.has(high) || staying.has(high)) continue;
      heirs.set(high, low);
      staying.add(low);
    }
  if (heirs.size > 0) c.forEach((vertex, corner) => (c[corner] = heirs.get(vertex) ?? vertex));
}

/** Gathers the vertices that lie on edges and in triangles, to within a tolerance, and divides the triangles at them. */
export class Imprint {
  private positions: Float64Array;
  private vertexCount: number;
  private readonly triangles: Int32Array;
  /** By edge, the vertices on it; by triangle, those in it, and the triangles that come near it. */
  private readonly edgeNumbers: IndexTable = new IndexTable();
  private readonly onEdges: Set<number>[] = [];
  private readonly inTriangles: Map<number, Set<number>> = new Map();
  private readonly partners: Map<number, number[]> = new Map();
  private readonly crossings: IndexTable = new IndexTable();
  private readonly scratch: Float64Array = new Float64Array(9);
  private readonly normal: Float64Array = new Float64Array(3);
  private readonly heights: Float64Array = new Float64Array(6);

  constructor(
    private readonly piece: Piece,
    private readonly tolerance: number,
  ) {
    this.positions = piece.positions;
    this.vertexCount = piece.positions.length / 3;
    this.triangles = piece.triangles;
  }

  /** Puts a vertex on an edge if it lies along it, within `reach`. Returns whether it does. */
  tryOnEdge(vertex: number, a: number, b: number, reach: number = this.tolerance): boolean {
    if (!this.liesAlong(vertex, a, b, reach)) return false;
    this.addToEdge(vertex, a, b);
    return true;
  }

  /** Finds where two triangles all but touch. They may be one, which is then no wider than the tolerance. */
  compare(s: number, t: number): void {
    if (!this.reachesPlane(s, t, 0) || !this.reachesPlane(t, s, 3)) return;
    const { triangles: c, heights, tolerance } = this;
    let touches = false;
    for (let k = 0; k < 3; k++) {
      if (Math.abs(heights[k]) <= tolerance && this.tryInTriangle(c[3 * s + k], t)) touches = true;
      if (Math.abs(heights[3 + k]) <= tolerance && this.tryInTriangle(c[3 * t + k], s)) touches = true;
    }
    const isNear = (k: number, first: number): boolean =>
      Math.min(heights[first + k], heights[first + ((k + 1) % 3)]) <= tolerance &&
      Math.max(heights[first + k], heights[first + ((k + 1) % 3)]) >= -tolerance;
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++)
        if (isNear(i, 0) && isNear(j, 3) && this.tryCrossing(3 * s + i, 3 * t + j)) touches = true;
    if (!touches || s === t) return;
    if (!this.partners.get(s)?.push(t)) this.partners.set(s, [t]);
    if (!this.partners.get(t)?.push(s)) this.partners.set(t, [s]);
  }

  /** The divided piece, without the triangles that repeat a corner. New vertices come last. */
  apply(): Piece {
    const { triangles: c, edgeNumbers } = this;
    const corners = new IntList(c.length);
    const origins = new IntList(c.length / 3);
    const isDivided = (a: number, b: number): boolean => edgeNumbers.get(Math.min(a, b), Math.max(a, b), 0) >= 0;
    const add = (a: number, b: number, d: number, t: number): void => {
      if (a === b || b === d || d === a) return;
      corners.push3(a, b, d);
      origins.push(this.piece.origins[t]);
    };
    for (let t = 0; 3 * t < c.length; t++) {
      const [a, b, d] = [c[3 * t], c[3 * t + 1], c[3 * t + 2]];
      if (a === b || b === d || d === a) continue;
      if (isDivided(a, b) || isDivided(b, d) || isDivided(d, a) || this.inTriangles.has(t)) {
        const parts = this.divide(t);
        for (let at = 0; at < parts.length; at += 3) add(parts[at], parts[at + 1], parts[at + 2], t);
      } else add(a, b, d, t);
    }
    const positions = this.positions.subarray(0, 3 * this.vertexCount);
    return { positions, triangles: corners.view(), origins: origins.view() };
  }

  /** Whether s comes near the plane of t. Notes the heights of its corners from `first` on. */
  private reachesPlane(s: number, t: number, first: number): boolean {
    const { positions: p, triangles: c, normal, heights, tolerance } = this;
    const origin = 3 * c[3 * t];
    triangleNormal(p, c[3 * t], c[3 * t + 1], c[3 * t + 2], normal);
    normalise(normal);
    let [low, high] = [Infinity, -Infinity];
    for (let k = 0; k < 3; k++) {
      const at = 3 * c[3 * s + k];
      const height =
        normal[0] * (p[at] - p[origin]) +
        normal[1] * (p[at + 1] - p[origin + 1]) +
        normal[2] * (p[at + 2] - p[origin + 2]);
      heights[first + k] = height;
      low = Math.min(low, height);
      high = Math.max(high, height);
    }
    return low <= tolerance && high >= -tolerance;
  }

  private tryInTriangle(vertex: number, t: number): boolean {
    const { positions: p, triangles: c, scratch } = this;
    let isOnSide = false;
    let isAtCorner = false;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (this.tryOnEdge(vertex, c[side], c[nextCorner(side)])) isOnSide = true;
      if (squaredDistance(p, vertex, c[side]) <= this.tolerance ** 2) isAtCorner = true;
    }
    if (isOnSide || isAtCorner) return isOnSide;
    for (let k = 0; k < 3; k++) copyPoint(p, c[3 * t + k], scratch, k);
    if (closestOnTriangle(p.subarray(3 * vertex, 3 * vertex + 3), scratch, 0, this.normal) > this.tolerance ** 2)
      return false;
    this.inTriangles.set(t, (this.inTriangles.get(t) ?? new Set<number>()).add(vertex));
    return true;
  }

  /** Gives two sides that pass each other within the tolerance, away from their ends, a vertex in common. */
  private tryCrossing(one: number, other: number): boolean {
    const { positions: p, triangles: corners, tolerance, scratch } = this;
    const [a, b, c, d] = [corners[one], corners[nextCorner(one)], corners[other], corners[nextCorner(other)]];
    if (a === c || a === d || b === c || b === d) return false;
    const [u, v, w] = [this.product(a, b, a, b), this.product(c, d, c, d), this.product(a, b, c, d)];
    const [alongOne, alongOther] = [this.product(a, b, a, c), this.product(c, d, a, c)];
    const s = (alongOne * v - alongOther * w) / (u * v - w * w);
    const t = (alongOne * w - alongOther * u) / (u * v - w * w);
    if (!(s > 0 && s < 1 && t > 0 && t < 1)) return false;
    interpolate(p, c, d, t, scratch);
    copyPoint(scratch, 0, scratch, 1);
    interpolate(p, a, b, s, scratch);
    if (squaredDistance(scratch, 0, 1) > tolerance ** 2) return false;
    const isNear = (end: number, from: number, to: number): boolean =>
      this.liesAlong(end, from, to, tolerance) ||
      Math.min(squaredDistance(p, end, from), squaredDistance(p, end, to)) <= tolerance ** 2;
    if (isNear(a, c, d) || isNear(b, c, d) || isNear(c, a, b) || isNear(d, a, b)) return false;
    const [first, second] = [this.edgeNumber(a, b), this.edgeNumber(c, d)];
    const vertex = this.crossings.claim(Math.min(first, second), Math.max(first, second), 0, this.vertexCount);
    if (vertex < this.vertexCount) return true;
    this.positions = grown(p, 3 * ++this.vertexCount);
    copyPoint(scratch, 0, this.positions, vertex);
    this.addToEdge(vertex, a, b);
    this.addToEdge(vertex, c, d);
    return true;
  }

  private liesAlong(vertex: number, a: number, b: number, reach: number): boolean {
    if (vertex === a || vertex === b) return false;
    const { positions: p, normal } = this;
    const [along, squared] = [this.product(a, b, a, vertex), squaredDistance(p, a, b)];
    if (!(along > 0 && along < squared)) return false;
    triangleNormal(p, a, b, vertex, normal);
    if (dot(normal, normal) > reach * reach * squared) return false;
    return Math.min(squaredDistance(p, vertex, a), squaredDistance(p, vertex, b)) > reach * reach;
  }

  /** (b - a) · (d - c) */
  private product(a: number, b: number, c: number, d: number): number {
    const { positions: p } = this;
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += (p[3 * b + k] - p[3 * a + k]) * (p[3 * d + k] - p[3 * c + k]);
    return sum;
  }

  private edgeNumber(a: number, b: number): number {
    const edge = this.edgeNumbers.claim(Math.min(a, b), Math.max(a, b), 0, this.onEdges.length);
    this.onEdges[edge] ??= new Set();
    return edge;
  }

  private addToEdge(vertex: number, a: number, b: number): void {
    this.onEdges[this.edgeNumber(a, b)].add(vertex);
  }

  /** The vertices along a side, with its ends, each with its share of the way. Both sides of an edge get the same. */
  private chainOf(side: number): [vertex: number, share: number][] {
    const [a, b] = [this.triangles[side], this.triangles[nextCorner(side)]];
    const [low, high] = [Math.min(a, b), Math.max(a, b)];
    const shareOf = (vertex: number): number =>
      onGrid(this.product(low, high, low, vertex) / this.product(low, high, low, high));
    const between = [...(this.onEdges[this.edgeNumbers.get(low, high, 0)] ?? [])]
      .map((vertex): [number, number] => [vertex, shareOf(vertex)])
      .sort((one, other) => one[1] - other[1])
      .filter(([, share], i, all) => share > (all[i - 1]?.[1] ?? 0) && share < 1);
    const chain: [number, number][] = [[low, 0], ...between, [high, 1]];
    return a < b ? chain : chain.reverse().map(([vertex, share]) => [vertex, 1 - share]);
  }

  /** Triangulates in barycentric coordinates. The edges of partners are kept, so that faces which coincide cancel. */
  private divide(t: number): number[] {
    const { positions: p } = this;
    const ids = [...this.triangles.subarray(3 * t, 3 * t + 3)];
    const [a, b, c] = ids;
    const [xs, ys] = [
      [0, 1, 0],
      [0, 0, 1],
    ];
    const places = new Map(ids.map((id, place) => [id, place]));
    const subdivision = new Subdivision({
      turn: (i, j, k) => Math.sign(-orient2d(xs[i], ys[i], xs[j], ys[j], xs[k], ys[k])),
      locate: (point, out, place) => copyPoint(p, ids[point], out, place),
    });
    const insert = (vertex: number, x: number, y: number): void => {
      xs.push(x);
      ys.push(y);
      if (subdivision.insert(ids.push(vertex) - 1)) places.set(vertex, ids.length - 1);
    };
    for (let k = 0; k < 3; k++)
      for (const [vertex, s] of this.chainOf(3 * t + k).slice(1, -1))
        insert(vertex, [s, 1 - s, 0][k], [0, s, 1 - s][k]);
    const [uu, uv, vv] = [this.product(a, b, a, b), this.product(a, b, a, c), this.product(a, c, a, c)];
    for (const vertex of this.inTriangles.get(t) ?? []) {
      const [pu, pv] = [this.product(a, b, a, vertex), this.product(a, c, a, vertex)];
      const [x, y] = [pu * vv - pv * uv, pv * uu - pu * uv].map((part) => onGrid(part / (uu * vv - uv * uv)));
      if (x > 0 && y > 0 && x + y < 1) insert(vertex, x, y);
    }
    for (const partner of this.partners.get(t) ?? [])
      for (let side = 3 * partner; side < 3 * partner + 3; side++) {
        const along = this.chainOf(side).map(([vertex]) => places.get(vertex) ?? -1);
        for (let i = 1; i < along.length; i++)
          if (along[i - 1] >= 0 && along[i] >= 0) subdivision.require(along[i - 1], along[i], 0);
      }
    return subdivision.triangles().map((place) => ids[place]);
  }
}

function onGrid(share: number): number {
  return Math.round(share / PLACE_STEP) * PLACE_STEP;
}
