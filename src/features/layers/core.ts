// The elements that give way to the layers. They stay valid through every move, which is what keeps the layers of
// different walls from ever running into each other.
import { squaredDistance } from '../../../kernel/vectors.js';
import { along, norm, pointAt, times } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import type { Front } from './front.js';

/** A move may raise the cost of an element to what is tolerated, or to so many times the worst that its vertex began with. */
export const TOLERATED_RISE = 2.5;
/** A column that is to be lowered has cells that must go, so more is tolerated for it. */
const RETREAT_RISE = 100;
/** How many edges away from the layers vertices make room. */
const REACH = 6;
const SPREADING_ROUNDS = 30;
const MOST_PASSES = 12;
/** The shares of the way to its goal that a vertex tries. */
const STEPS = [1, 0.5, 0.2];
/** Rounds of rising and mending. They end early once the columns gain less than this share. */
const RISING_ROUNDS = 6;
const LEAST_GAIN = 0.002;
/** As a cosine: faces that turn by less are one plane, and edges one line. */
export const FLAT = 1 - 1e-11;

/** The part of a step that a vertex may take. */
type Freedom = (step: Point) => Point;

export abstract class Core {
  /** The height that each column has reached. */
  readonly heights: Float64Array;
  /** The vertices that have moved since the elements were last mended. */
  protected readonly moved: Set<number> = new Set();
  /** How a vertex of the boundary that is no top may move, if at all. */
  protected readonly freedoms: Map<number, Freedom | undefined> = new Map();
  /** By vertex: its elements, and the worst cost among them at the start. */
  protected stars: number[][] = [];
  protected startCosts: number[] = [];

  constructor(
    protected readonly front: Front,
    private readonly toleratedCost: number,
  ) {
    this.heights = new Float64Array(front.columns.length);
    front.faceAt.forEach((face, slot) => {
      if (face >= 0)
        for (const corner of front.mesh.cornersOfFace(slot)) this.freedoms.set(front.corners[corner], undefined);
    });
  }

  abstract get positions(): Float64Array;
  /** Mends the elements that the moves since the last call have made worse. */
  abstract improve(): Generator<void>;
  /** The corners of all elements, of which some may be dead. */
  protected abstract get corners(): Int32Array;
  protected abstract isAlive(element: number): boolean;
  /** Infinite unless the element is positive, which is decided exactly. */
  protected abstract costOf(element: number): number;

  /** Moves and mends in turn, until the columns have some heights or get no further. */
  *rise(targets: Float64Array): Generator<void> {
    const total = (heights: Float64Array): number => heights.reduce((a, b) => a + b, 0);
    for (let round = 0, last = 0; round < RISING_ROUNDS; round++) {
      this.moveTo(targets);
      yield* this.improve();
      const reached = total(this.heights);
      if (reached === total(targets) || reached - last < LEAST_GAIN * reached) return;
      last = reached;
    }
  }

  /** Takes each column as near to a height as the elements allow, with the vertices near it making room. */
  moveTo(targets: Float64Array): void {
    const { heights, positions } = this;
    const { columns } = this.front;
    const movers = [...targets.keys()].filter((column) => targets[column] !== heights[column]);
    const followers = this.spread(movers, targets);
    for (let pass = 0, hasMoved = true; pass < MOST_PASSES && hasMoved; pass++) {
      hasMoved = false;
      for (const [vertex, step] of followers) {
        const from = pointAt(positions, vertex);
        const share = this.tryMove(vertex, TOLERATED_RISE, (part) => along(from, step, part));
        if (share === 1) followers.delete(vertex);
        else followers.set(vertex, times(step, 1 - share));
        hasMoved ||= share > 0;
      }
      for (const column of movers) {
        const [{ top, foot, mitre }, from, to] = [columns[column], heights[column], targets[column]];
        if (from === to) continue;
        const heightAt = (part: number): number => (part === 1 ? to : from + part * (to - from));
        const share = this.tryMove(top, to < from ? RETREAT_RISE : TOLERATED_RISE, (part) =>
          along(foot, mitre, heightAt(part)),
        );
        heights[column] = heightAt(share);
        hasMoved ||= share > 0;
      }
    }
  }

