import { CORNER, CREASE, type Creases, SMOOTH } from '../../../envelope/creases.js';
import type { Guard } from '../../../envelope/guard.js';
import { IntList, grown } from '../../../kernel/arrays.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import { expectChanges } from '../../../kernel/fields.js';
import {
  copyPoint,
  cotangent,
  dot,
  interpolate,
  squaredDistance,
  triangleNormal,
  turnCosine,
} from '../../../kernel/vectors.js';
import type { TriangleMesh } from './triangle-mesh.js';

/** An edit may turn a triangle by no more than the angle with this cosine. */
const LEAST_COSINE = 0.3;
/** Two triangles whose normals have a smaller cosine than this are the two sides of something thin. */
const OPPOSED = -0.7;
/** A flip may leave an edge that turns by the angle with this cosine, even if the old one turned by less. */
const GENTLE_TURN = 0.8;

/** Two triangles lie flat if their normals have a larger cosine than this, and neither is more distorted than a sliver. */
const FLAT = 0.9;
const SLIVER = 1e3;
/** The share of an edge within which its split point wanders. */
const OFF_CENTRE = 0.004;

/** The squared sides over the area, scaled to be 1 for an equilateral triangle. */
export function distortion(p: Float64Array, a: number, b: number, c: number): number {
  const ab = squaredDistance(p, a, b);
  const bc = squaredDistance(p, b, c);
  const ca = squaredDistance(p, c, a);
  const heron = 4 * ab * bc - (ab + bc - ca) * (ab + bc - ca);
  return heron > 0 ? Math.min((ab + bc + ca) / Math.sqrt(3 * heron), 1e8) : 1e8;
}

/** The local edits of a surface. Each keeps it inside the envelope, and its vertices on the input and its features. */
export class SurfaceEditor {
  /** The clock's reading when each vertex's triangles last changed. */
  changed: Int32Array;
  clock: number = 1;
  private readonly fan: IntList = new IntList();
  private readonly otherFan: IntList = new IntList();
  private readonly onEdge: IntList = new IntList();
  private readonly point: Float64Array = new Float64Array(3);
  private readonly first: Float64Array = new Float64Array(3);
  private readonly second: Float64Array = new Float64Array(3);
  /** A vertex that is in no triangle, where a new place is tried out. */
  private readonly trial: number;

  constructor(
    readonly mesh: TriangleMesh,
    readonly guard: Guard,
    private readonly creases: Creases,
    private readonly patchIds: Int32Array,
    /** So many vertices, the first, have more triangles than the mesh knows of. Collapses and flips keep clear of them. */
    private readonly pinned: number = 0,
  ) {
    this.trial = mesh.addVertex(this.point, SMOOTH);
    this.changed = new Int32Array(mesh.vertexCount).fill(1);
    expectChanges(this, 'changed', 'clock');
  }

  /**
   * Merges u into v, unless a triangle would be more distorted than both `tolerated` and the worst one now, or an edge
   * would grow beyond `longest`. With `yielding`, a feature at u gives way.
   */
  collapse(u: number, v: number, tolerated: number, longest: number, yielding: boolean): boolean {
    const { mesh, fan, guard } = this;
    const p = mesh.positions;
    if (u < this.pinned || v < this.pinned) return false;
    const breaksFeature = mesh.featureTypes[u] === CORNER || (mesh.featureTypes[u] === CREASE && !this.isCrease(u, v));
    if (breaksFeature && !(yielding && mesh.featureTypes[v] >= mesh.featureTypes[u])) return false;
    mesh.fan(u, fan);
    const limit = Math.max(tolerated, this.worstAround(u));
    for (let i = 0; i < fan.length; i++) {
      const a = mesh.after(fan.items[i]);
      const b = mesh.before(fan.items[i]);
      if (a === v || b === v) continue;
      const reach = squaredDistance(p, v, a);
      if (reach > longest * longest && reach > 1.1 * squaredDistance(p, u, a)) return false;
      if (distortion(p, v, a, b) > limit || !this.keepsFacing(u, v, a, b)) return false;
    }
    if (!mesh.canCollapse(fan, u, v) || (breaksFeature && this.joinsTwoSides(u, v))) return false;
    if (!this.allowsFanAt(u, v, yielding)) return false;
    this.touchFan();
    for (let i = 0, kept = 0; i < fan.length; i++) {
      const corner = fan.items[i];
      if (mesh.after(corner) !== v && mesh.before(corner) !== v)
        mesh.sources[triangleOf(corner)] = guard.sources.items[kept++];
    }
    mesh.collapse(fan, v);
    return true;
  }

