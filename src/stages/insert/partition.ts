import { IntList, Marks, grown } from '../../../kernel/arrays.js';
import type { PointSet } from '../../../kernel/point-set.js';
import type { Complex } from './complex.js';

/**
 * Cuts convex cells by the planes of the triangles that cross them. A triangle is named by its plane in the point set,
 * whose three corners are its own. Those below `realCount` are tracked; the others only cut.
 */
export class Partition {
  /** The finished cells, each a list of face references. */
  readonly cells: number[][] = [];
  private readonly points: PointSet;
  private readonly loop: IntList = new IntList();
  private readonly vertices: IntList = new IntList();
  private readonly seen: Marks = new Marks();
  private sides: Int32Array = new Int32Array(0);
  /** By vertex, the edge that leaves it around the new face. */
  private leaving: Int32Array = new Int32Array(0);
  /** By triangle, the first of three planes that stand on its sides, plus one. */
  private fences: Int32Array = new Int32Array(0);

  constructor(
    private readonly complex: Complex,
    private readonly realCount: number,
  ) {
    this.points = complex.points;
  }

  /** Cuts a cell until none of the triangles crosses any part of it. */
  cut(root: number[], crossing: number[]): void {
    const { complex, points } = this;
    const pending = [root, crossing];
    for (let isRoot = true; pending.length > 0; isRoot = false) {
      const triangles = pending.pop()!;
      const cell = pending.pop()!;
      if (triangles.length > 0) this.listVertices(cell);
      let plane = -1;
      while (plane < 0 && triangles.length > 0) {
        plane = triangles.pop()!;
        if (!this.straddles(plane) || (!isRoot && this.isFencedOff(plane))) plane = -1;
      }
      if (plane < 0) {
        this.cells.push(cell);
        continue;
      }
      const below: number[] = [];
      const above: number[] = [];
      const wall = this.split(cell, plane, below, above);
      const lower: number[] = [];
      const upper: number[] = [];
      if (plane < this.realCount) complex.addCandidate(wall, plane);
      for (const triangle of triangles) {
        const a = points.side(plane, points.planeCorner(triangle, 0));
        const b = points.side(plane, points.planeCorner(triangle, 1));
        const c = points.side(plane, points.planeCorner(triangle, 2));
        if (a > 0 || b > 0 || c > 0) upper.push(triangle);
        if (a < 0 || b < 0 || c < 0) lower.push(triangle);
        if (a === 0 && b === 0 && c === 0 && triangle < this.realCount) complex.addCandidate(wall, triangle);
      }
      pending.push(below, lower, above, upper);
    }
  }

  private listVertices(cell: number[]): void {
    const { complex, loop, vertices, seen } = this;
    complex.refresh(cell);
    seen.reset(this.points.count);
    vertices.clear();
    for (const reference of cell) {
      complex.loopOf(reference >> 1, loop);
      for (let i = 0; i < loop.length; i++)
        if (seen.add(complex.from(loop.items[i]))) vertices.push(complex.from(loop.items[i]));
    }
  }

  /** Notes the side of each listed vertex, and returns whether there are some on both. */
  private straddles(plane: number): boolean {
    const { vertices, points } = this;
    const sides = (this.sides = grown(this.sides, points.count));
    let found = 0;
    for (let i = 0; i < vertices.length; i++) {
      const side = (sides[vertices.items[i]] = points.side(plane, vertices.items[i]));
      found |= side > 0 ? 1 : side < 0 ? 2 : 0;
    }
    return found === 3;
  }

  /** Whether the listed vertices all lie beyond one side of a triangle, so that its plane need not cut them. */
  private isFencedOff(triangle: number): boolean {
    const { vertices, points } = this;
    this.fences = grown(this.fences, triangle + 1);
    if (this.fences[triangle] === 0) this.fences[triangle] = this.raiseFences(triangle) + 1;
    nextSide: for (let side = 0; side < 3; side++) {
      const fence = this.fences[triangle] - 1 + side;
      const inward = points.sureSide(fence, points.planeCorner(triangle, (side + 2) % 3));
      if (inward === 0) continue;
      for (let i = 0; i < vertices.length; i++) {
        const vertex = vertices.items[i];
        const isEnd = vertex === points.planeCorner(fence, 0) || vertex === points.planeCorner(fence, 1);
        if (!isEnd && points.sureSide(fence, vertex) !== -inward) continue nextSide;
      }
      return true;
    }
    return false;
  }

