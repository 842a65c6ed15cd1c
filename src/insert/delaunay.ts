import { IntList, Marks, grown } from '../../kernel/arrays.js';
import { inPowerSphere } from '../../kernel/power.js';
import { breakSphereTie, collinear, inSphere, orient } from '../../kernel/predicates.js';
import { seededRandom } from '../../kernel/random.js';
import { squaredDistance } from '../../kernel/vectors.js';
import { faceSlot, findNeighbours } from '../mesh/faces.js';
import { spatialOrder } from '../mesh/spatial-order.js';

/** The vertex at infinity. Each face of the hull has a tetrahedron with it beyond, so that no face lacks a neighbour. */
const GHOST = -1;
const REMOVED = -2;

/**
 * The exact Delaunay tetrahedralisation of the convex hull of some points, by Bowyer-Watson insertion. Cospherical
 * points are told apart symbolically, and of equal points the first is kept. Empty if all the points lie in a plane.
 * With `weights`, which are squared radii, it is the regular triangulation, and leaves out the points that others hide.
 */
export function delaunay(
  positions: Float64Array,
  weights?: Float64Array,
): { corners: Int32Array; neighbours: Int32Array } {
  const order = insertionOrder(positions);
  const first = firstTetrahedron(positions, order);
  if (!first) return { corners: new Int32Array(0), neighbours: new Int32Array(0) };
  const builder = new Builder(positions, weights, first);
  for (let i = 0; i < order.length; i++) if (!first.includes(order[i])) builder.insert(order[i]);
  return builder.finish();
}

/** Random rounds, each eight times the last, keep cavities small; spatial order within a round keeps walks short. */
function insertionOrder(positions: Float64Array): Int32Array {
  const sorted = spatialOrder(positions);
  const random = seededRandom(2);
  const rounds = Array.from({ length: 8 }, () => new IntList());
  for (let i = 0; i < sorted.length; i++) rounds[Math.min(7, Math.floor(-Math.log2(1 - random()) / 3))].push(sorted[i]);
  let at = sorted.length;
  for (const round of rounds) sorted.set(round.view(), (at -= round.length));
  return sorted;
}

function firstTetrahedron(p: Float64Array, order: Int32Array): number[] | undefined {
  const a = order[0];
  const b = order.find((v) => squaredDistance(p, a, v) > 0);
  const c = b === undefined ? b : order.find((v) => !collinear(p, a, b, v));
  const d = c === undefined ? c : order.find((v) => orient(p, a, b!, c, v) !== 0);
  if (d === undefined) return undefined;
  return orient(p, a, b!, c!, d) > 0 ? [a, b!, c!, d] : [b!, a, c!, d];
}

class Builder {
  private corners: Int32Array;
  private neighbours: Int32Array;
  private count: number = 5;
  private last: number = 0;
  private readonly free: IntList = new IntList();
  private readonly cavity: IntList = new IntList();
  /** Three vertices and the slot beyond, for each face of the cavity. */
  private readonly shell: IntList = new IntList();
  private readonly tested: Marks = new Marks();
  private readonly conflicting: Marks = new Marks();
  /** The shell's edges that wait for their other side, chained by their lower vertex plus one. */
  private readonly chained: Marks = new Marks();
  private readonly chains: Int32Array;
  private readonly waiting: IntList = new IntList();

  constructor(
    private readonly positions: Float64Array,
    private readonly weights: Float64Array | undefined,
    first: number[],
  ) {
    const start = [...first];
    for (let face = 0; face < 4; face++) start.push(...[0, 1, 2].map((k) => first[faceSlot(face, k)]), GHOST);
    const vertices = positions.length / 3;
    this.corners = grown(Int32Array.from(start), 28 * vertices);
    this.neighbours = grown(
      findNeighbours(
        Int32Array.from(start, (v) => v + 1),
        vertices + 1,
      ),
      28 * vertices,
    );
    this.chains = new Int32Array(vertices + 1);
  }

  insert(point: number): void {
    const seed = this.locate(point);
    if (!this.conflicts(seed, point)) return;
    this.digCavity(seed, point);
    this.fillCavity(point);
  }

  finish(): { corners: Int32Array; neighbours: Int32Array } {
    const renumbered = new Int32Array(this.count);
    let kept = 0;
    for (let t = 0; t < this.count; t++) renumbered[t] = this.ghostSlot(t) < 0 ? kept++ : -1;
    const { corners, neighbours } = this;
    for (let slot = 0; slot < 4 * this.count; slot++) {
      if (renumbered[slot >> 2] < 0) continue;
      const to = 4 * renumbered[slot >> 2] + (slot & 3);
      const beyond = renumbered[neighbours[slot] >> 2];
      corners[to] = corners[slot];
      neighbours[to] = beyond < 0 ? -1 : 4 * beyond + (neighbours[slot] & 3);
    }
    return { corners: corners.subarray(0, 4 * kept), neighbours: neighbours.subarray(0, 4 * kept) };
  }

