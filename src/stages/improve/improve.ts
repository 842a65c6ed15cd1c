import { squaredDistance } from '../../../kernel/vectors.js';
import { HOLE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { sizesAt } from '../../mesh/size-field.js';
import {
  type Constraints,
  FREE_SURFACE,
  type Latitude,
  DEGENERATE,
  KNOTTED,
  RELAX_TOPOLOGY,
  KEEP_FEATURES,
  RELAX_FEATURES,
} from './constraints.js';
import { type Goals, type Targets, goalsFor, targetCost, usualGoals } from './goals.js';
import { Operations } from './operations.js';
import { resolvePinches } from './pinches.js';
import { Polisher } from './polish.js';
import { carveExactVertices, hasExactVertex, loosenDegenerate, roundVertices } from './rounding.js';
import { Sweeps } from './sweeps.js';
import type { Point } from '../../base/types.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { relaxAround } from './local-tolerances.js';
import { costOfAngle, costOfEnergy } from './cost.js';
import { BestPass, type Standing } from './best-pass.js';
import { Perturber } from './perturb.js';
import { dropTips, fillGapsAround } from './folds.js';

export type { Targets } from './goals.js';

const MOST_CLEANING_ROUNDS = 40;
/** Degenerate elements that outlast this many rounds get the next degree of freedom. */
const PATIENCE = 3;
/** While they are cleared, a sweep of collapses is repeated if it made this many for each element; and only elements this bad are flipped. */
const MANY_COLLAPSES = 0.005;
const DEBRIS = costOfEnergy(50);
/** The late rounds are for the last degenerate elements, and look at nothing better than this. */
const LAST_DEBRIS = costOfEnergy(2000);
/** With more than this, a block takes twice as long by itself as it does in the whole mesh. */
const MOST_DEBRIS_ON_HULL = 250;
/** Sweeps go on while they change the count of vertices by more than this share of the tetrahedra. */
const SETTLED = 0.001;
/** Holes are faired in the first passes, while their faces are still free to follow, at this cost to an element. */
const FAIRING_PASSES = 4;
const FAIRING_COST = 2000;
/** An element that a sweep leaves this bad is held by something. */
const HELD_FAST = costOfAngle(8);
/** One that refining leaves this bad may lie in a fold. Those are filled so many times at most, since that can make others. */
const FOLDED = costOfAngle(16);
const MOST_FILLINGS = 2;
/** Polishing rounds in a pass, and how many of them look at elements that are only a little short. */
const POLISHING_ROUNDS = 14;
const BROAD_ROUNDS = 3;
/** Refinement is given up after so many passes that do not bring the shortfall down to this share. */
const STALE_PASSES = 5;
const PROGRESS = 0.9;
/** Targets beyond the usual are approached by steps of this factor in cost, while the mesh grows less than this much. */
const STEP = 0.85;
const MOST_GROWTH = 2.5;
/** Around a stubborn element the target length falls to this share of its longest edge. */
const REFINEMENT = 0.6;
/** Where attempts are limited, none of it is done after this share of them, so that some are left to make it good. */
const LAST_REFINEMENT = 0.7;

/** Where an improver takes up the work of others. */
export interface Start {
  /** The target length at each vertex, where the size field is not at hand. */
  sizes?: Float32Array;
  /** The only vertices whose surroundings still need work. */
  awake?: Uint8Array;
  /** The cost of each tetrahedron. */
  costs?: Float64Array;
}

/** Improves a mesh in rounds. Each stage is a generator, and the mesh is valid whenever it yields. */
export class Improver {
  passes: number = 0;
  /** Where the boundary is still not a manifold. */
  pinches: number = 0;
  /** Where the solid gave up a speck because a vertex could not be rounded. */
  readonly specks: Point[] = [];
  readonly operations: Operations;
  private readonly latitude: Latitude;
  private readonly sweeps: Sweeps;
  private readonly polisher: Polisher;
  private readonly perturber: Perturber;
  /** The clock's reading when the last round began. */
  private since: number;
  private fillings: number = 0;

  constructor(
    private readonly mesh: TetMesh,
    private readonly constraints: Constraints,
    private readonly targets: Targets,
    { sizes, awake, costs }: Start = {},
  ) {
    this.latitude = constraints.latitude ?? FREE_SURFACE;
    this.operations = new Operations(mesh, constraints, costs);
    this.sweeps = new Sweeps(this.operations);
    this.polisher = new Polisher(this.operations);
    this.perturber = new Perturber(this.operations, this.polisher);
    const { editor } = this.operations;
    editor.sizes.set(sizes ?? sizesAt(constraints.sizeAt, mesh.positions, mesh.vertexCount, mesh.anchors));
    if (awake) editor.changed.set(awake);
    this.since = awake ? 1 : 0;
  }

  /** Clears the degenerate elements that the cuts left, rounds every vertex, and makes the boundary a manifold. */
  *clean(): Generator<void> {
    yield* this.clearDegenerate();
    if (this.latitude.forValidity !== KEEP_FEATURES) this.specks.push(...carveExactVertices(this.operations));
    this.pinches = resolvePinches(this.operations);
  }

  /** Brings a clean mesh to its target sizes, and then its worst elements as far toward the targets as it can. */
  *improve(): Generator<void> {
    yield* this.resize();
    yield* this.reachTargets();
  }

  /** The second half alone, for a mesh that has its sizes already. */
  *reachTargets(): Generator<void> {
    const { polisher, perturber, targets } = this;
    const usual = usualGoals(targets, this.latitude);
    yield* this.pursue(usual, STALE_PASSES, Infinity, false);
    const mostVertices = MOST_GROWTH * this.mesh.vertexCount;
    for (let cost = usual.refining, target = targetCost(targets); cost > target && this.passes < targets.maxPasses;) {
      const [worst] = polisher.worseThan(target);
      if (worst === undefined) return;
      // An element that is left far behind is held by the input, and does not stop the others from gaining.
      cost = Math.max(target, STEP * Math.min(cost, this.operations.editor.costs[worst]));
      const before = perturber.improvable(cost).length;
      polisher.forget();
      yield* this.pursue(goalsFor(cost, usual), 2, mostVertices, true);
      if (this.mesh.vertexCount > mostVertices || perturber.improvable(cost).length > 10 + before / 4) return;
    }
  }

  /** Whether a block has so much debris on its hull, where it cannot be cleared, that polishing it would be wasted. */
  isEntangled(): boolean {
    const { mesh, editor } = this.operations;
    let count = 0;
    for (let tet = 0; tet < mesh.tetCount; tet++) if (editor.costs[tet] > DEBRIS && editor.touchesHull(tet)) count++;
    return count > MOST_DEBRIS_ON_HULL;
  }

  /** The elements that are short of the usual goal of this kind. */
  shortOf(goal: keyof Goals): Int32Array {
    return this.polisher.worseThan(usualGoals(this.targets, this.latitude)[goal]);
  }

  /** Does for one block of a larger mesh what can be done without moving its hull, or `onlyClears` most of its debris. */
  *improveBlock(onlyClears: boolean): Generator<void> {
    this.polisher.skipsHull = true;
    if (onlyClears) return yield* this.clearDegenerate(1);
    yield* this.clearDegenerate(3 * PATIENCE);
    if (this.targets.maxPasses === 0) return;
    yield* this.resize();
    yield* this.polish(usualGoals(this.targets, this.latitude), POLISHING_ROUNDS / 2);
  }

  /** Clears the degenerate elements that the cuts left, and rounds every vertex that can be. */
  *clearDegenerate(mostRounds: number = MOST_CLEANING_ROUNDS): Generator<void> {
    const { sweeps, mesh } = this;
    for (let round = 0, freedom = KEEP_FEATURES; round < mostRounds; round++) {
      const since = this.startRound();
      const least = round < PATIENCE ? 0 : LAST_DEBRIS;
      // Flips among elements that are about to go would be wasted, so collapses come first for as long as they pay.
      let collapses = sweeps.collapseShortEdges(since, freedom, round === 0, least);
      while (collapses > MANY_COLLAPSES * mesh.tetCount) {
        yield;
        collapses = sweeps.collapseShortEdges(this.startRound(), freedom, false, least);
      }
      sweeps.flipBadElements(since, freedom, Math.max(least, DEBRIS));
      if (round > 1) sweeps.smoothVertices(since, Math.max(least, DEBRIS));
      if (round > PATIENCE) loosenDegenerate(this.operations);
      roundVertices(this.operations, round > PATIENCE);
      yield;
      if (round > 0 && !hasExactVertex(this.operations) && this.polisher.worseThan(DEGENERATE).length === 0) return;
      if (round % PATIENCE < PATIENCE - 1) continue;
      if (this.latitude.forValidity !== KEEP_FEATURES) freedom = Math.min(freedom + 1, this.latitude.forValidity);
      else if (!hasExactVertex(this.operations)) return;
      if (!this.polisher.skipsHull) relaxAround(this.operations, this.polisher.worseThan(DEGENERATE));
      for (let tet = 0; tet < mesh.tetCount; tet++)
        if (mesh.regions[tet] >= OUTSIDE && this.operations.editor.costs[tet] > DEGENERATE)
          this.operations.editor.touch(tet);
    }
  }

  private *resize(): Generator<void> {
    for (let round = 0; this.passes < this.targets.maxPasses; round++) {
      const growth = this.sweep(RELAX_FEATURES);
      if (this.constraints.tolerances && !this.polisher.skipsHull)
        relaxAround(this.operations, this.polisher.worseThan(HELD_FAST));
      yield;
      if (round > 0 && Math.abs(growth) < SETTLED * this.mesh.tetCount + 1) return;
    }
  }

  private *polish(goals: Goals, rounds: number): Generator<void> {
    for (let round = 0; round < rounds && this.spent < 1; round++)
      if ((yield* this.polisher.sweep(round < BROAD_ROUNDS ? goals : { ...goals, simple: goals.compound })) === 0)
        return;
  }

  /** Polishes, and refines around what resists, until nothing does or that stops helping. Ends with its best pass. */
  private *pursue(goals: Goals, stalePasses: number, mostVertices: number, searches: boolean): Generator<void> {
    const { targets, perturber, polisher } = this;
    const goal = goals.refining;
    const best = new BestPass(this.operations.editor);
    try {
      for (let stale = 0, least = Infinity; this.passes < targets.maxPasses;) {
        this.passes++;
        yield* this.polish(goals, POLISHING_ROUNDS);
        if (searches) yield* this.search(goal);
        const stubborn = searches ? perturber.improvable(goal) : polisher.worseThan(goal);
        const standing = this.standing(goal);
        stale = standing.shortfall < PROGRESS * least ? 0 : stale + 1;
        least = Math.min(least, standing.shortfall);
        // Refining is a step back that only more polishing makes good, so it is never the last thing done.
        if (stubborn.length === 0 || stale >= stalePasses || this.mesh.vertexCount > mostVertices) break;
        if (this.passes + 3 > targets.maxPasses || this.spent > LAST_REFINEMENT) break;
        best.offer(standing);
        this.refine(stubborn, stale > 0);
      }
      // Going back would give up all that was gained elsewhere, so the few elements that are worse get a last chance.
      if (best.worst < Infinity) yield* this.search(best.worst);
    } finally {
      if (best.worst < Infinity) this.pinches = best.settle(this.standing(goal)).pinches;
    }
  }

  private standing(goal: number): Standing {
    const { costs } = this.operations.editor;
    const short = this.polisher.worseThan(goal);
    return {
      worst: short.reduce((most, tet) => Math.max(most, costs[tet]), goal),
      shortfall: short.reduce((sum, tet) => sum + Math.log(costs[tet] / goal), 0),
      pinches: this.pinches,
    };
  }

  private *search(goal: number): Generator<void> {
    for (const step of this.perturber.search(goal, Math.min(RELAX_FEATURES, this.latitude.forQuality))) {
      if (this.spent >= 1) return;
      yield step;
    }
  }

  /** Makes the elements around some smaller. Where that `hasFailed` before, a tiny tunnel or handle may be closed. */
  private refine(stubborn: Int32Array, hasFailed: boolean): void {
    const { operations } = this;
    const mayUntie = this.latitude.forQuality === RELAX_TOPOLOGY;
    this.startRound();
    if (hasFailed && mayUntie && this.removeFolds(stubborn)) return;
    relaxAround(operations, stubborn);
    this.shortenTargets(stubborn);
    const isKnotted = hasFailed && mayUntie && operations.editor.costs[stubborn[0]] > KNOTTED;
    this.sweep(isKnotted ? RELAX_TOPOLOGY : RELAX_FEATURES);
    if (isKnotted) this.pinches = resolvePinches(operations);
    this.sweep(RELAX_FEATURES);
  }

  /** Drops the spikes among some elements, or fills the hairline gaps that hold them fast. Returns whether there were any. */
  private removeFolds(stubborn: Int32Array): boolean {
    const { operations } = this;
    const held = stubborn.filter((tet) => operations.editor.costs[tet] > FOLDED);
    // Other costs than the usual are for an outside that has no shape, or forbid what a filling would make.
    if (held.length === 0 || this.constraints.costs) return false;
    if (dropTips(operations, held)) return true;
    if (this.fillings >= MOST_FILLINGS || !fillGapsAround(operations, held)) return false;
    this.fillings++;
    for (const steps = this.clean(); !steps.next().done;);
    this.sweep(RELAX_FEATURES);
    return true;
  }

  /** One pass of each operation over what has changed. Returns how many vertices that added. */
  private sweep(wanted: number): number {
    const freedom = Math.min(wanted, this.latitude.forQuality);
    const { sweeps } = this;
    const since = this.startRound();
    const splits = sweeps.splitLongEdges(this.passes === 0 ? 1 : since);
    const collapses = sweeps.collapseShortEdges(this.passes === 0 ? 1 : since, freedom);
    sweeps.flipBadElements(this.passes === 0 ? 1 : since, freedom);
    if (this.passes < FAIRING_PASSES) this.fairHoles();
    sweeps.smoothVertices(this.passes === 0 ? 1 : since);
    this.passes++;
    return splits - collapses;
  }

  /** The share of the attempts allowed that has been made. Each moves the clock on. */
  private get spent(): number {
    return this.operations.editor.clock / (this.constraints.effort?.mostAttempts ?? Infinity);
  }

  private startRound(): number {
    const { since } = this;
    this.since = ++this.operations.editor.clock;
    return since;
  }

  private fairHoles(): void {
    const { mesh, star, smoother } = this.operations;
    const onHole = new Uint8Array(mesh.vertexCount);
    const sources = mesh.sources.subarray(0, 4 * mesh.tetCount);
    for (let slot = sources.indexOf(HOLE); slot >= 0; slot = sources.indexOf(HOLE, slot + 1))
      if (mesh.regions[tetOf(slot)] > OUTSIDE) for (let k = 1; k < 4; k++) onHole[mesh.corners[otherSlot(slot, k)]] = 1;
    for (let vertex = onHole.indexOf(1); vertex >= 0; vertex = onHole.indexOf(1, vertex + 1)) {
      star.gather(vertex);
      smoother.snap(star, FAIRING_COST);
    }
  }

  private shortenTargets(stubborn: Int32Array): void {
    const { mesh, editor, star } = this.operations;
    const { corners, positions } = mesh;
    for (const tet of stubborn) {
      let longest = 0;
      for (let i = 4 * tet; i < 4 * tet + 3; i++)
        for (let j = i + 1; j < 4 * tet + 4; j++)
          longest = Math.max(longest, squaredDistance(positions, corners[i], corners[j]));
      let least = Infinity;
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        star.gather(corners[slot]);
        least = Math.min(least, star.tolerance());
      }
      const size = Math.max(REFINEMENT * Math.sqrt(longest), least);
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
        editor.sizes[corners[slot]] = Math.min(editor.sizes[corners[slot]], size);
      editor.touch(tet);
    }
  }
}
