// The convention for all tetrahedra: corners 0, 1, 2 run anticlockwise seen from corner 3, and face i lies opposite
// corner i. Corner i and face i of tetrahedron t are both named by the "slot" 4t + i.

/** The tetrahedron that a slot belongs to. The -1 that stands for no neighbour gives -1. */
export function tetOf(slot: number): number {
  return slot >> 2;
}

/** Which of its tetrahedron's four corners, or faces, a slot is. */
export function cornerOf(slot: number): number {
  return slot & 3;
}

/** Slot 0 of the same tetrahedron. */
export function firstSlot(slot: number): number {
  return slot & ~3;
}

/** For k of 1, 2 and 3, the other slots of the same tetrahedron. After `slot` itself, that order keeps the orientation. */
export function otherSlot(slot: number, k: number): number {
  return slot ^ k;
}

/** The slot of the k-th corner of a face, anticlockwise seen from outside its tetrahedron. */
export function faceSlot(slot: number, k: number): number {
  // Two bits for each entry of [1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1].
  return firstSlot(slot) | ((0b011000_110100_101100_111001 >> (6 * cornerOf(slot) + 2 * k)) & 3);
}

/** For each face the slot of the same face in the tetrahedron beyond it, or -1. */
export function findNeighbours(corners: Int32Array, vertexCount: number): Int32Array {
  // Faces are sorted by their lowest vertex, and matched within each such group through stamps on the middle one.
  const starts = new Int32Array(vertexCount + 2);
  const neighbours = new Int32Array(corners.length);
  for (let slot = 0; slot < corners.length; slot++) {
    neighbours[slot] = Math.min(corners[otherSlot(slot, 1)], corners[otherSlot(slot, 2)], corners[otherSlot(slot, 3)]);
    starts[neighbours[slot] + 2]++;
  }
  let largest = 0;
  for (let v = 2; v < starts.length; v++) {
    largest = Math.max(largest, starts[v]);
    starts[v] += starts[v - 1];
  }
  const sorted = new Int32Array(corners.length);
  for (let slot = 0; slot < corners.length; slot++) sorted[starts[neighbours[slot] + 1]++] = slot;
  neighbours.fill(-1);
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(largest);
  const highs = new Int32Array(largest);
  for (let low = 0; low < vertexCount; low++) {
    const start = starts[low];
    for (let i = start; i < starts[low + 1]; i++) {
      const slot = sorted[i];
      const high = Math.max(corners[otherSlot(slot, 1)], corners[otherSlot(slot, 2)], corners[otherSlot(slot, 3)]);
      const middle =
        corners[otherSlot(slot, 1)] + corners[otherSlot(slot, 2)] + corners[otherSlot(slot, 3)] - low - high;
      let other = latest[middle];
      while (other >= start && highs[other - start] !== high) other = earlier[other - start];
      if (other >= start) {
        neighbours[slot] = sorted[other];
        neighbours[sorted[other]] = slot;
      } else {
        highs[i - start] = high;
        earlier[i - start] = latest[middle];
        latest[middle] = i;
      }
    }
  }
  return neighbours;
}