  /** The slot of a corner that is no real vertex, or -1. */
  private ghostSlot(t: number): number {
    for (let slot = 4 * t; slot < 4 * t + 4; slot++) if (this.corners[slot] < 0) return slot;
    return -1;
  }

  /** 1 if a point is beyond a face, -1 if it is on its tetrahedron's side. */
  private sideOfFace(slot: number, point: number): number {
    const { corners } = this;
    return orient(
      this.positions,
      corners[faceSlot(slot, 0)],
      corners[faceSlot(slot, 1)],
      corners[faceSlot(slot, 2)],
      point,
    );
  }

  /** A tetrahedron that holds the point, or a ghost that sees it. */
  private locate(point: number): number {
    const { corners, neighbours } = this;
    const ghost = this.ghostSlot(this.last);
    let t = ghost < 0 ? this.last : neighbours[ghost] >> 2;
    for (let entry = -1, slot = 4 * t; slot < 4 * t + 4;) {
      if (slot === entry || this.sideOfFace(slot, point) <= 0) slot++;
      else {
        entry = neighbours[slot];
        t = entry >> 2;
        slot = 4 * t;
        if (corners[entry] === GHOST) return t;
      }
    }
    return t;
  }

  private conflicts(t: number, point: number): boolean {
    const { corners: c, positions, weights } = this;
    const at = 4 * t;
    if ((c[at] | c[at + 1] | c[at + 2] | c[at + 3]) < 0) {
      const ghost = this.ghostSlot(t);
      const side = this.sideOfFace(ghost, point);
      return side === 0 ? this.conflicts(this.neighbours[ghost] >> 2, point) : side < 0;
    }
    const side = weights
      ? inPowerSphere(positions, weights, c[at], c[at + 1], c[at + 2], c[at + 3], point)
      : inSphere(positions, c[at], c[at + 1], c[at + 2], c[at + 3], point);
    return side === 0 ? breakSphereTie(positions, c[at], c[at + 1], c[at + 2], c[at + 3], point) : side > 0;
  }

  private digCavity(seed: number, point: number): void {
    const { cavity, shell, tested, conflicting, corners, neighbours } = this;
    tested.reset(this.count);
    conflicting.reset(this.count);
    tested.add(seed);
    conflicting.add(seed);
    cavity.clear();
    shell.clear();
    cavity.push(seed);
    for (let i = 0; i < cavity.length; i++)
      for (let slot = 4 * cavity.items[i], end = slot + 4; slot < end; slot++) {
        const beyond = neighbours[slot] >> 2;
        if (tested.add(beyond) && this.conflicts(beyond, point)) {
          conflicting.add(beyond);
          cavity.push(beyond);
        } else if (!conflicting.has(beyond))
          shell.push4(
            corners[faceSlot(slot, 0)],
            corners[faceSlot(slot, 2)],
            corners[faceSlot(slot, 1)],
            neighbours[slot],
          );
      }
  }

  private fillCavity(point: number): void {
    const { cavity, shell, free } = this;
    for (let i = 0; i < cavity.length; i++) {
      this.corners[4 * cavity.items[i]] = REMOVED;
      free.push(cavity.items[i]);
    }
    const corners = (this.corners = grown(this.corners, 4 * this.count + shell.length));
    const neighbours = (this.neighbours = grown(this.neighbours, corners.length));
    this.chained.reset(this.chains.length);
    this.waiting.clear();
    for (let i = 0; i < shell.length; i += 4) {
      const at = 4 * (this.last = free.length > 0 ? free.pop() : this.count++);
      const a = (corners[at] = shell.items[i]);
      const b = (corners[at + 1] = shell.items[i + 1]);
      const c = (corners[at + 2] = shell.items[i + 2]);
      corners[at + 3] = point;
      neighbours[at + 3] = shell.items[i + 3];
      neighbours[shell.items[i + 3]] = at + 3;
      this.linkAcross(b, c, at);
      this.linkAcross(c, a, at + 1);
      this.linkAcross(a, b, at + 2);
    }
  }

  /** Joins the two new faces that stand on the shell's edge ab. */
  private linkAcross(a: number, b: number, slot: number): void {
    const { chains, waiting } = this;
    const low = (a < b ? a : b) + 1;
    const high = a < b ? b : a;
    if (this.chained.add(low)) chains[low] = -1;
    for (let at = chains[low]; at >= 0; at = waiting.items[at + 2])
      if (waiting.items[at] === high) {
        this.neighbours[slot] = waiting.items[at + 1];
        this.neighbours[waiting.items[at + 1]] = slot;
        return;
      }
    waiting.push3(high, slot, chains[low]);
    chains[low] = waiting.length - 3;
  }
}
