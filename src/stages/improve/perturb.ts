// Iterated local search, for the few elements that withstand the polisher. A trial disturbs the mesh around one at random,
// descends for much longer than a compound move does, and is taken back unless the worst cost there fell.
import { seededRandom } from '../../../kernel/random.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { KEEP_FEATURES, OUTSIDE_CEILING } from './constraints.js';
import type { Operations } from './operations.js';
import type { Polisher } from './polish.js';
import { split } from './split.js';
import { Wedges } from './wedges.js';

/** Trials for one element, and how many of the first leave the features as they are. */
const TRIALS = 40;
const TRIALS_KEEPING_FEATURES = 4;
/** A goal out of reach would take for ever, so all searches together get this many trials, and more for each vertex. */
const LEAST_BUDGET = 1000;
const BUDGET_A_VERTEX = 0.5;
/** Where more elements than these miss the goal, the mesh as a whole is short of it, and no search is made. */
const FEW = 40;
const FEW_A_VERTEX = 0.04;
/** A trial forces up to this many changes, of so many that it tries. Each may make an element UPHILL_FACTOR times worse. */
const MOST_KICKS = 3;
const KICKS_TRIED = 12;
const UPHILL_FACTOR = 10;
/** How many of its worst elements a trial tries to improve. The first steps collapse nothing, which would undo a split. */
const DESCENT_STEPS = 25;
const STEPS_WITHOUT_COLLAPSE = 2;
/** A trial is kept if it brings the worst cost down to this share, or to the goal. */
const GAIN = 0.99;
const MOST_ROUNDS = 8;
/** A search ends when this many more elements have resisted in a round than have yielded. */
const PATIENCE = 12;
/** In epsilons: no shorter edge is split, and no vertex of the surface is shaken farther along an axis. */
const SHORTEST_SPLIT = 0.5;
const FARTHEST_SHAKE = 1;

export class Perturber {
  private readonly wedges: Wedges;
  /** Set where a trial cannot be kept, whatever its costs. */
  protected isSpoilt: boolean = false;
  protected readonly random: () => number = seededRandom(1);
  private readonly step: Float64Array = new Float64Array(3);
  private trials: number = 0;

  constructor(
    protected readonly operations: Operations,
    private readonly polisher: Polisher,
  ) {
    this.wedges = new Wedges(operations);
  }

  /** The elements that cost more than a goal, the worst first, less those that a wedge of the input holds. */
  improvable(goal: number): Int32Array {
    return this.wedges.withoutHeld(this.polisher.worseThan(goal), goal);
  }

