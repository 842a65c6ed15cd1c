// How far a mesh is from what is asked of it, as one number that every operation must lower. Each condition has a
// residual, which is positive where the condition fails or holds by less than a margin, and the penalty is the sum of
// the squares of the positive ones. It is continuous in the vertices' places, so that they can be led out of a fault.
import { type IntList, Marks, grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { cornerOf, otherSlot, tetOf } from '../../mesh/faces.js';
import { NO_SOURCE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { costOfAngle, costOfEnergy } from '../../stages/improve/cost.js';
import { COST, FACING, RADIUS_EDGE, RECORD, WATCHED, measureElement } from './circumsphere.js';
import { WatchedEdges } from './watched-edges.js';

/** Stands for the depth beyond a face of the boundary. No true depth is above one. */
export const NO_DEPTH = 2;

/** A condition counts as met once it holds by this much, so that it survives coordinates written with ten digits. */
const SAFE = 1e-4;
/** A condition starts to count when it holds by less than the margin. The gain sets that against the elements' shapes. */
const MARGIN = 0.3;
const GAIN = 2.7;
/** An element's shape starts to count this many degrees above the smallest angle that is aimed for. */
const ANGLE_MARGIN = 10;
/** A round multiplies the weights at a fault by this. Those of shapes stop sooner, since shapes are to give way in the end. */
const WEIGHT_GROWTH = 1.3;
const MOST_WEIGHT = 10;
const MOST_SHAPE_WEIGHT = 5;
/** No stage follows that a poor outside would hinder, so its elements may come to cost this much. */
export const OUTSIDE_LIMIT = costOfEnergy(5000);

export class Penalty {
  /** By tetrahedron of the solid. */
  records: Float64Array;
  /** By vertex: how much the conditions around it count, and how much the shapes do. */
  weights: Float32Array;
  shapeWeights: Float32Array;
  /** The sum of what operations have added to the penalty, for whoever wants to know what several came to. */
  change: number = 0.5;
  /** Elements that cost more are faults. */
  private mostCost: number = 0.5;
  private shapeMargin: number = 0.5;
  /** A record knows only of those that were watched when it was made. */
  readonly watched: WatchedEdges;
  private readonly members: Marks = new Marks();

  constructor(
    readonly mesh: TetMesh,
    public radiusEdge: number,
    minAngle: number,
  ) {
    this.records = new Float64Array(RECORD * mesh.tetCount);
    this.weights = new Float32Array(mesh.vertexCount).fill(1);
    this.shapeWeights = this.weights.slice();
    this.watched = new WatchedEdges(mesh.vertexCount);
    this.aimFor(minAngle);
    this.updateAll();
    expectChanges(this, 'records', 'weights', 'shapeWeights', 'mostCost', 'shapeMargin');
  }

  /** Sets the smallest dihedral angle that is no fault, in degrees. */
  aimFor(angle: number): void {
    this.mostCost = (1 - SAFE) * costOfAngle(angle);
    this.shapeMargin = this.mostCost / costOfAngle(angle + ANGLE_MARGIN) - 1;
    this.shapeWeights.fill(1);
  }

  /** Takes in the vertex that has split the edge ab. */
  addMiddle(vertex: number, a: number, b: number): void {
    const weights = (this.weights = grown(this.weights, vertex + 1));
    const shapeWeights = (this.shapeWeights = grown(this.shapeWeights, vertex + 1));
    weights[vertex] = (weights[a] + weights[b]) / 2;
    shapeWeights[vertex] = (shapeWeights[a] + shapeWeights[b]) / 2;
    this.watched.addMiddle(vertex, a, b);
  }

  /** Raises the weights at the corners of some faults, each once. */
  raiseWeights(faults: Int32Array): void {
    const { members, mesh } = this;
    const raise = (tets: Int32Array, weights: Float32Array, most: number): void => {
      members.reset(mesh.vertexCount);
      for (const tet of tets)
        for (const vertex of mesh.corners.subarray(4 * tet, 4 * tet + 4))
          if (members.add(vertex)) weights[vertex] = Math.min(most, WEIGHT_GROWTH * weights[vertex]);
    };
    raise(
      faults.filter((tet) => this.violates(tet)),
      this.weights,
      MOST_WEIGHT,
    );
    raise(
      faults.filter((tet) => this.isBadlyShaped(tet)),
      this.shapeWeights,
      MOST_SHAPE_WEIGHT,
    );
  }

  lowerWeights(vertex: number, divisor: number): void {
    for (const weights of [this.weights, this.shapeWeights]) weights[vertex] = Math.max(1, weights[vertex] / divisor);
  }

  /** The larger of a vertex's weights, which tells how long there have been faults at it. */
  pressureAt(vertex: number): number {
    return Math.max(this.weights[vertex], this.shapeWeights[vertex]);
  }

  /** Takes in the tetrahedra that were `made` in place of a cavity which had the penalty `before`. */
  account(made: IntList, before: number): void {
    for (let i = 0; i < made.length; i++) this.update(made.items[i]);
    this.change += this.ofCavity(made) - before;
  }

  updateAll(): void {
    for (let tet = 0; tet < this.mesh.tetCount; tet++) this.update(tet);
  }

  update(tet: number): void {
    const { corners: c, regions } = this.mesh;
    if (regions[tet] <= OUTSIDE) return;
    if (RECORD * tet >= this.records.length) this.records = grown(this.records, RECORD * (tet + 1));
    this.measure(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], this.records, RECORD * tet);
  }

  /** The same, where only its corners' places have changed. */
  updateMoved(tet: number): void {
    const { corners: c } = this.mesh;
    this.measureAgain(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], this.records, RECORD * tet);
  }

  /** Writes the record of an element, which need not be in the mesh. */
  measure(a: number, b: number, c: number, d: number, records: Float64Array, at: number): void {
    const { watched } = this;
    const { ends } = watched;
    let edges = 0;
    if (ends[a] + ends[b] + ends[c] + ends[d] > 1) {
      edges = +watched.has(a, b) + 2 * +watched.has(a, c) + 4 * +watched.has(a, d);
      edges += 8 * +watched.has(b, c) + 16 * +watched.has(b, d) + 32 * +watched.has(c, d);
    }
    records[at + WATCHED] = edges;
    this.measureAgain(a, b, c, d, records, at);
  }

  private measureAgain(a: number, b: number, c: number, d: number, records: Float64Array, at: number): void {
    measureElement(this.mesh.positions, a, b, c, d, records, at, this.radiusEdge < Infinity);
  }

  isBoundary(slot: number): boolean {
    return this.mesh.sources[slot] !== NO_SOURCE || this.mesh.neighbours[slot] < 0;
  }

  depthOf(slot: number): number {
    return this.records[RECORD * tetOf(slot) + cornerOf(slot)];
  }

  depthBeyond(slot: number): number {
    return this.isBoundary(slot) ? NO_DEPTH : this.depthOf(this.mesh.neighbours[slot]);
  }

  weightOf(a: number, b: number, c: number): number {
    const { weights } = this;
    return (weights[a] + weights[b] + weights[c]) / 3;
  }

  shapeResidual(records: Float64Array, at: number, weight: number): number {
    return weight * (this.shapeMargin - weight * (1 + this.shapeMargin) * (1 - records[at + COST] / this.mostCost));
  }

  /** For the radius-edge ratio and the watched edges. */
  limitResidual(records: Float64Array, at: number, weight: number): number {
    const ratio = 1 - records[at + RADIUS_EDGE] / this.radiusEdge;
    const angle = records[at + FACING];
    return residual(ratio < angle ? ratio : angle, weight);
  }

  /** What an element adds by itself. */
  ofElement(a: number, b: number, c: number, d: number, records: Float64Array, at: number): number {
    const { weights: w, shapeWeights: s } = this;
    return (
      hinge(this.shapeResidual(records, at, (s[a] + s[b] + s[c] + s[d]) / 4)) +
      hinge(this.limitResidual(records, at, (w[a] + w[b] + w[c] + w[d]) / 4))
    );
  }

  /** What the face abc adds, with these depths on its two sides. */
  ofFace(a: number, b: number, c: number, one: number, other: number): number {
    const weight = this.weightOf(a, b, c);
    if (one !== NO_DEPTH && other !== NO_DEPTH) return hinge(residual(one + other, weight));
    if (one === other) return Infinity;
    const corner = leastCorner(this.mesh.positions, a, b, c);
    return hinge(residual(one < other ? one : other, weight)) + hinge(residual(corner, weight));
  }

  ofSlot(slot: number): number {
    const { corners: c } = this.mesh;
    const beyond = this.depthBeyond(slot);
    return this.ofFace(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], this.depthOf(slot), beyond);
  }

  /** What a tetrahedron of the solid adds with its four faces. */
  ofTet(tet: number): number {
    const { corners: c } = this.mesh;
    const at = 4 * tet;
    let sum = this.ofElement(c[at], c[at + 1], c[at + 2], c[at + 3], this.records, RECORD * tet);
    for (let slot = at; slot < at + 4; slot++) sum += this.ofSlot(slot);
    return sum;
  }

  /** All that can change when these tetrahedra give way to others. */
  ofCavity(tets: IntList): number {
    const { members, mesh } = this;
    const { corners: c, neighbours, regions } = mesh;
    members.reset(mesh.tetCount);
    for (let i = 0; i < tets.length; i++) members.add(tets.items[i]);
    let sum = 0;
    for (let i = 0; i < tets.length; i++) {
      const tet = tets.items[i];
      const at = 4 * tet;
      const isSolid = regions[tet] > OUTSIDE;
      if (isSolid) sum += this.ofElement(c[at], c[at + 1], c[at + 2], c[at + 3], this.records, RECORD * tet);
      for (let slot = at; slot < at + 4; slot++) {
        const beyond = neighbours[slot];
        const isShared = beyond >= 0 && members.has(tetOf(beyond));
        const isBoundary = this.isBoundary(slot);
        if (isSolid && (isBoundary || !isShared || slot < beyond)) sum += this.ofSlot(slot);
        if (isBoundary && !isShared && mesh.regionBeyond(slot) > OUTSIDE) sum += this.ofSlot(beyond);
      }
    }
    return sum;
  }

  isBadlyShaped(tet: number): boolean {
    return this.records[RECORD * tet + COST] > this.mostCost;
  }

  encroachesWatched(tet: number): boolean {
    return this.records[RECORD * tet + FACING] < SAFE;
  }

  breaksLimit(tet: number): boolean {
    return this.records[RECORD * tet + RADIUS_EDGE] > (1 - SAFE) * this.radiusEdge || this.encroachesWatched(tet);
  }

  /** Whether a face is not Delaunay, or is on the boundary and encroached. */
  isShallow(slot: number): boolean {
    const beyond = this.depthBeyond(slot);
    return this.depthOf(slot) + (beyond === NO_DEPTH ? 0 : beyond) < SAFE;
  }

  /** The same, or whether it is on the surface and gives a corner a negative area. On the hull that cannot be helped. */
  isFaultyFace(slot: number): boolean {
    const { corners: c, positions, sources, neighbours } = this.mesh;
    if (this.isShallow(slot)) return true;
    if (sources[slot] === NO_SOURCE || neighbours[slot] < 0) return false;
    return leastCorner(positions, c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]) < SAFE;
  }

  /** Whether a tetrahedron of the solid or one of its faces fails a condition other than that on its shape. */
  violates(tet: number): boolean {
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) if (this.isFaultyFace(slot)) return true;
    return this.breaksLimit(tet);
  }

  isFaulty(tet: number): boolean {
    return this.mesh.regions[tet] > OUTSIDE && (this.isBadlyShaped(tet) || this.violates(tet));
  }
}

