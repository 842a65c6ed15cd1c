import { SMOOTH } from '../../../envelope/creases.js';
import { sortedIndices } from '../../../kernel/arrays.js';
import { copyPoint, squaredDistance } from '../../../kernel/vectors.js';
import { OUTSIDE_CEILING, KEEP_FEATURES, RELAX_FEATURES } from '../../stages/improve/constraints.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import { Operations } from '../../stages/improve/operations.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { SizeField } from '../../mesh/size-field.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import type { Solution } from '../../pipeline/job.js';
import { countElements, Offsets } from '../../measure/offsets.js';
import { balanceVolumes, shiftFaces } from '../../stages/improve/balance.js';
import { targetCost } from '../../stages/improve/goals.js';

/** Quality is given up in these steps, so that the cheap removals all come before the dear ones. */
const STEPS = [costOfAngle(25), costOfAngle(18)];
/** Keeps elements clear of the quality target by more than rounding. */
const MARGIN = 0.99;
/** A collapse may make elements this many times too costly, for the smoothing and the flips after it to mend. */
const SETBACK = 8;
const MENDING_STEPS = 4;
const CENTRING_STEPS = 8;
/** How many of its nearest neighbours a vertex tries to merge into. */
const ATTEMPTS = 6;
/** A round that removes less than this share of the elements ends its step. */
const SETTLED = 0.01;
const MOST_ROUNDS = 20;
const VERTICES_A_TURN = 512;

/**
 * Removes vertices from an improved mesh until it is down to `enough` elements, or until each further removal would
 * break the envelope, a feature, the quality target or the lengths in `sizeAt`. If it `mayLoosen`, it goes on from there
 * with vertices that leave the input and its creases, inside the envelope. The mesh is valid whenever it yields.
 */
export function* decimate(
  { mesh, constraints, job, drawn }: Solution,
  sizeAt: SizeField,
  enough: number,
  mayLoosen: boolean,
): Generator<void> {
  const target = MARGIN * targetCost(job.settings);
  const operations = new Operations(mesh, { ...constraints, sizeAt });
  const decimator = new Decimator(operations, enough);
  for (const ceiling of [...STEPS.filter((step) => step < target), target])
    yield* decimator.removeUnder(ceiling, false);
  if (mayLoosen) yield* decimator.removeUnder(target, true);
  if (mayLoosen && job.settings.balancesVolume) yield* balanceVolumes(operations, drawn.targets, target);
}

class Decimator {
  /** Exact after each round; within one, flips make it drift a little. */
  private count: number;
  /** How free the vertices of the surface are. */
  private freedom: number = KEEP_FEATURES;
  private readonly onSurface: Uint8Array;

