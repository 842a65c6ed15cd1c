import { IntList } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import type { PointSet } from '../../../kernel/point-set.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';

/** An edge's record: its two ends, its line as `PointSet` has them, and the first of its two halves or -1. */
const EDGE = 5;
const LINE = 2;
const HALVES = 4;
/** A face's record: its plane, where its loop starts and how long it is, its first part or -1, and its candidates. */
const FACE = 5;
const START = 1;
const LENGTH = 2;
const PARTS = 3;
const CANDIDATES = 4;

/**
 * The edges and convex faces that the cells of the partition share. It starts from those of a tetrahedral mesh, made
 * when they are first asked for. Splitting one only gives it children: whoever holds it finds them when next it looks,
 * so that neighbours stay in step without pointers back.
 *
 * An edge or a face is used by a "reference": twice its number, plus one where it is taken in reverse. A face's loop
 * runs anticlockwise seen from its plane's positive side; a cell refers to its faces as seen from outside.
 */
export class Complex {
  private readonly edges: IntList = new IntList();
  private readonly faces: IntList = new IntList();
  private readonly loops: IntList = new IntList();
  /** Linked lists of the triangles that lie in a face's plane and may cover it: a triangle, and the next entry. */
  private readonly candidates: IntList = new IntList();
  private readonly meshEdges: IndexTable = new IndexTable();
  /** The face for each pair of slots of the mesh, by the higher, from whose side it is seen. */
  private readonly meshFaces: IndexTable = new IndexTable();
  /** Whether a vertex of the mesh is the end of an edge that was split. */
  private readonly besideSplit: Uint8Array;

  constructor(
    readonly points: PointSet,
    private readonly mesh: TetMesh,
  ) {
    this.besideSplit = new Uint8Array(mesh.vertexCount);
  }

  get faceCount(): number {
    return this.faces.length / FACE;
  }

  /** The reference to a face of the mesh. */
  meshFace(slot: number): number {
    const { mesh, faceCount } = this;
    const higher = Math.max(slot, mesh.neighbours[slot]);
    const face = this.meshFaces.claim(higher, 0, 0, faceCount);
    if (face === faceCount) {
      const a = mesh.faceVertex(higher, 0);
      const b = mesh.faceVertex(higher, 1);
      const c = mesh.faceVertex(higher, 2);
      this.addFace(this.points.addPlane(a, b, c), [this.meshEdge(a, b), this.meshEdge(b, c), this.meshEdge(c, a)]);
    }
    return 2 * face + +(slot !== higher);
  }

  /** A tetrahedron of the mesh as a cell. */
  meshCell(tet: number): number[] {
    return [this.meshFace(4 * tet), this.meshFace(4 * tet + 1), this.meshFace(4 * tet + 2), this.meshFace(4 * tet + 3)];
  }

  /** Whether a tetrahedron of the mesh has a split edge, as it does if any of its faces is split. */
  isDisturbed(tet: number): boolean {
    const { corners } = this.mesh;
    for (let i = 4 * tet + 1; i < 4 * tet + 4; i++)
      for (let j = 4 * tet; j < i && this.besideSplit[corners[i]]; j++) {
        if (!this.besideSplit[corners[j]]) continue;
        const edge = this.meshEdges.get(Math.min(corners[i], corners[j]), Math.max(corners[i], corners[j]), 0);
        if (edge >= 0 && this.isSplit(2 * edge)) return true;
      }
    return false;
  }

  addEdge(from: number, to: number, first: number, second: number): number {
    this.edges.push4(from, to, first, second);
    this.edges.push(-1);
    return 2 * (this.edges.length / EDGE - 1);
  }

  from(edgeReference: number): number {
    return this.edges.items[EDGE * (edgeReference >> 1) + (edgeReference & 1)];
  }

  to(edgeReference: number): number {
    return this.from(edgeReference ^ 1);
  }

