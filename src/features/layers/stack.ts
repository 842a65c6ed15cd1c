// The cells of the layers. Every column is divided in the same proportions, which keeps the centres of the cells in a
// stack over one another. A column of no height ends the layers: its prisms become pyramids, and with two, tetrahedra.
import { along } from '../../base/points.js';
import type { CellArrays } from '../../mesh/cells.js';
import { IndexTable } from '../../../kernel/index-table.js';
import type { Front, FrontFace } from './front.js';

const KINDS = ['tetrahedra', 'prisms', 'pyramids'] as const;

/** The shares of the whole thickness at which the layers meet, from 0 to 1. */
export function levelsOf(count: number, growth: number): number[] {
  const sums = [0];
  for (let layer = 0; layer < count; layer++) sums.push(sums[layer] + growth ** layer);
  return sums.map((sum) => sum / sums[count]);
}

/** Builds layers on a front, with columns of given heights. */
export class Stacks {
  /** The given vertices, the tops at their heights, and then the inner vertices of every column. */
  readonly positions: Float64Array;
  private readonly firstInner: number;
  private readonly count: number;

  constructor(
    private readonly front: Front,
    private readonly heights: Float64Array,
    levels: number[],
    vertices: Float64Array = front.positions,
  ) {
    this.count = levels.length - 1;
    this.firstInner = vertices.length / 3;
    this.positions = new Float64Array(vertices.length + 3 * (this.count - 1) * front.columns.length);
    this.positions.set(vertices);
    front.columns.forEach(({ foot, top, mitre }, column) => {
      for (let level = 1; level <= this.count && heights[column] > 0; level++)
        this.positions.set(along(foot, mitre, heights[column] * levels[level]), 3 * this.vertexAt(top, level));
    });
  }

  /** Whether a vertex of the tetrahedra has left the wall. */
  isRaised(vertex: number): boolean {
    return this.heights[this.front.columnAt(vertex)] > 0;
  }

  /** The vertex at some level under one of the tetrahedra's. Level 0 is the wall. */
  vertexAt(vertex: number, level: number = this.count): number {
    const column = this.front.columnAt(vertex);
    if (column < 0) return vertex;
    if (level === 0 || this.heights[column] === 0) return this.front.columns[column].base;
    return level === this.count ? vertex : this.firstInner + (this.count - 1) * column + level - 1;
  }

  /** The outline of one layer over the edge ab: a quadrilateral, a triangle, or the bare edge. */
  stripAt(a: number, b: number, level: number): number[] {
    return [
      ...new Set([
        this.vertexAt(a, level),
        this.vertexAt(b, level),
        this.vertexAt(b, level + 1),
        this.vertexAt(a, level + 1),
      ]),
    ];
  }

  /** The cells on some faces, after any given tetrahedra, and the face that each of those cells stands on. */
  cellsOn(faces: Iterable<FrontFace>, core: Iterable<number> = []): { arrays: CellArrays; owners: FrontFace[] } {
    const corners = {
      tetrahedra: Array.from(core, (vertex) => this.vertexAt(vertex)),
      prisms: [] as number[],
      pyramids: [] as number[],
    };
    const owners = { tetrahedra: [] as FrontFace[], prisms: [] as FrontFace[], pyramids: [] as FrontFace[] };
    for (const face of faces) {
      const raised = face.corners.map((vertex) => this.isRaised(vertex));
      const count = raised.filter(Boolean).length;
      if (count === 0) continue;
      // The corner that differs from the other two comes first.
      const first = count === 3 ? 0 : raised.indexOf(count === 1);
      const turned = [0, 1, 2].map((k) => face.corners[(first + k) % 3]);
      const kind = count === 3 ? 'prisms' : count === 2 ? 'pyramids' : 'tetrahedra';
      for (let level = 0; level < this.count; level++) {
        const [[a, b, c], [d, e, f]] = [level, level + 1].map((at) =>
          turned.map((vertex) => this.vertexAt(vertex, at)),
        );
        corners[kind].push(...(count === 3 ? [a, b, c, d, e, f] : count === 2 ? [b, e, f, c, a] : [a, b, c, d]));
        owners[kind].push(face);
      }
    }
    const [tetrahedra, prisms, pyramids] = KINDS.map((kind) => Uint32Array.from(corners[kind]));
    return { arrays: { tetrahedra, prisms, pyramids }, owners: KINDS.flatMap((kind) => owners[kind]) };
  }

  /** What has become of each side: its triangle, and the ends of the layers along it. All run as its corners do. */
  sideLoops(): number[][][] {
    const edges = new IndexTable(2 * this.front.faces.length);
    for (const { corners } of this.front.faces)
      corners.forEach((a, k) => edges.claimUnordered(a, corners[(k + 1) % 3], 0, 1));
    return this.front.sides.map(({ corners }) => {
      const loops = [corners.map((vertex) => this.vertexAt(vertex))];
      corners.forEach((a, k) => {
        const b = corners[(k + 1) % 3];
        if (!(this.isRaised(a) || this.isRaised(b)) || edges.get(0, Math.min(a, b), Math.max(a, b)) < 0) return;
        for (let level = 0; level < this.count; level++) loops.push(this.stripAt(a, b, level));
      });
      return loops;
    });
  }
}
