import { IntList, Marks } from '../../../kernel/arrays.js';
import type { PointSet } from '../../../kernel/point-set.js';
import type { Complex } from './complex.js';

/** Turns the finished partition's faces into triangles and its cells into tetrahedra, none of them flat. */
export class CellFiller {
  private readonly points: PointSet;
  private readonly triangles: (number[] | undefined)[];
  private readonly loop: IntList = new IntList();
  private readonly seen: Marks = new Marks();

  constructor(private readonly complex: Complex) {
    this.points = complex.points;
    this.triangles = new Array<number[] | undefined>(complex.faceCount);
  }

  /** Three vertices for each triangle of a face, running as its loop does. */
  trianglesOf(face: number): number[] {
    return (this.triangles[face] ??= this.triangulate(face));
  }

  /** Fans a cell from one of its vertices where that is valid, else from a point inside it. */
  fill(cell: number[], corners: IntList): void {
    const { seen } = this;
    this.complex.refresh(cell);
    seen.reset(this.points.count);
    const vertices: number[] = [];
    for (const reference of cell)
      for (const vertex of this.trianglesOf(reference >> 1)) if (seen.add(vertex)) vertices.push(vertex);
    let apex = vertices.length === 4 ? vertices[0] : -1;
    for (let i = 0; apex < 0 && i < vertices.length; i++) if (this.seesAllFrom(cell, vertices[i])) apex = vertices[i];
    if (apex < 0) apex = this.pointInside(cell, vertices);
    for (const reference of cell) {
      const triangles = this.trianglesOf(reference >> 1);
      const turn = reference & 1;
      for (let at = 0; at < triangles.length; at += 3)
        if (triangles[at] !== apex && triangles[at + 1] !== apex && triangles[at + 2] !== apex)
          corners.push4(triangles[at], triangles[at + 2 - turn], triangles[at + 1 + turn], apex);
    }
  }

  /** Whether each triangle of a cell either has the vertex or is out of line with it. */
  private seesAllFrom(cell: number[], vertex: number): boolean {
    for (const reference of cell) {
      const triangles = this.trianglesOf(reference >> 1);
      let uses = 0;
      for (const corner of triangles) if (corner === vertex) uses++;
      if (uses > 0 ? 3 * uses < triangles.length : this.points.side(this.complex.planeOf(reference >> 1), vertex) === 0)
        return false;
    }
    return true;
  }

  private pointInside(cell: number[], vertices: number[]): number {
    const { points, complex } = this;
    const mean = points.addEstimate(vertices);
    points.makeExplicit(mean);
    if (cell.every((reference) => points.side(complex.planeOf(reference >> 1), mean) === (reference & 1 ? 1 : -1)))
      return mean;
    points.dropLast();
    return points.addAmong(vertices);
  }

  private triangulate(face: number): number[] {
    const { complex, loop, points } = this;
    complex.loopOf(face, loop);
    const vertices: number[] = [];
    for (let i = 0; i < loop.length; i++) vertices.push(complex.from(loop.items[i]));
    if (vertices.length === 3) return vertices;
    const axis = points.steepestAxis(complex.planeOf(face));
    const isFlat = vertices.map((vertex, i) => {
      const before = loop.items[(i + loop.length - 1) % loop.length];
      return (
        complex.haveSameLine(before, loop.items[i]) ||
        points.turn(axis, complex.from(before), vertex, complex.to(loop.items[i])) === 0
      );
    });
    // Cutting off a true corner beside a flat vertex leaves a polygon with area, and makes both neighbours corners.
    const triangles: number[] = [];
    while (isFlat.includes(true)) {
      const count = vertices.length;
      const ear = isFlat.findIndex((flat, i) => !flat && (isFlat[(i + 1) % count] || isFlat[(i + count - 1) % count]));
      const before = (ear + count - 1) % count;
      const after = (ear + 1) % count;
      triangles.push(vertices[before], vertices[ear], vertices[after]);
      isFlat[before] = isFlat[after] = false;
      vertices.splice(ear, 1);
      isFlat.splice(ear, 1);
    }
    // Faces that all fan from their lowest vertex let most cells fan from theirs.
    const count = vertices.length;
    const lowest = vertices.indexOf(Math.min(...vertices));
    for (let i = 1; i < count - 1; i++)
      triangles.push(vertices[lowest], vertices[(lowest + i) % count], vertices[(lowest + i + 1) % count]);
    return triangles;
  }
}
