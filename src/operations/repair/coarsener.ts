// Takes out the vertices that add nothing to a surface's shape, and draws the rough patches of holes taut.
import { IntList } from '../../../kernel/arrays.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import {
  dot,
  squaredDistance,
  tetrahedronVolume,
  triangleArea,
  triangleNormal,
  triangleWidth,
} from '../../../kernel/vectors.js';
import type { Piece } from '../../features/compose/pieces.js';
import { distortion } from '../../stages/prepare/surface-editor.js';
import type { TriangleMesh } from '../../stages/prepare/triangle-mesh.js';
import { editable } from './editable.js';
import { HOLE_PATCH, ROUGH_PATCH } from './origins.js';

/** What may happen at a vertex: anything, only what keeps the shape, or nothing. */
export const FREE = 0;
export const HELD = 1;
export const FROZEN = 2;

/** In tolerances: how far all edits together may move the surface, and the height below which a triangle is a sliver. */
export const MOST_DRIFT = 5;
const SLIVER_HEIGHT = 4;
const MOST_ROUNDS = 40;
/** A vertex tries this many neighbours at most, which bounds the work at the hub of a large fan. */
const MOST_CANDIDATES = 16;

/** It keeps a closed manifold one, but does not look for other triangles in the way: verify what it gives. */
export class Coarsener {
  /** For each vertex, the one that it was merged into, or itself. */
  private readonly successors: Int32Array;
  readonly mesh: TriangleMesh;
  /** By vertex: how far the triangles there may have moved, and whether they changed since it was last tried. */
  private readonly drifts: Float32Array;
  private readonly isAwake: Uint8Array;
  private readonly fan: IntList = new IntList();
  private readonly other: IntList = new IntList();
  private readonly normals: Float64Array[] = [new Float64Array(3), new Float64Array(3)];
  /** The far ends of the borders between kinds at the vertex in hand. */
  private readonly borders: IntList = new IntList();
  private kindOf: (origin: number) => number = () => 0;
  /** After `judge`: how far the collapse moves the surface. */
  private shift: number = 0.5;

  /** No single edit moves the surface, rough patches apart, by more than `tolerance`. The first `fixedCount` vertices stay. */
  constructor(
    surface: Piece,
    private readonly tolerance: number,
    private readonly locks: Uint8Array,
    private readonly fixedCount: number = 0,
  ) {
    this.mesh = editable(surface);
    this.successors = new Int32Array(locks.length).map((_, vertex) => vertex);
    this.drifts = new Float32Array(locks.length);
    this.isAwake = new Uint8Array(locks.length);
  }

  /** Borders between triangles of different kinds stay where they are. Those of the kind ROUGH_PATCH may shrink. The work starts at some vertices, or at all. */
  *coarsen(kindOf: (origin: number) => number, starts?: Int32Array): Generator<void> {
    const { mesh, isAwake } = this;
    this.kindOf = kindOf;
    isAwake.fill(starts ? 0 : 1);
    for (const vertex of starts ?? []) isAwake[vertex] = 1;
    for (let round = 0; round < MOST_ROUNDS && isAwake.includes(1); round++) {
      const due = isAwake.slice();
      isAwake.fill(0);
      // A vertex whose neighbour has just gone waits for the flips, or long fans would build up.
      for (let vertex = due.length - 1; vertex >= 0; vertex--) if (due[vertex] && !isAwake[vertex]) this.remove(vertex);
      for (let corner = 0; corner < 3 * mesh.triangleCount; corner++) {
        const vertex = mesh.corners[corner];
        if (mesh.isAlive(triangleOf(corner)) && vertex < mesh.after(corner) && due[vertex] | isAwake[vertex])
          this.flip(corner);
      }
      yield;
    }
  }

  /** The vertex that another has ended up in. */
  heirOf(vertex: number): number {
    while (this.successors[vertex] !== vertex) vertex = this.successors[vertex];
    return vertex;
  }