  isSplit(edgeReference: number): boolean {
    return this.edges.items[EDGE * (edgeReference >> 1) + HALVES] >= 0;
  }

  haveSameLine(one: number, other: number): boolean {
    const { items } = this.edges;
    const a = EDGE * (one >> 1) + LINE;
    const b = EDGE * (other >> 1) + LINE;
    return items[a] === items[b] && items[a + 1] === items[b + 1];
  }

  /** Splits an edge where a plane crosses it, and returns the new point. */
  splitEdge(edgeReference: number, plane: number): number {
    const at = EDGE * (edgeReference >> 1);
    const { items } = this.edges;
    const from = items[at];
    const to = items[at + 1];
    const first = items[at + LINE];
    const second = items[at + LINE + 1];
    const point = this.points.addCrossing(first, second, plane);
    const half = this.addEdge(from, point, first, second);
    this.addEdge(point, to, first, second);
    this.edges.items[at + HALVES] = half;
    if (from < this.mesh.vertexCount && to < this.mesh.vertexCount) this.besideSplit[from] = this.besideSplit[to] = 1;
    return point;
  }

  addFace(plane: number, loop: readonly number[], candidates: number = -1): number {
    this.faces.push4(plane, this.loops.length, loop.length, -1);
    this.faces.push(candidates);
    for (const edge of loop) this.loops.push(edge);
    return this.faceCount - 1;
  }

  planeOf(face: number): number {
    return this.faces.items[FACE * face];
  }

  isWhole(face: number): boolean {
    return this.faces.items[FACE * face + PARTS] < 0;
  }

  /** Replaces a face by two that have these loops. Returns the first; the second follows it. */
  splitFace(face: number, one: readonly number[], other: readonly number[]): number {
    const candidates = this.faces.items[FACE * face + CANDIDATES];
    const first = this.addFace(this.planeOf(face), one, candidates);
    this.addFace(this.planeOf(face), other, candidates);
    this.faces.items[FACE * face + PARTS] = first;
    return first;
  }

  addCandidate(face: number, triangle: number): void {
    this.candidates.push(triangle);
    this.candidates.push(this.faces.items[FACE * face + CANDIDATES]);
    this.faces.items[FACE * face + CANDIDATES] = this.candidates.length - 2;
  }

  candidatesOf(face: number): number[] {
    const found: number[] = [];
    const { items } = this.candidates;
    for (let at = this.faces.items[FACE * face + CANDIDATES]; at >= 0; at = items[at + 1]) found.push(items[at]);
    return found;
  }

  /** Replaces, in a cell, each face that was split by its parts. */
  refresh(cell: number[]): void {
    for (let i = 0; i < cell.length;) {
      const parts = this.faces.items[FACE * (cell[i] >> 1) + PARTS];
      if (parts < 0) i++;
      else {
        cell[i] = 2 * parts + (cell[i] & 1);
        cell.push(cell[i] + 2);
      }
    }
  }

  /** Lists the edges of a face as they now stand, in order. */
  loopOf(face: number, out: IntList): void {
    out.clear();
    const start = this.faces.items[FACE * face + START];
    const end = start + this.faces.items[FACE * face + LENGTH];
    for (let at = start; at < end; at++) this.listPieces(this.loops.items[at], out);
  }

  private listPieces(reference: number, out: IntList): void {
    const half = this.edges.items[EDGE * (reference >> 1) + HALVES];
    if (half < 0) return out.push(reference);
    this.listPieces(reference & 1 ? half + 3 : half, out);
    this.listPieces(reference & 1 ? half + 1 : half + 2, out);
  }

  private meshEdge(a: number, b: number): number {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const fresh = this.edges.length / EDGE;
    const edge = this.meshEdges.claim(low, high, 0, fresh);
    if (edge === fresh) this.addEdge(low, high, low, high);
    return 2 * edge + (a === low ? 0 : 1);
  }
}
