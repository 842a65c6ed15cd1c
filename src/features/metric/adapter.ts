// The optimiser's operations, arranged to bring every edge to a length of 1 in a metric.
import { IntList, Marks, grown, sortedIndices } from '../../../kernel/arrays.js';
import { copyPoint } from '../../../kernel/vectors.js';
import type { MetricFit } from '../../base/report.js';
import type { Point } from '../../base/types.js';
import { countElements } from '../../measure/offsets.js';
import { elementCentre } from '../../measure/quality.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { type TensorField, TensorMetric } from '../../mesh/tensor-metric.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { type Constraints, KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { Operations } from '../../stages/improve/operations.js';
import { Polisher } from '../../stages/improve/polish.js';
import { crossingVertices, hasNarrowPlaces, withoutCrossings } from './crossings.js';
import { TensorCosts, costOfQuality, qualityOfCost } from './tensor-costs.js';

/** An edge between these is of unit length: halving a longer one gives no shorter one. */
const SHORT = Math.SQRT1_2;
const LONG = Math.SQRT2;
/**
 * Each operation may make edges up to its own multiple of the editor's sizes. These sizes hold all of them to about
 * LONG; but at first collapses get more room, or they would stall far short of the length asked for.
 */
const SIZE_FOR_COLLAPSES = 1.06;
const SIZE_FOR_FIRST_COLLAPSES = 1.2;
const SIZE_FOR_SHAPES = 0.85;
const SIZE_FOR_POLISH = 1;
/** A sweep splits only the edges that are at least this share of the longest, or it would make many short ones. */
const SPLIT_SHARE = 0.5;
/** An edge that is less than twice too long is not split within this distance of another vertex. */
const CLEARANCE = 0.5;
/** For the sake of a length an element may be made this bad: at first, and in the end. */
const ROUGH = costOfQuality(0.2);
const TOLERATED = costOfQuality(0.4);
/** Elements that cost more than these are worth a flip, a step of their corners, or all that the polisher has. */
const WORTH_FLIPPING = costOfQuality(0.65);
const WORTH_SMOOTHING = costOfQuality(0.8);
const WORTH_POLISHING = costOfQuality(0.6);
/** A split, and moving its vertex onto the input, may make elements this many times costlier. */
const SPLIT_SETBACK = 4;
const SNAP_SETBACK = 8;
/** A shorter move does not wake a vertex's neighbours. */
const NOTABLE_MOVE = 0.05;
/** Sweeps end when they add and remove fewer vertices than these shares of the elements: the first ones, and the last. */
const ROUGHLY_SETTLED = 0.004;
const SETTLED = 0.0005;
const MOST_SWEEPS = 60;
/** Sweeps that only undo each other's work end after so many. */
const STALE_SWEEPS = 2;
/** Each round of polishing takes this share of the elements, the worst, and so many more. */
const POLISHED_SHARE = 0.002;
const POLISHED_COUNT = 100;
const POLISHING_ROUNDS = 8;
/** The work yields after so many vertices or elements. */
const TURN = 4096;

/** What a sweep did. It `isPartial` if it has left long edges for the next. */
interface Changes {
  splits: number;
  collapses: number;
  isPartial: boolean;
}

/** Adapts a mesh to one field. Its generators leave a valid mesh whenever they yield. */
export class Adapter {
  readonly operations: Operations;
  readonly metric: TensorMetric;
  /** By vertex of the mesh as it came: whether it is on a face that cannot change. */
  private readonly isFixed: Uint8Array;
  private readonly slots: IntList = new IntList();
  private readonly neighbours: IntList = new IntList();
  private readonly seen: Marks = new Marks();
  private readonly before: Float64Array = new Float64Array(3);
  private lengths: Float32Array = new Float32Array(64);

  /** The surface keeps its features. Beyond it the mesh must stay valid, unless the outside `isBare`. */
  constructor(
    readonly mesh: TetMesh,
    constraints: Constraints,
    field: TensorField,
    private readonly isBare: boolean,
  ) {
    const metric = (this.metric = new TensorMetric(mesh, field));
    this.seen.reset(mesh.vertexCount);
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.regions[tetOf(slot)] > OUTSIDE && this.seen.add(mesh.corners[slot])) metric.place(mesh.corners[slot]);
    const sizeAt = (): number => Infinity;
    this.operations = new Operations(mesh, {
      ...constraints,
      sizeAt,
      metricField: { sizeAt, metricOn: () => metric },
      costs: new TensorCosts(mesh, metric, isBare),
    });
    this.isFixed = this.operations.editor.pinned.slice();
  }

  get elementCount(): number {
    return countElements(this.mesh);
  }

  /** Splits and collapses until edges have unit length. `checkCount` throws if there come to be too many elements. */
  *resize(checkCount: (elements: number) => void): Generator<void> {
    const { editor, constraints } = this.operations;
    const isWatched = this.isBare && hasNarrowPlaces(constraints) && crossingVertices(this.mesh).size === 0;
    for (const isRough of [true, false]) {
      let since = 0;
      for (let sweep = 0, stale = 0, fewest = Infinity; sweep < MOST_SWEEPS && stale < STALE_SWEEPS; sweep++) {
        const start = ++editor.clock;
        const work = (): Generator<void, Changes> => this.sweep(since, isRough);
        const made = yield* isWatched ? withoutCrossings(this.operations, work) : work();
        if (!made) continue;
        const { splits, collapses, isPartial } = made;
        since = start;
        const count = this.elementCount;
        checkCount(count);
        const changes = splits + collapses;
        if (!isPartial && changes <= (isRough ? ROUGHLY_SETTLED : SETTLED) * count) break;
        const isUndoing = !isPartial && Math.abs(splits - collapses) < changes / 2;
        stale = isUndoing && changes > 0.8 * fewest ? stale + 1 : 0;
        fewest = isUndoing ? Math.min(fewest, changes) : Infinity;
      }
    }
  }

  /** Works on the worst elements. Where the metric or the boundary allows no good ones, the work stays bounded. */
  *polish(): Generator<void> {
    const { editor } = this.operations;
    const polisher = new Polisher(this.operations);
    const most = Math.round(POLISHED_COUNT + POLISHED_SHARE * this.elementCount);
    editor.sizes.fill(SIZE_FOR_POLISH);
    for (let round = 0; round < POLISHING_ROUNDS; round++) {
      const poor = polisher.worseThan(WORTH_POLISHING);
      const costAt = (rank: number): number => (rank < poor.length ? editor.costs[poor[rank]] : WORTH_POLISHING);
      const goals = { simple: costAt(4 * most), compound: costAt(most), relaxing: Infinity, refining: Infinity };
      if ((yield* polisher.sweep(goals)) === 0) return;
    }
  }

  /** Flips and smooths around the vertices whose surroundings have changed since a reading of the editor's clock. */
  *reshape(since: number): Generator<void> {
    const { mesh, editor, flipper } = this.operations;
    editor.sizes.fill(SIZE_FOR_SHAPES);
    const hasChanged = (slot: number): boolean => editor.changed[mesh.corners[slot]] >= since;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (tet % TURN === 0) yield;
      if (mesh.regions[tet] <= OUTSIDE || editor.costs[tet] < WORTH_FLIPPING) continue;
      if (hasChanged(4 * tet) && hasChanged(4 * tet + 1) && hasChanged(4 * tet + 2) && hasChanged(4 * tet + 3))
        flipper.improve(tet, KEEP_FEATURES);
    }
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      if (vertex % TURN === 0) yield;
      if (this.isAwake(vertex, since)) this.smooth(vertex);
    }
  }

  /** Splits an edge in the metric's middle, and moves a new vertex of the surface onto the input. */
  splitEdge(a: number, b: number, limit: number, clearance: number): boolean {
    const { operations, metric } = this;
    const { mesh, editor, ring } = operations;
    const tet = mesh.findEdge(a, b);
    if (tet < 0 || !ring.gather(mesh.slotOf(tet, a), mesh.slotOf(tet, b))) return false;
    metric.lookNear(a);
    // Beside a long edge that cannot be split, splitting the others without end would only flatten its elements.
    const isBesideFixed = this.isFixed[a] || this.isFixed[b];
    const worst = isBesideFixed ? Math.max(ROUGH, ring.worstInside) : Math.max(limit, SPLIT_SETBACK * ring.worstInside);
    // Between held vertices a split is harmless, so long as a new vertex of the surface is held too.
    const pin = editor.pinned[b] && editor.pinned[a];
    editor.pinned[a] -= pin;
    const middle = operations.splitEdge(a, b, metric.middleOf(a, b), worst, clearance);
    editor.pinned[a] += pin;
    if (middle < 0) return false;
    if (ring.places.length > 0 && pin) editor.pinned[middle] = pin;
    else if (ring.places.length > 0) this.snap(middle);
    return true;
  }

  /** Moves a vertex of the surface onto the input, or part of the way, however long that makes its edges. */
  snap(vertex: number): void {
    const { editor, star, smoother } = this.operations;
    const size = editor.sizes[vertex];
    editor.sizes[vertex] = Infinity;
    star.gather(vertex);
    smoother.snap(star, SNAP_SETBACK * star.worstInside);
    editor.sizes[vertex] = size;
  }

  /** How well the mesh fits the metric, with places divided by a scale. */
  measure(scale: number): MetricFit {
    const { mesh, editor } = this.operations;
    let [edges, unit, shortestEdge, longestEdge] = [0, 0, Infinity, 0];
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
      for (let i = mesh.anchors[vertex] < 0 ? 0 : this.listEdges(vertex, vertex); i-- > 0; edges++) {
        const length = this.lengths[i];
        unit += +(length >= SHORT && length <= LONG);
        shortestEdge = Math.min(shortestEdge, length);
        longestEdge = Math.max(longestEdge, length);
      }
    let [sum, worst] = [0, -1];
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] <= OUTSIDE) continue;
      sum += qualityOfCost(editor.costs[tet]);
      if (worst < 0 || editor.costs[tet] > editor.costs[worst]) worst = tet;
    }
    return {
      unitEdges: unit / edges,
      shortestEdge,
      longestEdge,
      leastQuality: qualityOfCost(editor.costs[worst]),
      meanQuality: sum / this.elementCount,
      worstAt: elementCentre(mesh.positions, mesh.corners, worst).map((x) => x / scale) as Point,
    };
  }

  private *sweep(since: number, isRough: boolean): Generator<void, Changes> {
    const limit = isRough ? ROUGH : TOLERATED;
    const collapses = yield* this.collapse(since, isRough ? SIZE_FOR_FIRST_COLLAPSES : SIZE_FOR_COLLAPSES, limit);
    const splitting = yield* this.split(since, limit);
    yield* this.reshape(since);
    return { ...splitting, collapses };
  }

  private isAwake(vertex: number, since: number): boolean {
    return this.mesh.anchors[vertex] >= 0 && this.operations.editor.changed[vertex] >= since;
  }

  /** Lists the neighbours of a vertex in the solid that are numbered `above` some other, and their distances. */
  private listEdges(vertex: number, above: number): number {
    const { mesh, slots, neighbours, seen } = this;
    mesh.star(vertex, slots);
    seen.reset(mesh.vertexCount);
    neighbours.clear();
    for (let i = 0; i < slots.length; i++)
      for (let k = 1; k < 4 && mesh.regions[tetOf(slots.items[i])] > OUTSIDE; k++) {
        const other = mesh.corners[otherSlot(slots.items[i], k)];
        if (other > above && seen.add(other)) neighbours.push(other);
      }
    const lengths = (this.lengths = grown(this.lengths, neighbours.length));
    for (let i = 0; i < neighbours.length; i++)
      lengths[i] = Math.sqrt(this.metric.squaredLength(vertex, neighbours.items[i]));
    return neighbours.length;
  }

  /** The longest edges first. */
  private *split(since: number, limit: number): Generator<void, Omit<Changes, 'collapses'>> {
    const { mesh, editor } = this.operations;
    editor.sizes.fill(1);
    const ends = new IntList();
    let keys = new Float32Array(64);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
      for (let i = this.isAwake(vertex, since) ? this.listEdges(vertex, vertex) : 0; i-- > 0;) {
        if (this.lengths[i] <= LONG) continue;
        keys = grown(keys, ends.length / 2 + 1);
        keys[ends.length / 2] = -this.lengths[i];
        ends.push(vertex);
        ends.push(this.neighbours.items[i]);
      }
    let [splits, least, isPartial] = [0, 0, false];
    for (const edge of sortedIndices(keys, ends.length / 2)) {
      const [a, b, length] = [ends.items[2 * edge], ends.items[2 * edge + 1], -keys[edge]];
      if (length < least) {
        editor.changed[a] = editor.clock;
        isPartial = true;
      } else if (length > 2 * LONG ? this.splitEdge(a, b, Infinity, 0) : this.splitEdge(a, b, limit, CLEARANCE)) {
        if (length > 2 * LONG) least ||= SPLIT_SHARE * length;
        if (++splits % TURN === 0) yield;
      }
    }
    return { splits, isPartial };
  }

  /** Merges each vertex that has a short edge into the nearest neighbour that will have it. */
  private *collapse(since: number, size: number, limit: number): Generator<void, number> {
    const { mesh, editor, star, collapser } = this.operations;
    editor.sizes.fill(size);
    // One that has taken another in stays for this sweep, so that what is left is spaced evenly.
    const stays = new Uint8Array(mesh.vertexCount);
    let count = 0;
    for (let vertex = 0; vertex < stays.length; vertex++) {
      if (vertex % TURN === 0) yield;
      if (stays[vertex] || !this.isAwake(vertex, since)) continue;
      const edges = this.listEdges(vertex, -1);
      const { lengths, neighbours } = this;
      for (let attempt = 0; attempt < edges; attempt++) {
        let nearest = 0;
        for (let i = 1; i < edges; i++) if (lengths[i] < lengths[nearest]) nearest = i;
        if (lengths[nearest] >= SHORT) break;
        lengths[nearest] = Infinity;
        if (attempt === 0) star.gather(vertex);
        const other = neighbours.items[nearest];
        if (!collapser.collapse(star, other, Math.max(star.worstInside, limit), Infinity, KEEP_FEATURES)) continue;
        stays[other] = 1;
        count++;
        break;
      }
    }
    return count;
  }

  private smooth(vertex: number): void {
    const { mesh, editor, star, smoother } = this.operations;
    star.gather(vertex);
    if (star.worstInside < WORTH_SMOOTHING) return;
    copyPoint(mesh.positions, vertex, this.before, 0);
    if (!smoother.smooth(star, false, KEEP_FEATURES)) return;
    copyPoint(this.before, 0, mesh.positions, editor.trial);
    if (this.metric.lengthAt(vertex, editor.trial) < NOTABLE_MOVE) return;
    for (let i = 0; i < star.slots.length; i++) editor.touch(tetOf(star.slots.items[i]));
  }
}