/** For a condition that holds by `slack`. A higher weight also narrows the margin, so that what holds makes way for what does not. */
export function residual(slack: number, weight: number): number {
  return GAIN * weight * (MARGIN - weight * slack);
}

export function hinge(residual: number): number {
  return residual > 0 ? residual * residual : 0;
}

/** Of a triangle's angle at a. */
export function cosineAt(p: Float64Array, a: number, b: number, c: number): number {
  const [ab, ac] = [squaredDistance(p, a, b), squaredDistance(p, a, c)];
  return (ab + ac - squaredDistance(p, b, c)) / (2 * Math.sqrt(ab * ac));
}

/** The cosine of the difference between a triangle's largest and smallest angles: the sign of its Voronoi area at the third. */
export function leastCorner(p: Float64Array, a: number, b: number, c: number): number {
  const ab = squaredDistance(p, a, b);
  const bc = squaredDistance(p, b, c);
  const ca = squaredDistance(p, c, a);
  const longest = ab > bc ? (ab > ca ? ab : ca) : bc > ca ? bc : ca;
  const shortest = ab < bc ? (ab < ca ? ab : ca) : bc < ca ? bc : ca;
  const third = ab + bc + ca - longest - shortest;
  return (third * (longest + shortest) - (longest - shortest) ** 2) / (2 * third * Math.sqrt(longest * shortest));
}