  private remove(u: number): void {
    const { mesh, fan, drifts } = this;
    if (this.locks[u] === FROZEN || u < this.fixedCount) return;
    mesh.fan(u, fan);
    this.listBorders(u);
    let best = -1;
    let bestScore = Infinity;
    let shift = 0;
    for (let i = 0; i < fan.length; i += Math.ceil(fan.length / MOST_CANDIDATES)) {
      const v = mesh.after(fan.items[i]);
      const score = this.locks[v] === FROZEN ? Infinity : this.judge(u, v);
      if (!(score < bestScore && mesh.canCollapse(fan, u, v))) continue;
      best = v;
      bestScore = score;
      shift = this.shift;
    }
    if (best < 0) return;
    this.successors[u] = best;
    let isPatch = false;
    for (let i = 0; i < fan.length; i++) isPatch ||= mesh.sourceAt(fan.items[i]) < 0;
    for (let i = 0; i < fan.length; i++) {
      const corner = fan.items[i];
      const a = mesh.after(corner);
      this.isAwake[a] = 1;
      drifts[a] = Math.max(drifts[a], drifts[u] + shift);
      // Once patches merge with the faces around them, any of those may hold a part of one.
      if (isPatch && this.kindOf(HOLE_PATCH) >= 0) mesh.sources[triangleOf(corner)] = HOLE_PATCH;
    }
    mesh.collapse(fan, best);
  }

  private listBorders(u: number): void {
    const { mesh, fan, other, borders } = this;
    borders.clear();
    let isMixed = false;
    for (let i = 1; i < fan.length; i++) isMixed ||= this.kindAt(fan.items[i]) !== this.kindAt(fan.items[0]);
    for (let i = 0; isMixed && i < fan.length; i++) {
      mesh.edge(u, mesh.after(fan.items[i]), other);
      if (this.kindAt(other.items[0]) !== this.kindAt(other.items[1])) borders.push(mesh.after(fan.items[i]));
    }
  }

  /** How far the borders at u move when it merges into v. */
  private borderShift(u: number, v: number): number {
    const { borders, mesh } = this;
    if (borders.length === 0) return 0;
    if (borders.indexOf(v) < 0) return Math.sqrt(squaredDistance(mesh.positions, u, v));
    let shift = 0;
    for (let i = 0; i < borders.length; i++)
      if (borders.items[i] !== v) shift = Math.max(shift, distanceToSegment(mesh.positions, u, v, borders.items[i]));
    return shift;
  }

  /** How bad it is to merge u, whose fan is listed, into v; infinite if that changes the shape or leaves a sliver. */
  private judge(u: number, v: number): number {
    const { mesh, fan, tolerance, normals } = this;
    const p = mesh.positions;
    const patchesMove = this.locks[u] === FREE && this.locks[v] === FREE;
    this.shift = this.borderShift(u, v);
    if (this.shift > tolerance) return Infinity;
    for (let i = 0; i < fan.length; i++) {
      const a = mesh.after(fan.items[i]);
      const b = mesh.before(fan.items[i]);
      if (a === v || b === v || (patchesMove && this.kindAt(fan.items[i]) === ROUGH_PATCH)) continue;
      this.shift = Math.max(this.shift, gapBetween(p, u, v, a, b));
      if (!(this.shift <= tolerance)) return Infinity;
      triangleNormal(p, u, a, b, normals[0]);
      triangleNormal(p, v, a, b, normals[1]);
      if (dot(normals[0], normals[1]) <= 0 && triangleWidth(p, u, a, b) > tolerance) return Infinity;
    }
    return this.drifts[u] + this.shift > MOST_DRIFT * tolerance ? Infinity : this.judgeShape(u, v, patchesMove);
  }