  /** Replaces the edge that starts at a corner by the other diagonal of its two triangles, if they gain by it. */
  flip(corner: number): boolean {
    const { mesh, onEdge, guard } = this;
    const p = mesh.positions;
    const a = mesh.corners[corner];
    const b = mesh.after(corner);
    const c = mesh.before(corner);
    mesh.edge(a, b, onEdge);
    if (onEdge.length !== 2) return false;
    const mate = onEdge.items[0] + onEdge.items[1] - corner;
    const d = mesh.after(mate);
    if (d === b || d === c || this.patchIds[mesh.sourceAt(corner)] !== this.patchIds[mesh.sourceAt(mate)]) return false;
    if (Math.max(a, b) < this.pinned || Math.max(c, d) < this.pinned) return false;
    const worst = Math.max(distortion(p, a, b, c), distortion(p, b, a, d));
    // On the flat, the Delaunay diagonal is the one that the tetrahedra will have, and any other would have to be cut.
    if (worst < SLIVER && turnCosine(p, a, b, c, d) > FLAT) {
      if (cotangent(p, c, a, b) + cotangent(p, d, b, a) > -1e-6) return false;
    } else if (Math.max(distortion(p, c, a, d), distortion(p, d, b, c)) >= 0.999 * worst) return false;
    const turn = turnCosine(p, c, d, b, a);
    if (turn < GENTLE_TURN && turn < turnCosine(p, a, b, c, d)) return false;
    if (worst < 1e6 && this.isCrease(a, b)) return false;
    mesh.edge(c, d, onEdge);
    if (onEdge.length > 0) return false;
    guard.begin();
    guard.remove(p, a, b, c);
    guard.remove(p, b, a, d);
    guard.add(p, c, a, d, mesh.sourceAt(corner));
    guard.add(p, d, b, c, mesh.sourceAt(mate));
    if (!guard.allows(false)) return false;
    mesh.flip(corner, mate, guard.sources.items[0], guard.sources.items[1]);
    this.changed[a] = this.changed[b] = this.changed[c] = this.changed[d] = this.clock;
    return true;
  }

  /** Halves an edge, and moves the new vertex onto the input where that is allowed. Returns the vertex. */
  split(a: number, b: number): number {
    const { mesh, onEdge, point } = this;
    const featureType = this.isCrease(a, b) ? CREASE : SMOOTH;
    // A little off the middle, so that halving does not leave four vertices on a circle, with no Delaunay diagonal.
    interpolate(mesh.positions, a, b, 0.5 + OFF_CENTRE * (((mesh.vertexCount * 0.618034) % 1) - 0.5), point);
    const middle = mesh.addVertex(point, featureType);
    this.changed = grown(this.changed, mesh.vertexCount);
    mesh.edge(a, b, onEdge);
    for (let i = 0; i < onEdge.length; i++) {
      const corner = onEdge.items[i];
      const label = mesh.labels[triangleOf(corner)];
      if (mesh.after(corner) === b) mesh.add(a, middle, mesh.before(corner), mesh.sourceAt(corner), label);
      else mesh.add(a, mesh.after(corner), middle, mesh.sourceAt(corner), label);
      mesh.reattach(corner, middle);
    }
    mesh.fan(middle, this.fan);
    this.changed[middle] = this.clock;
    this.touchFan();
    this.moveOntoInput(middle, Infinity);
    return middle;
  }

  /** Moves a vertex toward the middle of its neighbours, if its worst triangle is beyond `tolerated` and gains. */
  smooth(vertex: number, tolerated: number): boolean {
    const { mesh, fan, point } = this;
    const p = mesh.positions;
    if (mesh.featureTypes[vertex] === CORNER) return false;
    mesh.fan(vertex, fan);
    const worst = this.worstAround(vertex);
    if (worst <= tolerated) return false;
    point[0] = point[1] = point[2] = 0;
    let neighbours = 0;
    for (let i = 0; i < fan.length; i++) {
      const a = mesh.after(fan.items[i]);
      const b = mesh.before(fan.items[i]);
      for (let other = a, turn = 0; turn < 2; other = b, turn++) {
        if (mesh.featureTypes[vertex] === CREASE && !this.isCrease(vertex, other)) continue;
        for (let k = 0; k < 3; k++) point[k] += p[3 * other + k] - p[3 * vertex + k];
        neighbours++;
      }
    }
    if (neighbours === 0) return false;
    for (let k = 0; k < 3; k++) point[k] = p[3 * vertex + k] + (0.8 * point[k]) / neighbours;
    return this.moveOntoInput(vertex, 0.98 * worst);
  }

  isCrease(a: number, b: number): boolean {
    const { mesh, onEdge } = this;
    if (mesh.featureTypes[a] === SMOOTH || mesh.featureTypes[b] === SMOOTH) return false;
    mesh.edge(a, b, onEdge);
    if (onEdge.length !== 2) return true;
    const one = onEdge.items[0];
    const other = onEdge.items[1];
    if (this.patchIds[mesh.sourceAt(one)] !== this.patchIds[mesh.sourceAt(other)]) return true;
    const c = mesh.after(one) + mesh.before(one) - b;
    const d = mesh.after(other) + mesh.before(other) - b;
    return this.creases.isSharp(mesh.positions, a, b, c, d) && this.creases.runsAlong(mesh.positions, a, b);
  }