  /** Returns the share of the way that a vertex went. */
  private tryMove(vertex: number, rise: number, placeAt: (share: number) => Point): number {
    const { positions } = this;
    const from = pointAt(positions, vertex);
    const start = Math.max(this.toleratedCost / TOLERATED_RISE, this.startCosts[vertex] ?? 0);
    const limit = Math.max(rise * start, this.worstAt(vertex));
    for (const share of STEPS) {
      positions.set(placeAt(share), 3 * vertex);
      const worst = this.worstAt(vertex);
      if (worst > limit || worst === Infinity) continue;
      this.moved.add(vertex);
      return share;
    }
    positions.set(from, 3 * vertex);
    return 0;
  }

  /**
   * The steps by which the vertices near some columns follow them, the farthest first. Each is the mean of its
   * neighbours', weighted so that short edges are stiff and long ones take up the change.
   */
  private spread(movers: number[], targets: Float64Array): Map<number, Point> {
    const { positions, freedoms } = this;
    const steps = new Float64Array(positions.length);
    const reached = new Set<number>();
    for (const column of movers) {
      const { top, mitre } = this.front.columns[column];
      steps.set(times(mitre, targets[column] - this.heights[column]), 3 * top);
      reached.add(top);
    }
    const links = new Map<number, { others: number[]; weights: number[] }>();
    let ring = [...reached];
    for (let depth = 0; depth < REACH; depth++) {
      const next: number[] = [];
      for (const vertex of ring)
        for (const other of links.get(vertex)?.others ?? this.ringOf(vertex)) {
          if (reached.has(other) || (freedoms.has(other) && !freedoms.get(other))) continue;
          const others = this.ringOf(other);
          const weights = others.map((each) => 1 / squaredDistance(positions, other, each));
          const total = weights.reduce((a, b) => a + b);
          links.set(other, { others, weights: weights.map((weight) => weight / total) });
          reached.add(other);
          next.push(other);
        }
      ring = next;
    }
    for (let round = 0; round < SPREADING_ROUNDS; round++)
      for (const [vertex, { others, weights }] of links) {
        const mean: Point = [0, 0, 0];
        for (let i = 0; i < others.length; i++)
          for (let k = 0; k < 3; k++) mean[k] += weights[i] * steps[3 * others[i] + k];
        const step = freedoms.get(vertex)?.(mean) ?? mean;
        for (let k = 0; k < 3; k++) steps[3 * vertex + k] = step[k];
      }
    const matters = (vertex: number): boolean =>
      norm(pointAt(steps, vertex)) ** 2 > 1e-4 * squaredDistance(positions, vertex, links.get(vertex)!.others[0]);
    return new Map(
      [...links.keys()]
        .filter(matters)
        .reverse()
        .map((vertex) => [vertex, pointAt(steps, vertex)]),
    );
  }

  /** To be called when the elements are first there, and whenever they have changed. */
  protected gatherStars(): void {
    const { corners } = this;
    const { size } = this.front.mesh;
    this.stars = Array.from({ length: this.positions.length / 3 }, () => []);
    for (let element = 0; size * element < corners.length; element++)
      for (let k = 0; k < size && this.isAlive(element); k++) this.stars[corners[size * element + k]].push(element);
    if (this.startCosts.length === 0) this.startCosts = this.stars.map((_, vertex) => this.worstAt(vertex));
  }

  protected ringOf(vertex: number): number[] {
    const { corners } = this;
    const { size } = this.front.mesh;
    const ring: number[] = [];
    for (const element of this.stars[vertex])
      for (let slot = size * element; slot < size * (element + 1); slot++)
        if (corners[slot] !== vertex && !ring.includes(corners[slot])) ring.push(corners[slot]);
    return ring;
  }

  protected worstAt(vertex: number): number {
    let worst = 0;
    for (const element of this.stars[vertex]) worst = Math.max(worst, this.costOf(element));
    return worst;
  }
}
