import { type BoxTree, MAX_DEPTH } from './box-tree.js';
import type { IntList } from '../kernel/arrays.js';

const stack = new Int32Array(MAX_DEPTH);

/** Fills `found` with the items of every leaf whose box meets `box`, which is the lowest x, y, z and the highest. */
export function itemsNearBox({ boxes, links, order }: BoxTree, box: Float64Array, found: IntList): void {
  found.clear();
  stack[0] = 0;
  for (let top = 1; top > 0;) {
    const node = stack[--top];
    if (!boxesMeet(boxes, 6 * node, box)) continue;
    const first = links[2 * node];
    const size = links[2 * node + 1];
    for (let i = first; i < first + size; i++) found.push(order[i]);
    if (size > 0) continue;
    stack[top++] = first;
    stack[top++] = first + 1;
  }
}

export function boxesMeet(boxes: Float64Array, at: number, box: Float64Array): boolean {
  return overlap(boxes, at, 3, box) !== 0;
}

/**
 * 1 if `box` meets the one whose lowest corner is at `at` and whose highest is `span` numbers on, else 0. A span of 0
 * makes that a point. There are no branches, since they would be coin tosses.
 */
export function overlap(corners: Float64Array, at: number, span: number, box: Float64Array): number {
  return (
    +(corners[at] <= box[3]) &
    +(corners[at + 1] <= box[4]) &
    +(corners[at + 2] <= box[5]) &
    +(corners[at + span] >= box[0]) &
    +(corners[at + span + 1] >= box[1]) &
    +(corners[at + span + 2] >= box[2])
  );
}

/** Writes the box around `count` points that lie in a row from the number `at` on. */
export function boxAround(coordinates: Float64Array, at: number, count: number, box: Float64Array): void {
  for (let k = 0; k < 3; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = at + k; i < at + 3 * count; i += 3) {
      if (coordinates[i] < low) low = coordinates[i];
      if (coordinates[i] > high) high = coordinates[i];
    }
    box[k] = low;
    box[3 + k] = high;
  }
}
