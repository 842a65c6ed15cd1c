import { IntList } from '../../kernel/arrays.js';

/** Chains the places at which each vertex stands in an array: its last one, and for each place the one before, or -1. */
export function chainSlots(
  corners: ArrayLike<number>,
  vertexCount: number,
): { latest: Int32Array; earlier: Int32Array } {
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(corners.length);
  for (let slot = 0; slot < corners.length; slot++) {
    earlier[slot] = latest[corners[slot]];
    latest[corners[slot]] = slot;
  }
  return { latest, earlier };
}

/** The edges of some elements, by vertex: the neighbours of `v` are `others[starts[v]]` up to `starts[v + 1]`. */
export class VertexGraph {
  readonly starts: Int32Array;
  readonly others: Int32Array;

  /** Each element has `size` corners. */
  constructor(
    corners: ArrayLike<number>,
    size: number,
    readonly vertexCount: number,
  ) {
    const { latest, earlier } = chainSlots(corners, vertexCount);
    const seenFrom = new Int32Array(vertexCount).fill(-1);
    const others = new IntList(corners.length + 1);
    this.starts = new Int32Array(vertexCount + 1);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      seenFrom[vertex] = vertex;
      for (let slot = latest[vertex]; slot >= 0; slot = earlier[slot])
        for (let at = slot - (slot % size), end = at + size; at < end; at++) {
          if (seenFrom[corners[at]] !== vertex) others.push(corners[at]);
          seenFrom[corners[at]] = vertex;
        }
      this.starts[vertex + 1] = others.length;
    }
    this.others = others.view();
  }

  has(vertex: number): boolean {
    return this.starts[vertex + 1] > this.starts[vertex];
  }

  around(vertex: number): Int32Array {
    return this.others.subarray(this.starts[vertex], this.starts[vertex + 1]);
  }

  joins(a: number, b: number): boolean {
    const { starts, others } = this;
    for (let at = starts[a]; at < starts[a + 1]; at++) if (others[at] === b) return true;
    return false;
  }
}
