/** Gives equal points one index, in order of first use, and drops the points that no triangle uses. */
export function weld(
  positions: Float64Array,
  triangles: ArrayLike<number>,
): { positions: Float64Array; triangles: Int32Array } {
  const count = positions.length / 3;
  const welded = new Float64Array(3 * count + 3);
  const words = new Int32Array(welded.buffer);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * count + 2))).fill(-1);
  const renumbered = new Int32Array(count).fill(-1);
  const corners = new Int32Array(triangles.length);
  let next = 0;
  for (let i = 0; i < triangles.length; i++) {
    const vertex = triangles[i];
    if (renumbered[vertex] < 0) {
      // Adding zero turns -0 into 0, so that equal numbers have equal bits.
      for (let k = 0; k < 3; k++) welded[3 * next + k] = positions[3 * vertex + k] + 0;
      let hash = 0;
      for (let k = 0; k < 6; k++) {
        hash = Math.imul(hash ^ words[6 * next + k], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      let slot = hash & (slots.length - 1);
      while (slots[slot] >= 0 && !samePoint(welded, slots[slot], next)) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] < 0) slots[slot] = next++;
      renumbered[vertex] = slots[slot];
    }
    corners[i] = renumbered[vertex];
  }
  return { positions: welded.slice(0, 3 * next), triangles: corners };
}

function samePoint(p: Float64Array, a: number, b: number): boolean {
  return p[3 * a] === p[3 * b] && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 2] === p[3 * b + 2];
}
