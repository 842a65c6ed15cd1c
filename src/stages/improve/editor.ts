import { IntList, grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { copyPoint, squaredDistance } from '../../../kernel/vectors.js';
import { FaceMatcher } from '../../mesh/face-matcher.js';
import { DEAD, HOLE, NO_SOURCE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { Costs } from './cost.js';
import type { Metric } from '../../mesh/metric.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';

/** How a vertex on the hull is pinned. What lies beyond it is unknown, so the surface may gain no edge there. */
export const ON_HULL = 2;

/** The kinds of entry in the journal of a trial. */
const REPLACED = 0;
const MOVED = 1;

/**
 * The only two ways in which a mesh changes: some tetrahedra give way to others that fill the same space, or a vertex
 * moves. It keeps each element's cost and notes when each vertex's surroundings last changed. Changes made during a
 * trial can be taken back.
 */
export class Editor {
  /** By tetrahedron. */
  costs: Float64Array;
  /** By vertex: the length that its edges aim for, the clock's reading at the last change, and whether it is pinned. */
  sizes: Float32Array;
  changed: Int32Array;
  pinned: Uint8Array;
  /** By vertex: bits that mark what was tried there in vain. Any change around it clears them. */
  failures: Uint8Array;
  clock: number = 1;
  /** A vertex that is in no tetrahedron, where a place is tried out. */
  readonly trial: number;
  readonly measure: Costs;
  /** During a trial: the tetrahedra that were made or moved, some of them dead again or listed twice. */
  readonly touched: IntList = new IntList();
  /** During a trial: the worst cost that any of them inside the solid had before it. */
  worstBefore: number = 0.5;
  inTrial: boolean = false;
  /** The tetrahedra that the last replacement made. */
  readonly made: IntList = new IntList();

  private readonly old: IntList = new IntList();
  /** Four corners and a region for each new tetrahedron, and its cost. */
  private readonly fresh: IntList = new IntList();
  private freshCosts: Float64Array = new Float64Array(64);
  /** Three vertices and a source for each new face of the surface. */
  private readonly tagged: IntList = new IntList();
  private readonly matcher: FaceMatcher = new FaceMatcher();
  /** Entries that are read from the end: their items, then their counts, then their kind. */
  private readonly journal: IntList = new IntList();
  private readonly journalNumbers: number[] = [];
  private trialStamps: Int32Array = new Int32Array(0);
  private costsBefore: Float64Array = new Float64Array(0);
  private trialCount: number = 0;
  private verticesBefore: number = 0;

  constructor(
    readonly mesh: TetMesh,
    measure: Costs = new Costs(mesh),
    costs?: Float64Array,
    readonly metric?: Metric,
  ) {
    this.measure = measure;
    mesh.stars.clear();
    this.trial = mesh.addVertex(new Float64Array(3));
    this.sizes = new Float32Array(mesh.vertexCount);
    this.changed = new Int32Array(mesh.vertexCount).fill(1);
    this.pinned = new Uint8Array(mesh.vertexCount);
    this.failures = new Uint8Array(mesh.vertexCount);
    this.costs = costs ?? this.allCosts();
    const neighbours = mesh.neighbours.subarray(0, 4 * mesh.tetCount);
    for (let slot = neighbours.indexOf(-1); slot >= 0; slot = neighbours.indexOf(-1, slot + 1))
      if (mesh.regions[tetOf(slot)] !== DEAD)
        for (let k = 1; k < 4; k++) this.pinned[mesh.corners[otherSlot(slot, k)]] = ON_HULL;
    expectChanges(this, 'costs', 'sizes', 'changed', 'pinned', 'failures', 'clock', 'inTrial', 'freshCosts');
  }

  private allCosts(): Float64Array {
    const { mesh } = this;
    const costs = new Float64Array(mesh.capacity);
    for (let tet = 0; tet < mesh.tetCount; tet++) if (mesh.regions[tet] !== DEAD) costs[tet] = this.costOf(tet);
    return costs;
  }

  costOf(tet: number): number {
    const { corners: c, regions } = this.mesh;
    return this.measure.of(
      c[4 * tet],
      c[4 * tet + 1],
      c[4 * tet + 2],
      c[4 * tet + 3],
      regions[tet] !== OUTSIDE,
      Infinity,
    );
  }

  /** The cost of a slot's tetrahedron with another vertex in that slot. */
  costWith(slot: number, vertex: number, bound: number): number {
    const { corners: c, regions } = this.mesh;
    // Each of these orders is an even permutation of the corners.
    return this.measure.of(
      vertex,
      c[otherSlot(slot, 1)],
      c[otherSlot(slot, 2)],
      c[otherSlot(slot, 3)],
      regions[tetOf(slot)] !== OUTSIDE,
      bound,
    );
  }

  /** The squared length of an edge, as it is held against the target. */
  squaredLength(a: number, b: number): number {
    const { metric, sizes } = this;
    return metric === undefined
      ? squaredDistance(this.mesh.positions, a, b)
      : metric.squaredLength(a, b, (sizes[a] + sizes[b]) / 2);
  }

  /** Puts the trial vertex at a point, for a vertex that would move there, or else for a new one. */
  tryAt(point: Float64Array, vertex: number = -1): void {
    copyPoint(point, 0, this.mesh.positions, this.trial);
    if (this.metric === undefined) return;
    if (vertex < 0) return this.metric.place(this.trial);
    this.metric.copy(vertex, this.trial);
    this.sizes[this.trial] = this.sizes[vertex];
  }

  touchesHull(tet: number): boolean {
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (this.pinned[this.mesh.corners[slot]] === ON_HULL) return true;
    return false;
  }

  addVertex(point: Float64Array, size: number, featureType: number): number {
    const vertex = this.mesh.addVertex(point);
    if (vertex >= this.sizes.length) {
      this.sizes = grown(this.sizes, vertex + 1);
      this.changed = grown(this.changed, this.sizes.length);
      this.pinned = grown(this.pinned, this.sizes.length);
      this.failures = grown(this.failures, this.sizes.length);
    }
    this.sizes[vertex] = size;
    this.mesh.featureTypes[vertex] = featureType;
    this.metric?.place(vertex);
    return vertex;
  }

  /** Starts a replacement, which `remove`, `add` and `tag` describe and `commit` carries out. */
  begin(): void {
    this.old.clear();
    this.fresh.clear();
    this.tagged.clear();
  }

  remove(tet: number): void {
    this.old.push(tet);
  }

  add(a: number, b: number, c: number, d: number, region: number, cost: number): void {
    const index = (this.fresh.length / 5) | 0;
    if (index >= this.freshCosts.length) this.freshCosts = grown(this.freshCosts, index + 1);
    this.freshCosts[index] = cost;
    this.fresh.push4(a, b, c, d);
    this.fresh.push(region);
  }

  /** Adds a slot's tetrahedron with another vertex in that slot. */
  addWith(slot: number, vertex: number, cost: number): void {
    const { corners: c, regions } = this.mesh;
    this.add(vertex, c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], regions[tetOf(slot)], cost);
  }

  tag(a: number, b: number, c: number, source: number): void {
    this.tagged.push4(a, b, c, source);
  }

  commit(): void {
    const { mesh, old, fresh, made, matcher } = this;
    made.clear();
    for (let at = 0; at < fresh.length; at += 5) made.push(mesh.allocateTet());
    if (mesh.tetCount > this.costs.length) this.costs = grown(this.costs, mesh.regions.length);
    if (this.inTrial) this.noteReplacement();
    const { corners: c, neighbours, regions, anchors } = mesh;
    for (let i = 0; i < old.length; i++) regions[old.items[i]] = DEAD;
    matcher.reset(4 * (old.length + made.length));
    for (let i = 0; i < old.length; i++)
      for (let slot = 4 * old.items[i], end = slot + 4; slot < end; slot++) {
        anchors[c[slot]] = -1;
        mesh.stars.forget(c[slot]);
        if (neighbours[slot] < 0 || regions[tetOf(neighbours[slot])] !== DEAD)
          matcher.match(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], slot);
      }
    for (let i = 0; i < made.length; i++) this.place(made.items[i], i);
    this.applyTags();
    if (this.inTrial) return;
    for (let i = 0; i < old.length; i++) mesh.releaseTet(old.items[i]);
    for (let i = 0; i < made.length; i++) this.touch(made.items[i]);
  }

  /** Moves a vertex to the trial place. `star` lists its slots and `costs` their new costs. */
  move(vertex: number, star: IntList, costs: Float64Array, isNotable: boolean): void {
    const { mesh, journal, journalNumbers } = this;
    for (let i = 0; i < star.length; i++) {
      const tet = tetOf(star.items[i]);
      if (this.inTrial) {
        this.noteTouched(tet, true);
        journal.push(tet);
        journalNumbers.push(this.costs[tet]);
      } else if (isNotable) this.touch(tet);
      this.costs[tet] = costs[i];
    }
    if (this.inTrial) {
      journal.push3(star.length, vertex, MOVED);
      journalNumbers.push(mesh.positions[3 * vertex], mesh.positions[3 * vertex + 1], mesh.positions[3 * vertex + 2]);
    }
    copyPoint(mesh.positions, this.trial, mesh.positions, vertex);
    if (mesh.exact.size > 0) mesh.exact.delete(vertex);
    this.metric?.follow?.(vertex);
  }

  /** Gives a face a better source after a move. During a trial a hole stays one, since the move may be taken back. */
  setSource(slot: number, source: number): void {
    if (!this.inTrial || this.mesh.sources[slot] !== HOLE) this.mesh.setSource(slot, source);
  }

  touch(tet: number): void {
    const { changed, failures, clock } = this;
    const { corners } = this.mesh;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      changed[corners[slot]] = clock;
      failures[corners[slot]] = 0;
    }
  }

  /** No unrounded vertex may move during a trial. */
  beginTrial(): void {
    this.inTrial = true;
    this.trialCount++;
    this.touched.clear();
    this.worstBefore = 0;
    this.verticesBefore = this.mesh.vertexCount;
  }

  /** For a tetrahedron that the trial has touched. */
  isNewOrWorse(tet: number): boolean {
    return this.costs[tet] > this.costsBefore[tet];
  }

  /** Keeps all that the trial did, or takes it all back. */
  endTrial(keep: boolean): void {
    const { journal, mesh, touched } = this;
    while (journal.length > 0) {
      if (journal.pop() === MOVED) this.settleMove(keep);
      else this.settleReplacement(keep);
    }
    this.inTrial = false;
    if (!keep) mesh.vertexCount = this.verticesBefore;
    else
      for (let i = 0; i < touched.length; i++)
        if (mesh.regions[touched.items[i]] !== DEAD) this.touch(touched.items[i]);
  }

  private place(tet: number, index: number): void {
    const { corners: c, neighbours, sources, regions, anchors } = this.mesh;
    const { items } = this.fresh;
    const region = (regions[tet] = items[5 * index + 4]);
    this.costs[tet] = this.freshCosts[index];
    for (let k = 0; k < 4; k++) anchors[(c[4 * tet + k] = items[5 * index + k])] = tet;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const match = this.matcher.match(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], slot);
      sources[slot] = NO_SOURCE;
      if (match < 0) continue;
      const isOuter = regions[tetOf(match)] === DEAD;
      const beyond = (neighbours[slot] = isOuter ? neighbours[match] : match);
      if (beyond < 0) {
        sources[slot] = sources[match];
        continue;
      }
      neighbours[beyond] = slot;
      if (!isOuter) continue;
      const stays = this.mesh.isSurface(sources[match], region, regions[tetOf(beyond)]);
      sources[slot] = sources[beyond] = stays ? sources[match] : NO_SOURCE;
    }
  }

  private applyTags(): void {
    const { mesh } = this;
    const { items, length } = this.tagged;
    for (let at = 0; at < length; at += 4) {
      let slot = this.matcher.match(items[at], items[at + 1], items[at + 2], -1);
      if (mesh.regions[tetOf(slot)] === DEAD) slot = mesh.neighbours[slot];
      if (mesh.isSurface(items[at + 3], mesh.regions[tetOf(slot)], mesh.regionBeyond(slot)))
        mesh.setSource(slot, items[at + 3]);
    }
  }

  private noteTouched(tet: number, existed: boolean): void {
    if (tet >= this.trialStamps.length) {
      this.trialStamps = grown(this.trialStamps, this.costs.length);
      this.costsBefore = grown(this.costsBefore, this.trialStamps.length);
    }
    if (this.trialStamps[tet] === this.trialCount) return;
    this.trialStamps[tet] = this.trialCount;
    this.touched.push(tet);
    this.costsBefore[tet] = existed ? this.costs[tet] : 0;
    if (existed && this.mesh.regions[tet] !== OUTSIDE && this.costs[tet] > this.worstBefore)
      this.worstBefore = this.costs[tet];
  }

  /** A dead tetrahedron keeps its entries until the trial ends, so reviving it is all that undoing takes. */
  private noteReplacement(): void {
    const { journal, old, made } = this;
    for (let i = 0; i < old.length; i++) {
      this.noteTouched(old.items[i], true);
      journal.push(old.items[i]);
      journal.push(this.mesh.regions[old.items[i]]);
    }
    for (let i = 0; i < made.length; i++) {
      this.noteTouched(made.items[i], false);
      journal.push(made.items[i]);
    }
    journal.push3(old.length, made.length, REPLACED);
  }

  private settleReplacement(keep: boolean): void {
    const { journal, mesh } = this;
    const madeCount = journal.pop();
    const oldCount = journal.pop();
    for (let i = 0; i < madeCount; i++) {
      const tet = journal.pop();
      if (keep) continue;
      mesh.regions[tet] = DEAD;
      mesh.releaseTet(tet);
    }
    for (let i = 0; i < oldCount; i++) {
      const region = journal.pop();
      const tet = journal.pop();
      if (keep) {
        mesh.releaseTet(tet);
        continue;
      }
      mesh.regions[tet] = region;
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        mesh.anchors[mesh.corners[slot]] = tet;
        mesh.stars.forget(mesh.corners[slot]);
        if (mesh.neighbours[slot] < 0) continue;
        mesh.neighbours[mesh.neighbours[slot]] = slot;
        mesh.sources[mesh.neighbours[slot]] = mesh.sources[slot];
      }
    }
  }

  private settleMove(keep: boolean): void {
    const { journal, journalNumbers } = this;
    const vertex = journal.pop();
    for (let k = 2; k >= 0; k--) {
      const value = journalNumbers.pop()!;
      if (!keep) this.mesh.positions[3 * vertex + k] = value;
    }
    if (!keep) this.metric?.follow?.(vertex);
    for (let count = journal.pop(); count > 0; count--) {
      const tet = journal.pop();
      const cost = journalNumbers.pop()!;
      if (!keep) this.costs[tet] = cost;
    }
  }
}
