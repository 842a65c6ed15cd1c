// The tetrahedra that give way to the layers. They stay valid through every move, which is what keeps the layers of
// different walls from ever running into each other.
import { IntList } from '../../../kernel/arrays.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import type { Point } from '../../base/types.js';
import { DEAD, TetMesh } from '../../mesh/tet-mesh.js';
import { Costs, costOfAngle } from '../../stages/improve/cost.js';
import { improveWithinHull } from '../../stages/improve/within-hull.js';
import { bordersOf, planeOf } from './directions.js';
import type { Front, FrontFace } from './front.js';
import { along, inner, inPlane, norm, pointAt, times, unit } from './vectors.js';

/** A move may raise the cost of an element to this, or to so many times the worst that its vertex began with. */
const TOLERATED_COST = costOfAngle(13);
const TOLERATED_RISE = 2.5;
/** A column that is to be lowered has cells that must go, so more is tolerated for it. */
const RETREAT_RISE = 100;
/** How many edges away from the layers vertices make room. */
const REACH = 6;
const SPREADING_ROUNDS = 30;
const MOST_PASSES = 12;
/** The shares of the way to its goal that a vertex tries. */
const STEPS = [1, 0.5, 0.2];
/** As a cosine: faces that turn by less are one plane. Patches that close holes need not keep their shape as well. */
const FLAT = 1 - 1e-11;
const FLAT_ENOUGH = 0.98;

type Freedom = (step: Point) => Point;

export class Core {
  /** The height that each column has reached. */
  readonly heights: Float64Array;
  private readonly mesh: TetMesh;
  private readonly costs: Costs;
  /** By vertex: the worst cost around it at the start. */
  private readonly startCosts: Float64Array;
  /** How a vertex of the boundary that is no top may move, if at all. */
  private readonly freedoms: Map<number, Freedom | undefined> = new Map();
  private stars: number[][] = [];
  private readonly moved: Set<number> = new Set();

  constructor(
    private readonly front: Front,
    regions: Uint32Array,
    closesHole: (face: number) => boolean,
  ) {
    const mesh = (this.mesh = new TetMesh(front.positions.slice(), front.corners.slice()));
    mesh.regions.set(regions.map((id) => id + 1));
    // Cut open along every tagged face, the mesh has all of them on its hull, which the optimiser leaves alone.
    front.faceAt.forEach((face, slot) => {
      if (face < 0) return;
      mesh.neighbours[slot] = -1;
      for (let k = 1; k < 4; k++) this.freedoms.set(mesh.corners[slot ^ k], undefined);
    });
    this.costs = new Costs(mesh);
    this.heights = new Float64Array(front.columns.length);
    this.gatherStars();
    this.startCosts = Float64Array.from(this.stars, (_, vertex) => this.worstAt(vertex));
    this.freeFlatSides(closesHole);
  }

  get positions(): Float64Array {
    return this.mesh.positions.subarray(0, 3 * this.mesh.vertexCount);
  }

