// The faces that merging must respect: those of the boundary, and the tops of boundary layers. Two faces of the boundary
// may become a quadrilateral. So may two tops, if the prisms under them become hexahedra all the way down to the wall.
import { IndexTable } from '../../../kernel/index-table.js';
import { select } from '../../../kernel/select.js';
import { cornerJacobian, scaledJacobian } from '../../measure/scaled-jacobian.js';
import { cellOf, Cells, LoopTable } from '../../mesh/cells.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { type Candidate, isConvex } from './candidates.js';

/** A quadrilateral that is warped by less covers what its triangles do. */
export const FLAT = 1e-9;

/** What follows from a quadrilateral on the rim. */
export interface Joint {
  /** The two faces of the boundary that become one, and its corners in either sense. */
  faces: number[];
  loop: number[];
  /** Each hexahedron in a boundary layer, with the two prisms that it takes the place of. */
  stack: { cell: Candidate; prisms: number[] }[];
}

/** Whether a triangle, given by nine coordinates, lies within epsilon of the input. */
export type Contains = (triangle: Float64Array) => boolean;

export class Rim {
  /** By vertex. */
  readonly isHeld: Uint8Array;
  private readonly edges: IndexTable = new IndexTable();
  private readonly faces: LoopTable;
  private readonly faceCount: number;
  private readonly cells: Cells;
  /** Only where there are layers. */
  private readonly twins: Int32Array | undefined;

  /**
   * The `store` holds the mesh's tetrahedra outside the layers. Its faces on the rim get sources: their number in the
   * boundary, or past those, the side of the layers that they lie on.
   */
  constructor(
    private readonly mesh: MeshResult,
    private readonly store: TetMesh,
    private readonly contains: Contains,
    private readonly leastJacobian: number,
  ) {
    const { boundary } = mesh;
    this.faceCount = boundary.length / 3;
    this.faces = new LoopTable(this.faceCount);
    // A listed face stays one when a pyramid is made beside it, even with the same region on both sides.
    store.sheets = new Uint8Array(this.faceCount).fill(1);
    this.isHeld = new Uint8Array(store.vertexCount);
    for (let face = 0; face < this.faceCount; face++)
      this.faces.claim([...boundary.subarray(3 * face, 3 * face + 3)], face);
    for (const vertex of boundary) this.isHeld[vertex] = 1;
    this.cells = new Cells(mesh);
    this.twins = this.cells.count > store.tetCount ? this.cells.findTwins() : undefined;
    for (let slot = 0; slot < 4 * store.tetCount; slot++) {
      const isHull = store.neighbours[slot] < 0;
      if (!isHull && !(this.isHeld[store.faceVertex(slot, 0)] && this.isHeld[store.faceVertex(slot, 1)])) continue;
      const loop = [0, 1, 2].map((k) => store.faceVertex(slot, k));
      const top = isHull ? (this.twins?.[6 * tetOf(slot) + cornerOf(slot)] ?? -1) : -1;
      store.sources[slot] = top < 0 ? this.faces.get(loop) : this.faceCount + top;
      if (store.sources[slot] < 0) continue;
      loop.forEach((vertex, k) => {
        this.isHeld[vertex] = 1;
        this.edges.claimUnordered(0, vertex, loop[(k + 1) % 3], 1);
      });
    }
  }

  hasEdge(a: number, b: number): boolean {
    return this.isHeld[a] === 1 && this.edges.get(0, Math.min(a, b), Math.max(a, b)) >= 0;
  }

  mayJoin(one: number, other: number, loop: number[]): boolean {
    return this.join(one, other, loop) !== undefined;
  }

  /** For the sources of the two halves of a cell's side, which is cut from its first corner. */
  join(one: number, other: number, loop: number[]): Joint | undefined {
    const { faceCount, twins, cells } = this;
    if (Math.min(one, other) < 0 || one < faceCount !== other < faceCount) return undefined;
    if (one < faceCount) return this.joinFaces([one, other], loop, []);
    const p = this.store.positions;
    const stack: Joint['stack'] = [];
    for (let tops = [one - faceCount, other - faceCount]; ;) {
      const prisms = tops.map(cellOf);
      if (prisms.some((cell) => cells.blockOf(cell).shape !== 'prism')) return undefined;
      if (tops.some((top) => this.faces.get(cells.loopOf(top)) >= 0)) return undefined;
      const [first, second] = prisms.map((cell) => cells.cornersOf(cell));
      const under = (prism: Uint32Array, vertex: number): number => prism[(prism.indexOf(vertex) + 3) % 6];
      if ([0, 2].some((k) => under(first, loop[k]) !== under(second, loop[k]))) return undefined;
      const corners = [...loop, ...loop.map((vertex, k) => under(k === 3 ? second : first, vertex))];
      const cell: Candidate = { shape: 'hexahedron', corners, quality: scaledJacobian(p, 'hexahedron', corners) };
      if (cell.quality < this.leastJacobian || !isConvex(p, cell)) return undefined;
      stack.push({ cell, prisms });
      loop = corners.slice(4);
      // A prism's triangles are its sides 0 and 1.
      const bottoms = tops.map((top) => top ^ 1);
      tops = bottoms.map((bottom) => twins![bottom]);
      if (Math.min(...tops) >= 0) continue;
      const faces = bottoms.map((bottom) => this.faces.get(cells.loopOf(bottom)));
      return Math.max(...tops) < 0 ? this.joinFaces(faces, loop, stack) : undefined;
    }
  }

  /** The faces must have one tag, and the quadrilateral must lie near the input whichever way it is cut. */
  private joinFaces(faces: number[], loop: number[], stack: Joint['stack']): Joint | undefined {
    const { tags, sources } = this.mesh;
    const p = this.store.positions;
    const [one, other] = faces;
    if (tags.ids[one] !== tags.ids[other] || Math.min(sources[one], 0) !== Math.min(sources[other], 0))
      return undefined;
    const [a, b, c, d] = loop;
    const isNear = (triangle: number[]): boolean => this.contains(select(p, 3, triangle));
    const isFaithful =
      sources[one] < 0 || Math.abs(cornerJacobian(p, a, b, c, d)) < FLAT || (isNear([b, c, d]) && isNear([b, d, a]));
    return isFaithful ? { faces, loop, stack } : undefined;
  }
}
