// Rounding folds the smallest triangles over, and pushes sheets that all but touch into each other. Tiny edits undo that.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList } from '../../../kernel/arrays.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import { seededRandom } from '../../../kernel/random.js';
import { boundingBox, normalise, squaredDistance, triangleNormal, triangleWidth } from '../../../kernel/vectors.js';
import { type Piece, cornersOf } from '../../features/compose/pieces.js';
import { boxesMeet, itemsNearBox } from '../../../envelope/box-query.js';
import { trianglesMeet } from '../../measure/intersections.js';
import type { TriangleMesh } from '../../stages/prepare/triangle-mesh.js';
import { editable, pieceOf } from './editable.js';
import type { Precision } from './precision.js';

const MOST_ROUNDS = 24;
/** Each round tries new directions, so the work goes on for this many that gain nothing. */
const PATIENCE = 3;
/** Against a pair that meets: a degenerate triangle, which hides what it meets, and at most one that is only thin. */
const DEGENERATE_COST = 8;
const HAIRLINE_COST = 1 / 64;
/** At the working scale; far more than the error of a height, so that no degenerate triangle passes for a thin one. */
const NO_HEIGHT = 1e-12;
/** The steps that a vertex tries, as shares of the reach, and in how many directions beside its normal. */
const STEPS = [1 / 256, 1 / 64, 1 / 16, 1 / 4, 1 / 2];
const SIDESTEP = 1 / 16;
const RANDOM_DIRECTIONS = 8;
/** The work at a vertex grows as the square of its fan, so the hub of a larger one leaves it to its neighbours. */
const LARGEST_FAN = 200;

export interface Leeway {
  precision: Precision;
  /** How far a point may move. */
  reach: number;
  /** Thinner triangles are no fault, but readers that weld within a tolerance would make them one. */
  leastHeight: number;
}

/** Edits a closed manifold on rounded points. No edit adds to the faults, as it weighs them. */
export class Untangler {
  private readonly mesh: TriangleMesh;
  /** Of the triangles as they were, which is as they stay to within the reach. */
  private readonly tree: TriangleTree;
  private readonly travelled: Float64Array;
  private readonly random: () => number = seededRandom(1);
  private readonly fan: IntList = new IntList();
  private readonly near: IntList = new IntList();
  /** The triangles at the vertex in hand, and pairs of one of those and another that it could come to meet. */
  private own: number[] = [];
  private pairs: [number, number][] = [];
  private meeting: [number, number][] = [];

  constructor(
    surface: Piece,
    private readonly leeway: Leeway,
  ) {
    this.mesh = editable(surface);
    this.tree = new TriangleTree(surface.positions, surface.triangles);
    this.travelled = new Float64Array(this.mesh.vertexCount);
  }

  /** Works on the corners of the faulty triangles for as long as that helps. */
  *untangle(vertices: number[]): Generator<void, Piece> {
    for (let round = 0, lastGain = 0; round <= lastGain + PATIENCE && round < MOST_ROUNDS; round++) {
      const next = new Set<number>();
      for (const vertex of vertices) {
        const faults = this.takeUp(vertex);
        if (faults === 0) continue;
        next.add(vertex);
        for (const other of cornersOf(this.mesh.corners, this.meeting.flat())) next.add(other);
        if (this.merge(vertex, faults + HAIRLINE_COST)) lastGain = round;
        else if (this.nudge(vertex, faults - Math.min(faults / 2, HAIRLINE_COST / 4), STEPS)) lastGain = round;
        // Where two sheets cross at several vertices, the first to move may gain nothing.
        else if (faults >= 1 && round % PATIENCE === 1) this.nudge(vertex, faults + HAIRLINE_COST / 4, [SIDESTEP]);
      }
      vertices = [...next];
      yield;
    }
    return pieceOf(this.mesh);
  }