  private judgeShape(u: number, v: number, patchesMove: boolean): number {
    const { mesh, fan, tolerance } = this;
    const p = mesh.positions;
    let worst = 0;
    let thinnestBefore = Infinity;
    let thinnestAfter = Infinity;
    let longest = 0;
    let growth = 0;
    let patchGrowth = 0;
    for (let i = 0; i < fan.length; i++) {
      const a = mesh.after(fan.items[i]);
      const b = mesh.before(fan.items[i]);
      const stays = a !== v && b !== v;
      const change = (stays ? triangleArea(p, v, a, b) : 0) - triangleArea(p, u, a, b);
      if (patchesMove && this.kindAt(fan.items[i]) === ROUGH_PATCH) patchGrowth += change;
      else growth += change;
      longest = Math.max(longest, squaredDistance(p, u, a));
      thinnestBefore = Math.min(thinnestBefore, triangleWidth(p, u, a, b));
      if (!stays) continue;
      thinnestAfter = Math.min(thinnestAfter, triangleWidth(p, v, a, b));
      worst = Math.max(worst, distortion(p, v, a, b));
    }
    if (!(thinnestAfter > Math.min(thinnestBefore / 2, SLIVER_HEIGHT * tolerance))) return Infinity;
    // A fold adds area. Only a rough patch may shrink, and the more the better.
    const slack = tolerance * Math.sqrt(longest);
    if (Math.abs(growth) > slack || patchGrowth > slack) return Infinity;
    return patchGrowth < -slack ? patchGrowth : worst;
  }

  /** Swaps the diagonal of two triangles where they are flat and gain in shape, or are of a rough patch and lose area. */
  private flip(corner: number): void {
    const { mesh, other, tolerance, locks, drifts } = this;
    const p = mesh.positions;
    const a = mesh.corners[corner];
    const b = mesh.after(corner);
    const c = mesh.before(corner);
    mesh.edge(a, b, other);
    const mate = other.items[0] + other.items[1] - corner;
    const d = mesh.after(mate);
    const lock = Math.max(locks[a], locks[b], locks[c], locks[d]);
    if (lock === FROZEN || this.kindAt(corner) !== this.kindAt(mate)) return;
    const patchesMove = lock === FREE && this.kindAt(corner) === ROUGH_PATCH;
    const before = triangleArea(p, a, b, c) + triangleArea(p, b, a, d);
    const shift = (3 * Math.abs(tetrahedronVolume(p, a, b, c, d))) / before;
    const drift = Math.min(drifts[a], drifts[b]) + shift;
    const isFlat = shift <= tolerance && drift <= MOST_DRIFT * tolerance;
    if (!isFlat && !patchesMove) return;
    const growth = triangleArea(p, c, a, d) + triangleArea(p, d, b, c) - before;
    const slack = tolerance * Math.sqrt(Math.min(squaredDistance(p, a, b), squaredDistance(p, c, d)));
    const worst = Math.max(distortion(p, a, b, c), distortion(p, b, a, d));
    const gains = Math.max(distortion(p, c, a, d), distortion(p, d, b, c)) < 0.99 * worst;
    const isThick = Math.min(triangleWidth(p, c, a, d), triangleWidth(p, d, b, c)) > SLIVER_HEIGHT * tolerance;
    if (!(isFlat && gains && growth <= slack) && !(patchesMove && growth < -slack && isThick)) return;
    mesh.edge(c, d, other);
    if (other.length > 0) return;
    const origins = [mesh.sourceAt(corner), mesh.sourceAt(mate)];
    if (origins.some((origin) => origin < 0)) origins.fill(Math.min(...origins));
    mesh.flip(corner, mate, origins[0], origins[1]);
    for (const vertex of [a, b, c, d]) {
      this.isAwake[vertex] = 1;
      if (!patchesMove) drifts[vertex] = Math.max(drifts[vertex], drift);
    }
  }

  private kindAt(corner: number): number {
    return this.kindOf(this.mesh.sourceAt(corner));
  }
}

function distanceToSegment(p: Float64Array, u: number, a: number, b: number): number {
  const ua = squaredDistance(p, u, a);
  const ub = squaredDistance(p, u, b);
  return Math.abs(ua - ub) >= squaredDistance(p, a, b)
    ? Math.sqrt(Math.min(ua, ub))
    : (2 * triangleArea(p, u, a, b)) / Math.sqrt(squaredDistance(p, a, b));
}

/** How far the smaller of the triangles uab and vab rises from the plane of the larger. */
function gapBetween(p: Float64Array, u: number, v: number, a: number, b: number): number {
  return (
    (3 * Math.abs(tetrahedronVolume(p, u, v, a, b))) / Math.max(triangleArea(p, u, a, b), triangleArea(p, v, a, b))
  );
}