  elements(): { corners: Int32Array; regions: Int32Array } {
    const { mesh } = this;
    const [corners, regions] = [new IntList(), new IntList()];
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] === DEAD) continue;
      for (let k = 0; k < 4; k++) corners.push(mesh.corners[4 * tet + k]);
      regions.push(mesh.regions[tet] - 1);
    }
    return { corners: corners.view(), regions: regions.view() };
  }

  /** Takes each column as near to a height as the elements allow, with the vertices near it making room. */
  moveTo(targets: Float64Array): void {
    const { heights, mesh } = this;
    const { columns } = this.front;
    const movers = [...targets.keys()].filter((column) => targets[column] !== heights[column]);
    const followers = this.spread(movers, targets);
    for (let pass = 0, hasMoved = true; pass < MOST_PASSES && hasMoved; pass++) {
      hasMoved = false;
      for (const [vertex, step] of followers) {
        const from = pointAt(mesh.positions, vertex);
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

  /** Mends the elements that the moves since the last call have made worse. */
  *improve(): Generator<void> {
    const { mesh, moved, startCosts } = this;
    const isSpoilt = (tet: number): boolean => {
      const corners = mesh.corners.subarray(4 * tet, 4 * tet + 4);
      if (!corners.some((vertex) => moved.has(vertex) || vertex >= this.stars.length)) return false;
      // An element that was made flat on purpose, as in a narrow gap, is not to be refined away.
      const start = corners.reduce((most, vertex) => Math.max(most, startCosts[vertex] ?? 0), 0);
      return start < TOLERATED_COST || this.costOf(tet) > TOLERATED_RISE * start;
    };
    yield* improveWithinHull(mesh, isSpoilt);
    moved.clear();
    this.gatherStars();
  }

  /** Returns the share of the way that a vertex went. */
  private tryMove(vertex: number, rise: number, placeAt: (share: number) => Point): number {
    const { positions } = this.mesh;
    const from = pointAt(positions, vertex);
    const start = Math.max(TOLERATED_COST / TOLERATED_RISE, this.startCosts[vertex] ?? 0);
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
    const { mesh, freedoms } = this;
    const steps = new Float64Array(3 * mesh.vertexCount);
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
          const weights = others.map((each) => 1 / squaredDistance(mesh.positions, other, each));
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
      norm(pointAt(steps, vertex)) ** 2 > 1e-4 * squaredDistance(mesh.positions, vertex, links.get(vertex)!.others[0]);
    return new Map(
      [...links.keys()]
        .filter(matters)
        .reverse()
        .map((vertex) => [vertex, pointAt(steps, vertex)]),
    );
  }

  /** Lets a vertex among sides move within their plane, or along a straight border between two planes. */
  private freeFlatSides(closesHole: (face: number) => boolean): void {
    const { front } = this;
    const around = new Map<number, FrontFace[]>();
    for (const face of front.sides)
      for (const vertex of face.corners) around.set(vertex, [...(around.get(vertex) ?? []), face]);
    for (const { corners } of front.faces) for (const vertex of corners) around.delete(vertex);
    for (const [vertex, faces] of around) {
      const own = new Set(faces.map(({ face }) => face));
      const isAlone = this.stars[vertex].every((tet) =>
        [0, 1, 2, 3].every(
          (k) =>
            front.corners[4 * tet + k] === vertex ||
            front.faceAt[4 * tet + k] < 0 ||
            own.has(front.faceAt[4 * tet + k]),
        ),
      );
      if (!isAlone) continue;
      const sides = faces.map((face) => front.sideAt(vertex, face));
      const { borders } = bordersOf(sides, faces.every(({ face }) => closesHole(face)) ? FLAT_ENOUGH : FLAT);
      const [plane, line] = [planeOf(sides[0]), borders[0] && unit(borders[0])];
      const isClosed = new Set(sides.flatMap(({ ends }) => ends)).size <= sides.length;
      if (!isClosed) continue;
      if (!line) this.freedoms.set(vertex, (step) => inPlane(step, plane));
      else if (borders.length === 2 && -inner(line, unit(borders[1])) > FLAT)
        this.freedoms.set(vertex, (step) => times(line, inner(step, line)));
    }
  }

  private gatherStars(): void {
    const { mesh } = this;
    this.stars = Array.from({ length: mesh.vertexCount }, () => []);
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.regions[slot >> 2] !== DEAD) this.stars[mesh.corners[slot]].push(slot >> 2);
  }

  private ringOf(vertex: number): number[] {
    const ring: number[] = [];
    for (const tet of this.stars[vertex])
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        const other = this.mesh.corners[slot];
        if (other !== vertex && !ring.includes(other)) ring.push(other);
      }
    return ring;
  }

  private worstAt(vertex: number): number {
    let worst = 0;
    for (const tet of this.stars[vertex]) worst = Math.max(worst, this.costOf(tet));
    return worst;
  }

  private costOf(tet: number): number {
    const c = this.mesh.corners;
    return this.costs.of(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], true, Infinity);
  }
}