  /** Lists what lies around a vertex, and returns the number of faults there to work on. */
  private takeUp(vertex: number): number {
    const { mesh, fan, near } = this;
    const { reach } = this.leeway;
    mesh.fan(vertex, fan);
    if (fan.length > LARGEST_FAN) return 0;
    this.own = Array.from(fan.view(), triangleOf);
    const boxOf = (t: number): Float64Array => boundingBox(mesh.positions, mesh.corners.subarray(3 * t, 3 * t + 3));
    const [meeting, apart]: [number, number][][] = [[], []];
    for (const s of this.own) {
      const box = boxOf(s).map((x, k) => x + (k < 3 ? -2 : 2) * reach);
      itemsNearBox(this.tree.nodes, box, near);
      for (const t of near.view())
        if (mesh.isAlive(t) && !(t <= s && this.own.includes(t)) && boxesMeet(boxOf(t), 0, box))
          (this.meet(s, t) ? meeting : apart).push([s, t]);
    }
    // With those that meet first, an edit that does not help is soon given up.
    this.pairs = meeting.concat(apart);
    this.meeting = meeting;
    return this.own.reduce((sum, t) => sum + this.costOf(t), meeting.length);
  }

  private height(t: number): number {
    const { positions, corners: c } = this.mesh;
    return triangleWidth(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2]) || 0;
  }

  private costOf(t: number): number {
    const height = this.height(t);
    return height < NO_HEIGHT ? DEGENERATE_COST : HAIRLINE_COST * Math.max(0, 1 - height / this.leeway.leastHeight);
  }

  private meet(s: number, t: number): boolean {
    return (
      Math.min(this.height(s), this.height(t)) >= NO_HEIGHT &&
      trianglesMeet(this.mesh.positions, this.mesh.corners, s, t)
    );
  }

  /** The faults around the vertex in hand as it now lies, with some triangles `gone`; counted up to `limit` only. */
  private countFaults(limit: number, gone: number[] = []): number {
    let faults = this.own.reduce((sum, t) => (gone.includes(t) ? sum : sum + this.costOf(t)), 0);
    for (let i = 0; i < this.pairs.length && faults < limit; i++) if (this.meet(...this.pairs[i])) faults++;
    return faults;
  }

  private merge(u: number, limit: number): boolean {
    const { mesh, fan, travelled } = this;
    const corners = fan.toArray();
    for (const corner of corners) {
      const v = mesh.after(corner);
      const distance = Math.sqrt(squaredDistance(mesh.positions, u, v));
      if (!(travelled[u] + distance <= this.leeway.reach / 2 && mesh.canCollapse(fan, u, v))) continue;
      const gone = Array.from(
        corners.filter((one) => mesh.after(one) === v || mesh.before(one) === v),
        triangleOf,
      );
      for (const one of corners) mesh.corners[one] = v;
      const helps = this.countFaults(limit, gone) < limit;
      for (const one of corners) mesh.corners[one] = u;
      if (!helps) continue;
      mesh.collapse(fan, v);
      travelled[v] = Math.max(travelled[v], travelled[u] + distance);
      return true;
    }
    return false;
  }

  private nudge(vertex: number, limit: number, shares: number[]): boolean {
    const { mesh, travelled } = this;
    const { precision, reach } = this.leeway;
    const point = mesh.positions.subarray(3 * vertex, 3 * vertex + 3);
    const start = point.slice();
    const directions = this.directionsAt(vertex);
    for (const share of shares) {
      const step = share * reach + precision.grain;
      if (travelled[vertex] + step + precision.grain > reach) break;
      let best: Float64Array | undefined;
      for (const direction of directions) {
        point.set(precision.round(start.map((x, k) => x + step * direction[k])));
        const faults = this.countFaults(limit);
        if (faults < limit) [best, limit] = [point.slice(), faults];
      }
      if (!best) continue;
      point.set(best);
      travelled[vertex] += step + precision.grain;
      return true;
    }
    point.set(start);
    return false;
  }

  /** Into the solid, out of it, and some others. */
  private directionsAt(vertex: number): Float64Array[] {
    const { mesh } = this;
    const [outward, normal] = [new Float64Array(3), new Float64Array(3)];
    for (const corner of this.fan.view()) {
      triangleNormal(mesh.positions, vertex, mesh.after(corner), mesh.before(corner), normal);
      for (let k = 0; k < 3; k++) outward[k] += normal[k];
    }
    const others = Array.from({ length: RANDOM_DIRECTIONS }, () => normal.map(() => this.random() - 0.5));
    const directions = [outward.map((x) => -x), outward, ...others];
    directions.forEach(normalise);
    return directions;
  }
}
