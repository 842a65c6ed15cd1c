import { IntList, grown } from '../../../kernel/arrays.js';
import { orient } from '../../../kernel/predicates.js';
import { copyPoint, interpolate, squaredDistance } from '../../../kernel/vectors.js';
import { cornerOf, otherSlot, tetOf } from '../../mesh/faces.js';

/** The `children` of a leaf, and of a node whose room is free. */
const LEAF = -1;
const FREE = -2;

/**
 * A conforming mesh as the leaves of a binary tree over each original element, refined by terminal-edge bisection: an
 * edge is only ever split where it is the longest of all the elements around it, and then in all of them at once.
 * Nodes have slots as in `faces.ts`, and a child is its parent with the midpoint in one of them.
 */
export class BisectionForest {
  positions: Float64Array;
  vertexCount: number;
  /** The ends of the edge that each added vertex halves. They are always older than it. */
  ends: Int32Array;
  leafCount: number;
  /** By slot: the vertex, and the listed face of the original mesh that this face is part of, or -1. */
  corners: Int32Array;
  faces: Int32Array;
  /** By node: its parent or -1, and the first of its two children, which lie side by side. */
  private parents: Int32Array;
  private children: Int32Array;
  private nodeCount: number;
  /** The leaves' slots at each vertex, as doubly linked lists. Unlike a walk over faces, these pass through pinches. */
  private heads: Int32Array;
  private next: Int32Array;
  private previous: Int32Array;
  private readonly rootCount: number;
  private readonly firstAdded: number;
  private readonly freePairs: IntList = new IntList();
  private readonly ring: IntList = new IntList();
  private readonly path: IntList = new IntList();
  private readonly point: Float64Array = new Float64Array(3);

  /** `slots` has the slot of each listed face. */
  constructor(positions: Float64Array, tetrahedra: Uint32Array, slots: Int32Array) {
    this.positions = positions.slice();
    this.vertexCount = this.firstAdded = positions.length / 3;
    this.leafCount = this.nodeCount = this.rootCount = tetrahedra.length / 4;
    this.ends = new Int32Array(2 * this.vertexCount).fill(-1);
    this.corners = Int32Array.from(tetrahedra);
    this.faces = new Int32Array(tetrahedra.length).fill(-1);
    slots.forEach((slot, face) => (this.faces[slot] = face));
    this.parents = new Int32Array(this.rootCount).fill(-1);
    this.children = new Int32Array(this.rootCount);
    this.heads = new Int32Array(this.vertexCount).fill(-1);
    this.next = new Int32Array(tetrahedra.length);
    this.previous = new Int32Array(tetrahedra.length);
    for (let root = 0; root < this.rootCount; root++) this.attach(root);
  }

  isLeaf(node: number): boolean {
    return this.children[node] === LEAF;
  }

  isInUse(vertex: number): boolean {
    return this.heads[vertex] >= 0;
  }

  /** The leaves tree by tree, and the root of each. */
  leaves(): { nodes: Int32Array; roots: Uint32Array } {
    const nodes = new Int32Array(this.leafCount);
    const roots = new Uint32Array(this.leafCount);
    const pending = new IntList();
    for (let root = 0, count = 0; root < this.rootCount; root++)
      for (pending.push(root); pending.length > 0;) {
        const node = pending.pop();
        if (this.isLeaf(node)) {
          nodes[count] = node;
          roots[count++] = root;
        } else {
          pending.push(this.children[node] + 1);
          pending.push(this.children[node]);
        }
      }
    return { nodes, roots };
  }

  squaredLongestEdge(node: number): number {
    const edge = this.longestEdge(node);
    return squaredDistance(this.positions, this.corners[4 * node + (edge >> 2)], this.corners[4 * node + (edge & 3)]);
  }

  /**
   * Bisects a leaf, and first whatever that needs. New leaves are added to `made`. Returns -1, or a leaf that is too
   * thin for doubles to halve; the mesh is conforming in either case.
   */
  bisect(leaf: number, made: IntList): number {
    const { path, ring } = this;
    path.clear();
    for (path.push(leaf); path.length > 0;) {
      const node = path.pop();
      if (!this.isLeaf(node)) continue;
      const edge = this.longestEdge(node);
      const a = this.corners[4 * node + (edge >> 2)];
      const b = this.corners[4 * node + (edge & 3)];
      const longer = this.gatherRing(a, b);
      if (longer >= 0) {
        path.push(node);
        path.push(longer);
        continue;
      }
      const middle = this.addMidpoint(a, b);
      for (let i = 0; i < ring.length; i++)
        if (!this.staysPositive(ring.items[i], middle)) {
          this.vertexCount--;
          return tetOf(ring.items[i]);
        }
      for (let i = 0; i < ring.length; i += 2) this.split(ring.items[i], ring.items[i + 1], middle, made);
    }
    return -1;
  }

