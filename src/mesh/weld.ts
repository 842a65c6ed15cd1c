/** Gives equal points one index, in order of first use, and drops the points that no triangle uses. */
export function weld(
  positions: Float64Array,
  triangles: ArrayLike<number>,
): { positions: Float64Array; triangles: Int32Array } {
  const count = positions.length / 3;
  const welded = new Float64Array(3 * count + 3);
  const words = new Int32Array(welded.buffer);
  // A soup has each point about six times, so the table starts with room for a sixth of them.
  let slots = new Int32Array(2 ** Math.ceil(Math.log2(count / 3 + 4))).fill(-1);
  const slotOf = (point: number): number => {
    let hash = 0;
    for (let k = 6 * point; k < 6 * point + 6; k++) {
      hash = Math.imul(hash ^ words[k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & (slots.length - 1);
    while (slots[slot] >= 0 && !samePoint(welded, slots[slot], point)) slot = (slot + 1) & (slots.length - 1);
    return slot;
  };
  // Unless points are shared already, there is no use in remembering their new numbers.
  const renumbered = triangles.length > count ? new Int32Array(count).fill(-1) : undefined;
  const corners = new Int32Array(triangles.length);
  let next = 0;
  for (let i = 0; i < triangles.length; i++) {
    const vertex = triangles[i];
    if (renumbered && (corners[i] = renumbered[vertex]) >= 0) continue;
    // Adding zero turns -0 into 0, so that equal points have equal bits.
    for (let k = 0; k < 3; k++) welded[3 * next + k] = positions[3 * vertex + k] + 0;
    const slot = slotOf(next);
    if (slots[slot] < 0) slots[slot] = next++;
    corners[i] = slots[slot];
    if (renumbered) renumbered[vertex] = corners[i];
    if (3 * next < 2 * slots.length) continue;
    slots = new Int32Array(4 * slots.length).fill(-1);
    for (let point = 0; point < next; point++) slots[slotOf(point)] = point;
  }
  return { positions: welded.slice(0, 3 * next), triangles: corners };
}

function samePoint(p: Float64Array, a: number, b: number): boolean {
  return p[3 * a] === p[3 * b] && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 2] === p[3 * b + 2];
}
