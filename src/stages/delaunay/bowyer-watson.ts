import { IntList, grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { inPowerSphere } from '../../../kernel/power.js';
import { breakSphereTie, inSphere, orient } from '../../../kernel/predicates.js';
import { faceSlot, otherSlot, tetOf } from '../../mesh/faces.js';

/** The vertex at infinity. Each face of the hull has a tetrahedron with it beyond, so that no face lacks a neighbour. */
export const GHOST = -1;
/** The first corner of a place that holds no tetrahedron. */
export const REMOVED = -2;
/** Evenly spread points make a little fewer than this. */
export const TETS_A_POINT = 7;

export interface Triangulation {
  positions: Float64Array;
  weights: Float64Array | undefined;
  corners: Int32Array;
  neighbours: Int32Array;
  /** By tetrahedron: twice the number, counted from one, of the point last held against it, plus one if they conflict. */
  marks: Int32Array;
}

/**
 * What a builder keeps to while others work on the same arrays. It removes only tetrahedra whose four vertices are its
 * own, so one with any vertex of its own stays as it is, and no other builder writes to a face that has one.
 */
export interface Claim {
  /** By vertex. */
  owners: Uint8Array;
  owner: number;
  /** New tetrahedra must be numbered below this. */
  end: number;
}

/** Adds points to a Delaunay tetrahedralisation, one by one. */
export class Builder implements Triangulation {
  readonly positions: Float64Array;
  readonly weights: Float64Array | undefined;
  corners: Int32Array;
  neighbours: Int32Array;
  marks: Int32Array;
  readonly free: IntList = new IntList();
  private readonly cavity: IntList = new IntList();
  /** Three vertices and the slot beyond, for each face of the cavity. */
  private readonly shell: IntList = new IntList();
  /** A hash table of the shell's edges that wait for their other side: a stamp, both ends and a slot. */
  private waiting: Int32Array = new Int32Array(1024);
  private stamp: number = 0;

  /** New tetrahedra are numbered from `count` on, and the search for the first point starts at the tetrahedron `last`. */
  constructor(
    { positions, weights, corners, neighbours, marks }: Triangulation,
    public count: number,
    public last: number,
    private readonly claim?: Claim,
  ) {
    this.positions = positions;
    this.weights = weights;
    this.corners = corners;
    this.neighbours = neighbours;
    this.marks = marks;
    expectChanges(this, 'waiting');
  }

  /** Returns false, and changes nothing, if the point would take the builder beyond its claim. */
  insert(point: number): boolean {
    const seed = this.locate(point);
    if (seed < 0 || !this.owns(seed)) return false;
    if (!this.conflicts(seed, point)) return true;
    const fits = this.digCavity(seed, point) && (!this.claim || this.count + this.shell.length / 4 <= this.claim.end);
    if (fits) this.fillCavity(point);
    else this.forget();
    return fits;
  }

  /** Whether a place holds a tetrahedron, and no ghost. */
  isReal(t: number): boolean {
    const { corners: c } = this;
    return (c[4 * t] | c[4 * t + 1] | c[4 * t + 2] | c[4 * t + 3]) >= 0;
  }

  private owns(t: number): boolean {
    const { claim, corners } = this;
    if (!claim) return true;
    for (let slot = 4 * t; slot < 4 * t + 4; slot++)
      if (corners[slot] < 0 || claim.owners[corners[slot]] !== claim.owner) return false;
    return true;
  }

  private mayCross(slot: number): boolean {
    const { claim, corners } = this;
    if (!claim) return true;
    for (let k = 1; k < 4; k++) if (claim.owners[corners[otherSlot(slot, k)]] === claim.owner) return true;
    return false;
  }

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

  /** A tetrahedron that holds the point, or a ghost that sees it; -1 if the way there leaves the claim. */
  private locate(point: number): number {
    const { corners, neighbours } = this;
    const ghost = this.ghostSlot(this.last);
    let t = ghost < 0 ? this.last : tetOf(neighbours[ghost]);
    let isBlocked = false;
    for (let entry = -1, slot = 4 * t; slot < 4 * t + 4;) {
      if (slot === entry || this.sideOfFace(slot, point) <= 0) slot++;
      else if (!this.mayCross(slot)) {
        isBlocked = true;
        slot++;
      } else {
        entry = neighbours[slot];
        t = tetOf(entry);
        slot = 4 * t;
        isBlocked = false;
        if (corners[entry] === GHOST) return t;
      }
    }
    // The next point is near this one, even if this one has to wait.
    this.last = t;
    return isBlocked ? -1 : t;
  }

  private conflicts(t: number, point: number): boolean {
    const { corners: c, positions, weights } = this;
    const at = 4 * t;
    if (!this.isReal(t)) {
      const ghost = this.ghostSlot(t);
      const side = this.sideOfFace(ghost, point);
      return side === 0 ? this.conflicts(tetOf(this.neighbours[ghost]), point) : side < 0;
    }
    const side = weights
      ? inPowerSphere(positions, weights, c[at], c[at + 1], c[at + 2], c[at + 3], point)
      : inSphere(positions, c[at], c[at + 1], c[at + 2], c[at + 3], point);
    return side === 0 ? breakSphereTie(positions, c[at], c[at + 1], c[at + 2], c[at + 3], point) : side > 0;
  }

  /** Lists the tetrahedra that conflict with a point and the faces around them. False if one is not the builder's own. */
  private digCavity(seed: number, point: number): boolean {
    const { cavity, shell, corners, neighbours, marks } = this;
    const tested = 2 * point + 2;
    marks[seed] = tested + 1;
    cavity.clear();
    shell.clear();
    cavity.push(seed);
    for (let i = 0; i < cavity.length; i++)
      for (let slot = 4 * cavity.items[i], end = slot + 4; slot < end; slot++) {
        const beyond = tetOf(neighbours[slot]);
        const mark = marks[beyond];
        if (mark === tested + 1) continue;
        if (mark !== tested && this.conflicts(beyond, point)) {
          if (!this.owns(beyond)) return false;
          marks[beyond] = tested + 1;
          cavity.push(beyond);
          continue;
        }
        marks[beyond] = tested;
        shell.push4(
          corners[faceSlot(slot, 0)],
          corners[faceSlot(slot, 2)],
          corners[faceSlot(slot, 1)],
          neighbours[slot],
        );
      }
    return true;
  }

  /** Takes back the marks of a point that will be tried again. */
  private forget(): void {
    const { cavity, shell, marks } = this;
    for (let i = 0; i < cavity.length; i++) marks[cavity.items[i]] = 0;
    for (let i = 3; i < shell.length; i += 4) marks[tetOf(shell.items[i])] = 0;
  }

  private fillCavity(point: number): void {
    const { cavity, shell, free } = this;
    for (let i = 0; i < cavity.length; i++) {
      this.corners[4 * cavity.items[i]] = REMOVED;
      free.push(cavity.items[i]);
    }
    if (4 * this.count + shell.length > this.corners.length) {
      this.marks = grown(this.marks, this.count + shell.length / 4);
      this.corners = grown(this.corners, 4 * this.marks.length);
      this.neighbours = grown(this.neighbours, 4 * this.marks.length);
    }
    // There are three edges for two faces, so the table stays under a fifth full.
    while (this.waiting.length < 8 * shell.length) this.waiting = new Int32Array(2 * this.waiting.length);
    this.stamp++;
    const { corners, neighbours } = this;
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
    const { waiting, stamp, neighbours } = this;
    const sum = a + b;
    const bits = a ^ b;
    const mask = waiting.length - 4;
    let at = ((Math.imul(sum, 0x9e3779b1) ^ Math.imul(bits, 0x85ebca6b)) >>> 10) & mask;
    for (; waiting[at] === stamp; at = (at + 4) & mask)
      if (waiting[at + 1] === b && waiting[at + 2] === a) {
        neighbours[slot] = waiting[at + 3];
        neighbours[waiting[at + 3]] = slot;
        return;
      }
    waiting[at] = stamp;
    waiting[at + 1] = a;
    waiting[at + 2] = b;
    waiting[at + 3] = slot;
  }
}
