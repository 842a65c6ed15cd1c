import { boundingBox, boxDiagonal } from '../../kernel/vectors.js';
import { type TriangleMesh, orderOf } from '../base/drawing.js';
import { bezierThrough } from '../measure/curved-triangle.js';
import { nodesOf } from '../measure/triangle-quality.js';

/** The outlines of a flat mesh's elements as SVG path data, with y negated, to six digits of its size. */
export class PathData {
  private readonly digits: number;
  private readonly between: number;

  constructor(private readonly mesh: TriangleMesh) {
    this.digits = Math.min(Math.max(0, 6 - Math.floor(Math.log10(boxDiagonal(boundingBox(mesh.positions))))), 100);
    this.between = orderOf(mesh) - 1;
  }

  number(value: number): string {
    return String(Number(value.toFixed(this.digits)));
  }

  cell(cell: number): string {
    const { mesh, between } = this;
    const corners = cornersOfCell(mesh, cell);
    const mids = between > 0 ? nodesOf(mesh, cell).slice(3) : [];
    const sides = corners.map((from, k) => [
      from,
      ...mids.slice(k * between, (k + 1) * between),
      corners[(k + 1) % corners.length],
    ]);
    return `${this.moveTo(corners[0])}${sides.map((nodes) => this.curveThrough(nodes)).join('')}Z`;
  }

  edge(edge: number): string {
    const { boundary, midNodes } = this.mesh;
    const mids = midNodes?.boundary.subarray(this.between * edge, this.between * (edge + 1)) ?? [];
    return this.moveTo(boundary[2 * edge]) + this.curveThrough([boundary[2 * edge], ...mids, boundary[2 * edge + 1]]);
  }

  private moveTo(vertex: number): string {
    return `M${this.number(this.mesh.positions[3 * vertex])} ${this.number(-this.mesh.positions[3 * vertex + 1])}`;
  }

  private curveThrough(nodes: number[]): string {
    const [xs, ys] = [0, 1].map((k) => bezierThrough(nodes.map((vertex) => this.mesh.positions[3 * vertex + k])));
    const points = xs.map((x, i) => `${this.number(x)} ${this.number(-ys[i])}`);
    return 'LQC'[this.between] + points.slice(1).join(' ');
  }
}

/** Of a triangle, or of a quadrilateral, which are numbered after them. */
export function cornersOfCell({ triangles, quadrilaterals }: TriangleMesh, cell: number): number[] {
  const at = 4 * (cell - triangles.length / 3);
  return [...(at < 0 ? triangles.subarray(3 * cell, 3 * cell + 3) : quadrilaterals!.subarray(at, at + 4))];
}