  /** Works on those elements, with at most this freedom. The worst cost never rises. */
  *search(goal: number, freedom: number): Generator<void> {
    const { mesh, editor } = this.operations;
    const budget = LEAST_BUDGET + BUDGET_A_VERTEX * mesh.vertexCount;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let [yielded, resisted] = [0, 0];
      const tets = this.improvable(goal);
      if (tets.length > FEW + FEW_A_VERTEX * mesh.vertexCount) return;
      for (const tet of tets) {
        if (this.trials > budget || resisted > PATIENCE + yielded) return;
        if (mesh.regions[tet] <= OUTSIDE || editor.costs[tet] <= goal) continue;
        if (this.improveElement(tet, goal, freedom)) yielded++;
        else resisted++;
        yield;
      }
      if (yielded === 0) return;
    }
  }

  private improveElement(tet: number, goal: number, freedom: number): boolean {
    for (let trial = 0; trial < TRIALS; trial++)
      if (this.tryOnce(tet, goal, trial < TRIALS_KEEPING_FEATURES ? KEEP_FEATURES : freedom)) return true;
    return false;
  }

  private tryOnce(tet: number, goal: number, freedom: number): boolean {
    const { mesh, editor } = this.operations;
    const enough = Math.max(goal, GAIN * editor.costs[tet]);
    const corners = mesh.corners.slice(4 * tet, 4 * tet + 4);
    this.trials++;
    editor.clock++;
    this.isSpoilt = false;
    editor.beginTrial();
    for (let kicks = 1 + this.pick(MOST_KICKS), tries = 0; kicks > 0 && tries < KICKS_TRIED && !this.isSpoilt; tries++)
      if (this.kick(corners[this.pick(4)], freedom)) kicks--;
    for (let step = 0; step < DESCENT_STEPS && !this.isSpoilt; step++) {
      const worst = this.worstAround(tet, goal);
      if (worst < 0 || !this.descend(worst, this.freedomAt(worst, freedom), step >= STEPS_WITHOUT_COLLAPSE)) break;
    }
    const isBetter = !this.isSpoilt && this.worstAround(tet, enough) < 0;
    editor.endTrial(isBetter);
    return isBetter;
  }

  /** Forces a collapse, a split or a flip of some edge at a vertex, or a move of the vertex. */
  private kick(vertex: number, most: number): boolean {
    const { mesh, star } = this.operations;
    if (mesh.anchors[vertex] < 0) return false;
    star.gather(vertex);
    const inside = star.slots.view().filter((slot) => mesh.regions[tetOf(slot)] > OUTSIDE);
    const from = inside[this.pick(inside.length)];
    const to = otherSlot(from, 1 + this.pick(3));
    const other = mesh.corners[to];
    const length = Math.sqrt(squaredDistance(mesh.positions, vertex, other));
    const freedom = this.freedomAt(tetOf(from), most);
    switch (this.pick(4)) {
      case 0:
        return this.pick(2) === 0 ? this.collapse(vertex, other, freedom) : this.collapse(other, vertex, freedom);
      case 1:
        return length > SHORTEST_SPLIT * star.tolerance() && this.split(from, to, freedom);
      case 2:
        return this.flip(from, to, freedom);
      default:
        return this.shake(length / 4, freedom);
    }
  }

  protected descend(tet: number, freedom: number, mayCollapse: boolean): boolean {
    return this.polisher.descend(tet, freedom, mayCollapse);
  }

  protected flip(from: number, to: number, freedom: number): boolean {
    return this.operations.flipper.removeEdge(from, to, freedom, UPHILL_FACTOR);
  }

  protected collapse(u: number, v: number, freedom: number): boolean {
    return this.merge(u, v, freedom) && this.settle(v, freedom);
  }

  protected merge(u: number, v: number, freedom: number): boolean {
    const { star, collapser } = this.operations;
    star.gather(u);
    const outsideLimit = Math.max(star.worstOutside, OUTSIDE_CEILING);
    return collapser.collapse(star, v, UPHILL_FACTOR * star.worstInside, outsideLimit, freedom);
  }

  protected split(from: number, to: number, freedom: number): boolean {
    const { editor, constraints, ring } = this.operations;
    const middle = ring.gather(from, to) ? split(editor, constraints, ring, 0.35 + 0.3 * this.random(), Infinity) : -1;
    return middle >= 0 && this.settle(middle, freedom);
  }

  private settle(vertex: number, freedom: number): true {
    const { star, smoother } = this.operations;
    star.gather(vertex);
    for (let step = 0; step < 4 && smoother.smooth(star, step > 1, freedom); step++);
    return true;
  }

  /** Moves the gathered star's vertex by up to `reach` along each axis. */
  private shake(reach: number, freedom: number): boolean {
    const { mesh, star, smoother } = this.operations;
    if (mesh.exact.has(star.vertex)) return false;
    if (star.fan.length > 0) {
      if (freedom === KEEP_FEATURES || star.isFirmCorner() || star.isBetweenTags()) return false;
      reach = Math.min(reach, FARTHEST_SHAKE * star.tolerance());
    }
    for (let k = 0; k < 3; k++) this.step[k] = reach * (2 * this.random() - 1);
    return smoother.shift(star, this.step, UPHILL_FACTOR * star.worstInside);
  }

  private freedomAt(tet: number, most: number): number {
    return most === KEEP_FEATURES || this.wedges.touches(tet) ? KEEP_FEATURES : most;
  }

  /** The worst of an element and of those that its trial has made or worsened, if that costs more than `least`; else -1. */
  private worstAround(tet: number, least: number): number {
    const { mesh, editor } = this.operations;
    const worst = this.polisher.worstTouched(least);
    const own = mesh.regions[tet] > OUTSIDE ? editor.costs[tet] : 0;
    return own > (worst < 0 ? least : editor.costs[worst]) ? tet : worst;
  }

  protected pick(count: number): number {
    return Math.floor(count * this.random());
  }
}