  private raiseFences(triangle: number): number {
    const { points } = this;
    const fences = [0, 1, 2].map((side) => {
      const a = points.planeCorner(triangle, side);
      return points.addPlane(a, points.planeCorner(triangle, (side + 1) % 3), points.addAbove(triangle, a, 1));
    });
    return fences[0];
  }

  /** Splits a cell whose vertices' sides are noted, and returns the face between the halves. */
  private split(cell: number[], plane: number, below: number[], above: number[]): number {
    const { complex, loop } = this;
    for (const reference of cell) {
      complex.loopOf(reference >> 1, loop);
      for (let i = 0; i < loop.length; i++) {
        const edge = loop.items[i];
        if (this.sides[complex.from(edge)] * this.sides[complex.to(edge)] >= 0) continue;
        const point = complex.splitEdge(edge, plane);
        this.sides = grown(this.sides, point + 1);
        this.sides[point] = 0;
      }
    }
    const { sides } = this;
    const leaving = (this.leaving = grown(this.leaving, sides.length));
    let start = -1;
    for (const reference of cell) {
      complex.loopOf(reference >> 1, loop);
      let found = 0;
      for (let i = 0; i < loop.length; i++) {
        const side = sides[complex.from(loop.items[i])];
        found |= side > 0 ? 1 : side < 0 ? 2 : 0;
      }
      if (found === 1) {
        above.push(reference);
        continue;
      }
      let lower = reference;
      if (found === 3) {
        lower = 2 * this.splitFace(reference >> 1, plane) + (reference & 1);
        above.push(lower + 2);
        complex.loopOf(lower >> 1, loop);
      }
      below.push(lower);
      // The new face closes the lower half, so it runs against that half's edges in the plane.
      for (let i = 0; i < loop.length; i++) {
        const edge = loop.items[i] ^ (lower & 1) ^ 1;
        if (sides[complex.from(edge)] === 0 && sides[complex.to(edge)] === 0)
          leaving[complex.from(edge)] = start = edge;
      }
    }
    const outline = [start];
    for (let edge = leaving[complex.to(start)]; edge !== start; edge = leaving[complex.to(edge)]) outline.push(edge);
    const wall = complex.addFace(plane, outline);
    below.push(2 * wall);
    above.push(2 * wall + 1);
    return wall;
  }

  /** Splits the face whose loop is listed, which has two vertices on the plane. The lower part comes first. */
  private splitFace(face: number, plane: number): number {
    const { complex, sides } = this;
    const { items, length } = this.loop;
    let start = 0;
    while (sides[complex.from(items[start])] !== 0 || sides[complex.to(items[start])] >= 0) start++;
    const lower: number[] = [];
    const upper: number[] = [];
    for (let i = 0; i < length; i++) {
      const edge = items[(start + i) % length];
      (sides[complex.from(edge)] + sides[complex.to(edge)] < 0 ? lower : upper).push(edge);
    }
    const chord = this.addChord(complex.from(upper[0]), complex.from(lower[0]), complex.planeOf(face), plane);
    lower.push(chord);
    upper.push(chord ^ 1);
    return complex.splitFace(face, lower, upper);
  }

  /** An edge where two planes meet. A line through two input points is the cheaper and the more accurate kind. */
  private addChord(from: number, to: number, one: number, other: number): number {
    const { complex, points } = this;
    if (points.isExplicit(from) && points.isExplicit(to)) return complex.addEdge(from, to, from, to);
    let shared = -1;
    for (let i = 0; i < 3; i++) {
      const corner = points.planeCorner(one, i);
      if (
        corner !== points.planeCorner(other, 0) &&
        corner !== points.planeCorner(other, 1) &&
        corner !== points.planeCorner(other, 2)
      )
        continue;
      if (shared >= 0) return complex.addEdge(from, to, Math.min(shared, corner), Math.max(shared, corner));
      shared = corner;
    }
    return complex.addEdge(from, to, ~one, ~other);
  }
}
