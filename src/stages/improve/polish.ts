import { IntList, grown, sortedIndices } from '../../../kernel/arrays.js';
import { areaOf, volumeOf } from '../../mesh/geometry.js';
import { DEAD, HOLE, NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { DETAIL, OUTSIDE_CEILING, KEEP_FEATURES, RELAX_FEATURES } from './constraints.js';
import { costOfEnergy } from './cost.js';
import type { Goals } from './goals.js';
import type { Operations } from './operations.js';
import { split } from './split.js';
import { turnCosine } from '../../../kernel/vectors.js';

/** A trial is kept if it brings the worst cost down to this share. */
const GAIN = 0.98;
/** A trial's first move may make an element this many times worse, for the moves after it to make good. */
const UPHILL_FACTOR = 40;
/** How many of its worst elements a trial tries to improve. */
const DESCENT_STEPS = 5;
/** Elements outside that cost more than this are flipped away from a stubborn one's corners, which they may block. */
const BLOCKING = costOfEnergy(15);
const ATTEMPTS_A_TURN = 512;
/** The cosine of 20 degrees. */
const SHARP_WEDGE = 0.94;
/** Pairs of corners. Edge e is opposite edge 5 - e. */
const EDGES = [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3];

/** Works on the worst elements one by one, since the last degrees come from the worst element and not from the sum. */
export class Polisher {
  /** Leaves the elements at the hull alone, for whoever can move it. */
  skipsHull: boolean = false;
  /** By tetrahedron: the clock's reading when it last withstood everything. One whose corners never woke has done so. */
  private stuckAt: Int32Array = new Int32Array(0);
  private readonly vertices: Int32Array = new Int32Array(4);
  private readonly edgeKeys: Float64Array = new Float64Array(6);
  private readonly blocking: IntList = new IntList();

  constructor(private readonly operations: Operations) {}

  /** The elements inside that cost more than `least`, the worst first. */
  worseThan(least: number): Int32Array {
    const { mesh, editor } = this.operations;
    const found = new IntList();
    for (let tet = 0; tet < mesh.tetCount; tet++)
      if (editor.costs[tet] > least && mesh.regions[tet] > OUTSIDE && !(this.skipsHull && editor.touchesHull(tet)))
        if (this.operations.constraints.effort?.isWorthwhile(tet, editor.costs[tet]) ?? true) found.push(tet);
    const keys = Float32Array.from(found.view(), (tet) => -Math.log(editor.costs[tet]));
    return sortedIndices(keys, found.length).map((i) => found.items[i]);
  }

  /** Works on each element that is short of a goal, unless it has been tried in vain already. Returns the successes. */
  *sweep(goals: Goals): Generator<void, number> {
    const { mesh, editor } = this.operations;
    let count = 0;
    for (const tet of this.worseThan(goals.simple)) {
      if (mesh.regions[tet] <= OUTSIDE || editor.costs[tet] <= goals.simple || this.isStuck(tet)) continue;
      if (++editor.clock % ATTEMPTS_A_TURN === 0) yield;
      if (this.improveElement(tet, goals)) count++;
      else {
        this.stuckAt = grown(this.stuckAt, mesh.tetCount);
        this.stuckAt[tet] = editor.clock;
      }
    }
    editor.clock++;
    yield;
    return count;
  }

  /** Lets every element be tried again, as after a change of goals. */
  forget(): void {
    this.stuckAt = new Int32Array(this.operations.mesh.tetCount).fill(-1);
    this.operations.editor.failures.fill(0);
  }

  private isStuck(tet: number): boolean {
    const { mesh, editor } = this.operations;
    const stuckAt = tet < this.stuckAt.length ? this.stuckAt[tet] : 0;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) if (editor.changed[mesh.corners[slot]] > stuckAt) return false;
    return true;
  }

  private improveElement(tet: number, goals: Goals): boolean {
    const cost = this.operations.editor.costs[tet];
    const mayRelax = cost > goals.relaxing;
    // Splitting the element in a sharp wedge would only make two that are as bad.
    if (mayRelax && this.fillsSharpWedge(tet)) return this.relax(tet);
    if (this.descend(tet, KEEP_FEATURES, true)) return true;
    if (cost <= goals.compound) return false;
    if (this.clearOutside(tet) && this.descend(tet, KEEP_FEATURES, true)) return true;
    if (!(mayRelax && this.isDetail(tet)) && this.tryCompoundMove(tet, KEEP_FEATURES)) return true;
    return mayRelax && this.relax(tet);
  }

  private relax(tet: number): boolean {
    return this.descend(tet, RELAX_FEATURES, true) || this.tryCompoundMove(tet, RELAX_FEATURES);
  }

  /** Whether two faces of an element are on the surface, and meet at a sharp angle. In a metric they may. */
  private fillsSharpWedge(tet: number): boolean {
    const { sources, corners: c, positions } = this.operations.mesh;
    if (this.operations.editor.metric) return false;
    for (let e = 0; e < 12; e += 2) {
      const [one, other] = [4 * tet + EDGES[e], 4 * tet + EDGES[e + 1]];
      if (sources[one] === NO_SOURCE || sources[other] === NO_SOURCE) continue;
      const [a, b] = [4 * tet + EDGES[10 - e], 4 * tet + EDGES[11 - e]];
      if (turnCosine(positions, c[a], c[b], c[one], c[other]) < -SHARP_WEDGE) return true;
    }
    return false;
  }

  /** Whether an element is thin because of detail near the size of epsilon, or lies where a hole was closed. */
  private isDetail(tet: number): boolean {
    const { mesh, constraints } = this.operations;
    let largest = 0;
    let { epsilon } = constraints;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      if (mesh.sources[slot] === HOLE) return true;
      largest = Math.max(largest, areaOf(mesh, slot));
      if (mesh.sources[slot] >= 0)
        epsilon = Math.min(epsilon, constraints.tolerances?.needed[mesh.sources[slot]] ?? epsilon);
    }
    return 3 * volumeOf(mesh, tet) < 0.5 * DETAIL * epsilon * largest && largest < (10 * DETAIL * epsilon) ** 2;
  }

  /** Tries the moves that only go downhill. Returns whether the element is gone or clearly better. */
  descend(tet: number, freedom: number, mayCollapse: boolean): boolean {
    const { mesh, editor, flipper, collapser, star } = this.operations;
    if (flipper.improve(tet, freedom)) return true;
    const goal = GAIN * editor.costs[tet];
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      star.gather(mesh.corners[slot]);
      this.smooth(freedom);
      if (editor.costs[tet] < 0.85 * goal) return true;
      const outsideLimit = Math.max(star.worstOutside, OUTSIDE_CEILING, star.worstInside);
      for (let k = 1; mayCollapse && k < 4; k++)
        if (collapser.collapse(star, mesh.corners[otherSlot(slot, k)], GAIN * star.worstInside, outsideLimit, freedom))
          return true;
    }
    return editor.costs[tet] < goal;
  }

  /** Takes two steps with the gathered star's vertex, unless it has failed to move with its star as it is now. */
  private smooth(freedom: number): void {
    const { editor, smoother, star } = this.operations;
    const { vertex } = star;
    const bit = editor.inTrial ? 0 : 1 << freedom;
    if (editor.failures[vertex] & bit) return;
    if (!(smoother.smooth(star, true, freedom) && smoother.smooth(star, true, freedom))) editor.failures[vertex] |= bit;
  }

  private clearOutside(tet: number): boolean {
    const { blocking } = this;
    const { mesh, editor, flipper, smoother, star } = this.operations;
    const cost = editor.costs[tet];
    let cleared = false;
    blocking.clear();
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      star.gather(mesh.corners[slot]);
      for (let i = 0; i < star.slots.length; i++) {
        const other = tetOf(star.slots.items[i]);
        if (mesh.regions[other] === OUTSIDE && editor.costs[other] > BLOCKING && blocking.indexOf(other) < 0)
          blocking.push(other);
      }
    }
    for (let i = 0; i < blocking.length; i++) {
      const other = blocking.items[i];
      if (mesh.regions[other] !== OUTSIDE) continue;
      if (flipper.improveWithin(other)) cleared = true;
      else
        for (let slot = 4 * other; slot < 4 * other + 4; slot++) {
          star.gather(mesh.corners[slot]);
          if (star.worstInside === 0 && smoother.smooth(star, false, KEEP_FEATURES)) cleared = true;
        }
    }
    return cleared && editor.costs[tet] === cost;
  }

  /** Forces a collapse of a short edge, a split of a long one or a flip, mends what follows, and keeps it if it helps. */
  private tryCompoundMove(tet: number, freedom: number): boolean {
    const { vertices, edgeKeys } = this;
    const { mesh, editor } = this.operations;
    for (let k = 0; k < 4; k++) vertices[k] = mesh.corners[4 * tet + k];
    for (let e = 0; e < 6; e++) edgeKeys[e] = editor.squaredLength(vertices[EDGES[2 * e]], vertices[EDGES[2 * e + 1]]);
    const order = [0, 1, 2, 3, 4, 5].sort((e, f) => edgeKeys[e] - edgeKeys[f]);
    for (let i = 0; i < 3; i++) {
      const short = 2 * order[i];
      const long = 2 * order[5 - i];
      if (i < 2 && this.tryCollapse(vertices[EDGES[short]], vertices[EDGES[short + 1]], freedom)) return true;
      if (i < 2 && this.tryCollapse(vertices[EDGES[short + 1]], vertices[EDGES[short]], freedom)) return true;
      if (this.trySplit(4 * tet + EDGES[long], 4 * tet + EDGES[long + 1], freedom)) return true;
    }
    for (let e = 0; e < 12; e += 2) if (this.tryFlip(4 * tet + EDGES[e], 4 * tet + EDGES[e + 1], freedom)) return true;
    return false;
  }

  private tryCollapse(u: number, v: number, freedom: number): boolean {
    const { editor, collapser, star } = this.operations;
    star.gather(u);
    const limit = UPHILL_FACTOR * star.worstInside;
    editor.beginTrial();
    return this.conclude(
      collapser.collapse(star, v, limit, Math.max(star.worstOutside, OUTSIDE_CEILING), freedom),
      v,
      freedom,
    );
  }

  private trySplit(from: number, to: number, freedom: number): boolean {
    const { editor, constraints, ring, star, smoother } = this.operations;
    if (!ring.gather(from, to)) return false;
    editor.beginTrial();
    const middle = split(editor, constraints, ring, 0.5, Infinity);
    if (middle >= 0 && ring.places.length > 0 && freedom === KEEP_FEATURES) {
      star.gather(middle);
      smoother.snap(star, star.worstInside);
    }
    return this.conclude(middle >= 0, middle, freedom);
  }

  private tryFlip(from: number, to: number, freedom: number): boolean {
    const { editor, flipper } = this.operations;
    editor.beginTrial();
    return this.conclude(flipper.removeEdge(from, to, freedom, 4), -1, freedom);
  }

  /** Mends the worst of what a trial's first move left around a vertex, and keeps the trial if all of it is better. */
  private conclude(hasMoved: boolean, vertex: number, freedom: number): boolean {
    const { editor, star, smoother } = this.operations;
    let isBetter = false;
    if (hasMoved) {
      const goal = GAIN * editor.worstBefore;
      if (vertex >= 0) {
        star.gather(vertex);
        for (let step = 0; step < 4 && smoother.smooth(star, step > 1, freedom); step++);
      }
      for (let step = 0; ; step++) {
        const worst = this.worstTouched(goal);
        isBetter = worst < 0;
        if (isBetter || step === DESCENT_STEPS || !this.descend(worst, freedom, false)) break;
      }
    }
    editor.endTrial(isBetter);
    return isBetter;
  }

  /** The worst element inside that the trial has touched, if it costs at least `least`; else -1. */
  worstTouched(least: number): number {
    const { mesh, editor } = this.operations;
    let worst = -1;
    for (let i = 0; i < editor.touched.length; i++) {
      const tet = editor.touched.items[i];
      if (
        mesh.regions[tet] === DEAD ||
        mesh.regions[tet] === OUTSIDE ||
        editor.costs[tet] < least ||
        !editor.isNewOrWorse(tet)
      )
        continue;
      least = editor.costs[tet];
      worst = tet;
    }
    return worst;
  }
}
