import { IntList, Marks, grown } from '../../../kernel/arrays.js';
import { nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { expectChanges } from '../../../kernel/fields.js';
import { copyPoint } from '../../../kernel/vectors.js';
import { weld } from '../../mesh/weld.js';

/** The simplified surface, which is what gets inserted. */
export interface Simplified {
  positions: Float64Array;
  triangles: Int32Array;
  sources: Int32Array;
  /** SMOOTH, CREASE or CORNER for each vertex. */
  featureTypes: Uint8Array;
  /** A number for each triangle, which all that are made from it inherit. */
  labels: Int32Array;
}

/** Triangles that can be edited, with no promise of being a manifold. Each vertex keeps a chain of its corners. */
export class TriangleMesh {
  vertexCount: number;
  triangleCount: number = 0;
  positions: Float64Array;
  /** SMOOTH, CREASE or CORNER. */
  featureTypes: Uint8Array;
  /** Three vertices a triangle; the first is -1 once it is removed. */
  corners: Int32Array;
  /** The input triangle that each one stands for. */
  sources: Int32Array;
  labels: Int32Array;
  private firstCorner: Int32Array;
  private followingCorner: Int32Array;
  private readonly free: IntList = new IntList();
  private readonly otherFan: IntList = new IntList();
  private readonly onEdge: IntList = new IntList();
  private readonly marks: Marks = new Marks();

  /** Without `sources`, each triangle stands for itself. */
  constructor(
    positions: Float64Array,
    triangles: Int32Array,
    featureTypes: Uint8Array,
    sources?: Int32Array,
    labels?: Int32Array,
  ) {
    this.vertexCount = featureTypes.length;
    this.positions = positions.slice();
    this.featureTypes = featureTypes.slice();
    this.firstCorner = new Int32Array(featureTypes.length).fill(-1);
    this.corners = new Int32Array(triangles.length);
    this.followingCorner = new Int32Array(triangles.length);
    this.sources = new Int32Array(triangles.length / 3);
    this.labels = new Int32Array(triangles.length / 3);
    for (let t = 0; t < this.labels.length; t++)
      this.add(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], sources ? sources[t] : t, labels?.[t]);
    expectChanges(
      this,
      'vertexCount',
      'positions',
      'featureTypes',
      'corners',
      'sources',
      'labels',
      'firstCorner',
      'followingCorner',
    );
  }

  isAlive(triangle: number): boolean {
    return this.corners[3 * triangle] >= 0;
  }

  /** The vertex that follows a corner in its triangle. */
  after(corner: number): number {
    return this.corners[nextCorner(corner)];
  }

  before(corner: number): number {
    return this.corners[previousCorner(corner)];
  }

  sourceAt(corner: number): number {
    return this.sources[triangleOf(corner)];
  }

  addVertex(point: Float64Array, featureType: number): number {
    const vertex = this.vertexCount++;
    this.positions = grown(this.positions, 3 * this.vertexCount);
    this.featureTypes = grown(this.featureTypes, this.vertexCount);
    this.firstCorner = grown(this.firstCorner, this.vertexCount, -1);
    copyPoint(point, 0, this.positions, vertex);
    this.featureTypes[vertex] = featureType;
    return vertex;
  }

  add(a: number, b: number, c: number, source: number, label: number = 0): void {
    const triangle = this.free.length > 0 ? this.free.pop() : this.triangleCount++;
    if (triangle >= this.sources.length) {
      this.sources = grown(this.sources, this.triangleCount);
      this.labels = grown(this.labels, this.sources.length);
      this.corners = grown(this.corners, 3 * this.sources.length);
      this.followingCorner = grown(this.followingCorner, 3 * this.sources.length);
    }
    this.sources[triangle] = source;
    this.labels[triangle] = label;
    this.link(3 * triangle, a);
    this.link(3 * triangle + 1, b);
    this.link(3 * triangle + 2, c);
  }

  remove(triangle: number): void {
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) this.unlink(corner);
    this.corners[3 * triangle] = -1;
    this.free.push(triangle);
  }

  /** Hands a corner over to another vertex. */
  reattach(corner: number, vertex: number): void {
    this.unlink(corner);
    this.link(corner, vertex);
  }

  /** Lists the corners at a vertex. */
  fan(vertex: number, out: IntList): void {
    out.clear();
    for (let corner = this.firstCorner[vertex]; corner >= 0; corner = this.followingCorner[corner]) out.push(corner);
  }

  /** Lists the corners at a of the triangles on the edge ab. */
  edge(a: number, b: number, out: IntList): void {
    out.clear();
    for (let corner = this.firstCorner[a]; corner >= 0; corner = this.followingCorner[corner])
      if (this.after(corner) === b || this.before(corner) === b) out.push(corner);
  }

  /** The link condition, for u with its `fan`: u and v may share no neighbour but those across their edge. */
  canCollapse(fan: IntList, u: number, v: number): boolean {
    const { otherFan, marks, onEdge } = this;
    this.edge(u, v, onEdge);
    this.fan(v, otherFan);
    if (fan.length === 3 && onEdge.length === 2 && otherFan.length === 3) return false;
    marks.reset(this.vertexCount);
    for (let i = 0; i < fan.length; i++) {
      marks.add(this.after(fan.items[i]));
      marks.add(this.before(fan.items[i]));
    }
    for (let i = 0; i < 2 * otherFan.length; i++) {
      const other = i & 1 ? this.after(otherFan.items[i >> 1]) : this.before(otherFan.items[i >> 1]);
      if (!marks.has(other)) continue;
      let isApex = false;
      for (let j = 0; j < onEdge.length; j++)
        isApex ||= this.after(onEdge.items[j]) + this.before(onEdge.items[j]) - v === other;
      if (!isApex) return false;
    }
    return true;
  }

  /** Merges the vertex with this fan into its neighbour v. */
  collapse(fan: IntList, v: number): void {
    for (let i = 0; i < fan.length; i++) {
      const corner = fan.items[i];
      if (this.after(corner) === v || this.before(corner) === v) this.remove(triangleOf(corner));
      else this.reattach(corner, v);
    }
  }

  /** Turns abc and adb, given by their corners at a, into cad and dbc with these sources. */
  flip(corner: number, mate: number, first: number, second: number): void {
    const a = this.corners[corner];
    const b = this.after(corner);
    const c = this.before(corner);
    const d = this.after(mate);
    const label = this.labels[triangleOf(corner)];
    this.remove(triangleOf(corner));
    this.remove(triangleOf(mate));
    this.add(c, a, d, first, label);
    this.add(d, b, c, second, label);
  }

  /** The triangles that are left. */
  live(): Pick<Simplified, 'triangles' | 'sources'> {
    const corners = new IntList();
    const sources = new IntList();
    for (let t = 0; t < this.triangleCount; t++) {
      if (!this.isAlive(t)) continue;
      corners.push3(this.corners[3 * t], this.corners[3 * t + 1], this.corners[3 * t + 2]);
      sources.push(this.sources[t]);
    }
    return { triangles: corners.view(), sources: sources.toArray() };
  }

  /** The same on vertices that are numbered afresh. Edits of different sheets can meet in one point, so it welds again. */
  compact(): Simplified {
    const { triangles: corners, sources } = this.live();
    const { positions, triangles } = weld(this.positions.subarray(0, 3 * this.vertexCount), corners);
    const featureTypes = new Uint8Array(positions.length / 3);
    triangles.forEach(
      (vertex, i) => (featureTypes[vertex] = Math.max(featureTypes[vertex], this.featureTypes[corners[i]])),
    );
    const labels = this.labels.filter((_, t) => t < this.triangleCount && this.isAlive(t));
    return { positions, triangles, sources, featureTypes, labels };
  }

  private link(corner: number, vertex: number): void {
    this.corners[corner] = vertex;
    this.followingCorner[corner] = this.firstCorner[vertex];
    this.firstCorner[vertex] = corner;
  }

  private unlink(corner: number): void {
    const { followingCorner } = this;
    const vertex = this.corners[corner];
    let previous = this.firstCorner[vertex];
    if (previous === corner) this.firstCorner[vertex] = followingCorner[corner];
    else {
      while (followingCorner[previous] !== corner) previous = followingCorner[previous];
      followingCorner[previous] = followingCorner[corner];
    }
  }
}