  /** Undoes the bisection that added a vertex, if all the leaves at the vertex came from it and pass `mayMerge`. */
  remove(vertex: number, mayMerge: (leaf: number) => boolean): boolean {
    const { ring, parents, children, corners } = this;
    if (vertex < this.firstAdded || !this.isInUse(vertex)) return false;
    ring.clear();
    for (let slot = this.heads[vertex]; slot >= 0; slot = this.next[slot]) {
      const parent = parents[tetOf(slot)];
      if (corners[4 * parent + cornerOf(slot)] === vertex || !mayMerge(tetOf(slot))) return false;
      if (children[parent] === tetOf(slot)) ring.push(parent);
    }
    for (let i = 0; i < ring.length; i++) {
      const first = children[ring.items[i]];
      this.detach(first, FREE);
      this.detach(first + 1, FREE);
      this.freePairs.push(first);
      this.attach(ring.items[i]);
    }
    this.leafCount -= ring.length;
    while (this.vertexCount > this.firstAdded && !this.isInUse(this.vertexCount - 1)) this.vertexCount--;
    return true;
  }

  /** Two bits for each end. Equal lengths are ranked by their vertices, so that all elements agree and paths end. */
  private longestEdge(node: number): number {
    const { corners, positions } = this;
    let best = 0;
    let longest = -1;
    let bestHigh = 0;
    let bestLow = 0;
    for (let i = 0; i < 3; i++)
      for (let j = i + 1; j < 4; j++) {
        const high = Math.max(corners[4 * node + i], corners[4 * node + j]);
        const low = Math.min(corners[4 * node + i], corners[4 * node + j]);
        const squared = squaredDistance(positions, low, high);
        if (squared < longest || (squared === longest && (high - bestHigh || low - bestLow) > 0)) continue;
        best = 4 * i + j;
        longest = squared;
        bestHigh = high;
        bestLow = low;
      }
    return best;
  }

  /** Lists the slots of a and b in each leaf on that edge. Stops at a leaf that has a longer edge and returns it, or -1. */
  private gatherRing(a: number, b: number): number {
    const { ring, corners } = this;
    ring.clear();
    for (let slot = this.heads[a]; slot >= 0; slot = this.next[slot])
      for (let k = 1; k < 4; k++) {
        if (corners[otherSlot(slot, k)] !== b) continue;
        const i = cornerOf(slot);
        if (this.longestEdge(tetOf(slot)) !== 4 * Math.min(i, i ^ k) + Math.max(i, i ^ k)) return tetOf(slot);
        ring.push(slot);
        ring.push(otherSlot(slot, k));
      }
    return -1;
  }

  private addMidpoint(a: number, b: number): number {
    const vertex = this.vertexCount++;
    this.heads = grown(this.heads, this.vertexCount, -1);
    this.positions = grown(this.positions, 3 * this.vertexCount);
    this.ends = grown(this.ends, 2 * this.vertexCount);
    interpolate(this.positions, Math.min(a, b), Math.max(a, b), 0.5, this.point);
    copyPoint(this.point, 0, this.positions, vertex);
    this.ends[2 * vertex] = a;
    this.ends[2 * vertex + 1] = b;
    return vertex;
  }

  private staysPositive(slot: number, vertex: number): boolean {
    const { corners } = this;
    return (
      orient(
        this.positions,
        vertex,
        corners[otherSlot(slot, 1)],
        corners[otherSlot(slot, 2)],
        corners[otherSlot(slot, 3)],
      ) > 0
    );
  }

  private split(from: number, to: number, middle: number, made: IntList): void {
    const node = tetOf(from);
    const first = this.allocatePair();
    const { corners, faces } = this;
    this.detach(node, first);
    for (let child = first; child < first + 2; child++) {
      for (let k = 0; k < 4; k++) {
        corners[4 * child + k] = corners[4 * node + k];
        faces[4 * child + k] = faces[4 * node + k];
      }
      corners[4 * child + ((child === first ? to : from) & 3)] = middle;
      faces[4 * child + ((child === first ? from : to) & 3)] = -1;
      this.parents[child] = node;
      this.attach(child);
      made.push(child);
    }
    this.leafCount++;
  }

  private allocatePair(): number {
    if (this.freePairs.length > 0) return this.freePairs.pop();
    this.nodeCount += 2;
    if (this.nodeCount > this.parents.length) {
      this.parents = grown(this.parents, this.nodeCount);
      const room = this.parents.length;
      this.children = grown(this.children, room);
      this.corners = grown(this.corners, 4 * room);
      this.faces = grown(this.faces, 4 * room);
      this.next = grown(this.next, 4 * room);
      this.previous = grown(this.previous, 4 * room);
    }
    return this.nodeCount - 2;
  }

  private attach(node: number): void {
    const { heads, next, previous, corners } = this;
    this.children[node] = LEAF;
    for (let slot = 4 * node; slot < 4 * node + 4; slot++) {
      next[slot] = heads[corners[slot]];
      previous[slot] = -1;
      if (next[slot] >= 0) previous[next[slot]] = slot;
      heads[corners[slot]] = slot;
    }
  }

  private detach(node: number, children: number): void {
    const { heads, next, previous, corners } = this;
    this.children[node] = children;
    for (let slot = 4 * node; slot < 4 * node + 4; slot++) {
      if (previous[slot] < 0) heads[corners[slot]] = next[slot];
      else next[previous[slot]] = next[slot];
      if (next[slot] >= 0) previous[next[slot]] = previous[slot];
    }
  }
}