  constructor(
    private readonly operations: Operations,
    private readonly enough: number,
  ) {
    const { mesh } = operations;
    this.count = countElements(mesh);
    this.onSurface = new Uint8Array(mesh.vertexCount);
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.leadsSurfaceFace(slot)) for (let k = 1; k < 4; k++) this.onSurface[mesh.corners[otherSlot(slot, k)]] = 1;
  }

  /** Removes vertices in rounds, leaving no element that costs more than `ceiling`. */
  *removeUnder(ceiling: number, isLoose: boolean): Generator<void> {
    this.freedom = isLoose ? RELAX_FEATURES : KEEP_FEATURES;
    for (let round = 0, before = Infinity; round < MOST_ROUNDS && this.count < (1 - SETTLED) * before; round++) {
      if (this.count <= this.enough) return;
      before = this.count;
      if (isLoose) this.straddleInput(ceiling);
      for (const [i, vertex] of this.startRound(round === 0 || isLoose).entries()) {
        if (this.count <= this.enough) return;
        this.remove(vertex, ceiling);
        if (i % VERTICES_A_TURN === 0) yield;
      }
      this.relax();
    }
  }

  /** A face with its corners on a curve uses only one side of the envelope. Half way across, it has room to grow. */
  private straddleInput(ceiling: number): void {
    const { mesh, constraints } = this.operations;
    const offsets = new Offsets(mesh, constraints.guard.envelope.inputSurface);
    shiftFaces(this.operations, offsets, offsets.heights, ceiling);
  }

  /** The vertices worth a try, those with the shortest edges first. */
  private startRound(isFresh: boolean): Int32Array {
    const { mesh, editor, constraints } = this.operations;
    const { corners, positions } = mesh;
    const shortest = new Float32Array(mesh.vertexCount).fill(Infinity);
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      for (let k = 1; k < 4 && mesh.regions[tetOf(slot)] > OUTSIDE; k++)
        shortest[corners[slot]] = Math.min(
          shortest[corners[slot]],
          squaredDistance(positions, corners[slot], corners[otherSlot(slot, k)]),
        );
    const since = isFresh ? 0 : editor.clock;
    editor.clock++;
    const chosen = sortedIndices(shortest, shortest.length).filter(
      (v) => shortest[v] < Infinity && editor.changed[v] >= since,
    );
    const point = new Float64Array(3);
    for (const vertex of chosen) {
      copyPoint(positions, vertex, point, 0);
      editor.sizes[vertex] = constraints.sizeAt(point);
    }
    return chosen;
  }

  /** Merges a vertex into a neighbour, if what follows can be mended to cost no more than `ceiling`. */
  private remove(vertex: number, ceiling: number): void {
    const { mesh, editor, star, collapser } = this.operations;
    if (mesh.anchors[vertex] < 0) return;
    star.gather(vertex);
    // Away from the features nothing yields, but the envelope is searched harder.
    const freedom = mesh.featureTypes[vertex] === SMOOTH ? RELAX_FEATURES : this.freedom;
    for (const other of this.neighbours()) {
      const lost = star.slots
        .view()
        .filter((slot) => mesh.regions[tetOf(slot)] > OUTSIDE && mesh.slotOf(tetOf(slot), other) >= 0).length;
      editor.beginTrial();
      const hasMerged = collapser.collapse(
        star,
        other,
        SETBACK * ceiling,
        Math.max(star.worstOutside, OUTSIDE_CEILING),
        freedom,
      );
      const isKept = hasMerged && this.mend(other, ceiling);
      editor.endTrial(isKept);
      if (isKept) {
        this.count -= lost;
        return;
      }
      if (hasMerged) star.gather(vertex);
    }
  }

  /** Evens out what a round has changed, inside and out, which makes room for the next. */
  private relax(): void {
    const { mesh, editor, star, smoother, flipper } = this.operations;
    const { changed, clock } = editor;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      const limit = mesh.regions[tet] === OUTSIDE ? OUTSIDE_CEILING / 100 : STEPS[0];
      if (mesh.regions[tet] >= OUTSIDE && editor.costs[tet] > limit && changed[mesh.corners[4 * tet]] === clock)
        flipper.improve(tet, KEEP_FEATURES);
    }
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      if (mesh.anchors[vertex] < 0 || changed[vertex] < clock) continue;
      if (this.freedom !== KEEP_FEATURES && this.onSurface[vertex]) continue;
      star.gather(vertex);
      smoother.smooth(star, false, KEEP_FEATURES);
    }
    this.count = countElements(mesh);
  }

  /**
   * The nearest vertices that the gathered star's vertex could merge into, along edges that are shorter than asked.
   * Those inside come first, since they are free to move to the middle afterwards.
   */
  private neighbours(): number[] {
    const { mesh, editor, star } = this.operations;
    const found = new Set<number>();
    for (let at = 0; at < star.fan.length; at++) if (at % 3 !== 2) found.add(star.fan.items[at]);
    if (found.size === 0)
      for (const slot of star.slots.view()) for (let k = 1; k < 4; k++) found.add(mesh.corners[otherSlot(slot, k)]);
    const squared = (other: number): number => squaredDistance(mesh.positions, star.vertex, other);
    return [...found]
      .filter((other) => squared(other) < editor.sizes[star.vertex] * editor.sizes[other])
      .sort((a, b) => this.onSurface[a] - this.onSurface[b] || squared(a) - squared(b))
      .slice(0, ATTEMPTS);
  }

  private mend(survivor: number, ceiling: number): boolean {
    const { mesh, editor, star, smoother, flipper } = this.operations;
    if (!this.onSurface[survivor]) {
      star.gather(survivor);
      for (let step = 0; step < CENTRING_STEPS && star.worstInside > ceiling; step++)
        if (!smoother.smooth(star, false, KEEP_FEATURES)) break;
    }
    for (let step = 0; ; step++) {
      const tet = this.worstTouched(ceiling);
      if (tet < 0 || step === MENDING_STEPS) return tet < 0;
      const cost = editor.costs[tet];
      for (let slot = 4 * tet; slot < 4 * tet + 4 && editor.costs[tet] > ceiling; slot++) {
        star.gather(mesh.corners[slot]);
        smoother.smooth(star, true, this.freedom);
      }
      if (editor.costs[tet] > ceiling && !flipper.improve(tet, KEEP_FEATURES) && editor.costs[tet] > 0.8 * cost)
        return false;
    }
  }

  /** The worst element inside that the trial has made or worsened, if it costs more than `ceiling`; else -1. */
  private worstTouched(ceiling: number): number {
    const { mesh, editor } = this.operations;
    let worst = -1;
    for (const tet of editor.touched.view())
      if (mesh.regions[tet] > OUTSIDE && editor.costs[tet] > ceiling && editor.isNewOrWorse(tet)) {
        ceiling = editor.costs[tet];
        worst = tet;
      }
    return worst;
  }
}