  /** Moves a vertex, whose fan is listed, to the input nearest `point`, if no triangle gets as distorted as `limit`. */
  private moveOntoInput(vertex: number, limit: number): boolean {
    const { mesh, fan, point, trial, guard } = this;
    const p = mesh.positions;
    if (mesh.featureTypes[vertex] === CREASE) {
      if (!this.creases.project(point)) return false;
    } else {
      guard.envelope.inputSurface.project(point, mesh.sourceAt(fan.items[0]), this.first);
      copyPoint(this.first, 0, point, 0);
    }
    copyPoint(point, 0, p, trial);
    if (squaredDistance(p, vertex, trial) < 1e-28) return false;
    for (let i = 0; i < fan.length; i++) {
      const a = mesh.after(fan.items[i]);
      const b = mesh.before(fan.items[i]);
      if (distortion(p, trial, a, b) >= limit || !this.keepsFacing(vertex, trial, a, b)) return false;
    }
    if (!this.allowsFanAt(vertex, trial, false)) return false;
    copyPoint(point, 0, p, vertex);
    for (let i = 0; i < fan.length; i++) mesh.sources[triangleOf(fan.items[i])] = guard.sources.items[i];
    this.changed[vertex] = this.clock;
    this.touchFan();
    return true;
  }

  /** Asks the guard about the listed fan of u with v in its place. */
  private allowsFanAt(u: number, v: number, thorough: boolean): boolean {
    const { mesh, fan, guard } = this;
    if (mesh.featureTypes[u] !== SMOOTH && this.movesBorder(u, v)) return false;
    guard.begin();
    for (let i = 0; i < fan.length; i++) {
      const a = mesh.after(fan.items[i]);
      const b = mesh.before(fan.items[i]);
      guard.remove(mesh.positions, u, a, b);
      if (a !== v && b !== v) guard.add(mesh.positions, v, a, b, mesh.sourceAt(fan.items[i]));
    }
    return guard.sources.length > 0 && guard.allows(thorough, true);
  }

  /** Whether a border between tags, where the surface does not bend, would stray with v for u, whose fan is listed. */
  private movesBorder(u: number, v: number): boolean {
    const { mesh, creases, patchIds } = this;
    const corners = this.fan.view();
    if (corners.every((corner) => patchIds[mesh.sourceAt(corner)] === patchIds[mesh.sourceAt(corners[0])]))
      return false;
    for (const one of corners)
      for (const two of corners) {
        const other = mesh.after(one);
        if (other !== mesh.before(two) || other === v || patchIds[mesh.sourceAt(one)] === patchIds[mesh.sourceAt(two)])
          continue;
        if (creases.isSharp(mesh.positions, u, other, mesh.before(one), mesh.after(two))) continue;
        if (creases.wouldLeave(mesh.positions, u, other, v)) return true;
      }
    return false;
  }

  private worstAround(vertex: number): number {
    const { mesh, fan } = this;
    let worst = 0;
    for (let i = 0; i < fan.length; i++)
      worst = Math.max(worst, distortion(mesh.positions, vertex, mesh.after(fan.items[i]), mesh.before(fan.items[i])));
    return worst;
  }

  private touchFan(): void {
    const { mesh, fan } = this;
    for (let i = 0; i < fan.length; i++)
      this.changed[mesh.after(fan.items[i])] = this.changed[mesh.before(fan.items[i])] = this.clock;
  }

  /** Whether the triangle uab faces much the same way with v for u. One without area has no way to keep. */
  private keepsFacing(u: number, v: number, a: number, b: number): boolean {
    const { first, second } = this;
    const p = this.mesh.positions;
    triangleNormal(p, u, a, b, first);
    triangleNormal(p, v, a, b, second);
    const product = dot(first, second);
    if (product > 0 && product * product > LEAST_COSINE * LEAST_COSINE * dot(first, first) * dot(second, second))
      return true;
    return distortion(p, u, a, b) > 1e6;
  }

  /** Whether merging u, whose fan is listed, into v would flatten a plate or a needle. */
  private joinsTwoSides(u: number, v: number): boolean {
    const { mesh, fan, otherFan, first, second } = this;
    mesh.fan(v, otherFan);
    for (let i = 0; i < fan.length; i++) {
      triangleNormal(mesh.positions, u, mesh.after(fan.items[i]), mesh.before(fan.items[i]), first);
      for (let j = 0; j < otherFan.length; j++) {
        triangleNormal(mesh.positions, v, mesh.after(otherFan.items[j]), mesh.before(otherFan.items[j]), second);
        if (dot(first, second) < OPPOSED * Math.sqrt(dot(first, first) * dot(second, second))) return true;
      }
    }
    return false;
  }
}
