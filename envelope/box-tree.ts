import { allocate, isShared } from '../kernel/arrays.js';

/**
 * A binary tree of boxes over some items, in flat arrays. Node 0 is the root, and a parent comes before its children.
 * An inner node has the children `links[2n]` and `links[2n] + 1`, and `links[2n + 1]` is 0. A leaf holds the
 * `links[2n + 1]` items of `order` from `links[2n]` on.
 */
export interface BoxTree {
  /** The lowest x, y, z and the highest of each node. */
  boxes: Float64Array;
  links: Int32Array;
  order: Int32Array;
}

/** No tree is deeper than this, so a traversal's stack can have a fixed size. */
export const MAX_DEPTH = 96;
/** Below this depth boxes are halved in space, which gives tighter nodes; then by count, which bounds the depth. */
const SPATIAL_DEPTH = 56;

/** Builds the tree over items that each have `corners` points in a row in `coordinates`. There must be at least one. */
export function buildBoxTree(coordinates: Float64Array, corners: number, leafSize: number): BoxTree {
  const count = coordinates.length / (3 * corners);
  const order = new Int32Array(count);
  const centres = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    order[i] = i;
    for (let j = 0; j < 3 * corners; j++) centres[3 * i + (j % 3)] += coordinates[3 * corners * i + j];
  }
  const links = new Int32Array(4 * count);
  let nodes = 1;
  const pending = [0, 0, count, 0];
  while (pending.length > 0) {
    const depth = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    const node = pending.pop()!;
    if (end - start <= leafSize) {
      links[2 * node] = start;
      links[2 * node + 1] = end - start;
      continue;
    }
    let middle = depth < SPATIAL_DEPTH ? partition(centres, order, start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    links[2 * node] = nodes;
    pending.push(nodes + 1, middle, end, depth + 1, nodes, start, middle, depth + 1);
    nodes += 2;
  }
  const tree = {
    boxes: allocate(Float64Array, 6 * nodes, isShared(coordinates)),
    links: links.slice(0, 2 * nodes),
    order,
  };
  fitBoxes(tree, coordinates, corners);
  return tree;
}

/** Splits a range at the middle of its centres' longest extent, and returns where the upper part starts. */
function partition(centres: Float64Array, order: Int32Array, start: number, end: number): number {
  let axis = 0;
  let widest = -1;
  let cut = 0;
  for (let k = 0; k < 3; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = start; i < end; i++) {
      const value = centres[3 * i + k];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low > widest) {
      widest = high - low;
      axis = k;
      cut = (low + high) / 2;
    }
  }
  let middle = start;
  for (let i = start; i < end; i++) {
    if (centres[3 * i + axis] >= cut) continue;
    const item = order[i];
    order[i] = order[middle];
    order[middle] = item;
    for (let k = 0; k < 3; k++) {
      const value = centres[3 * i + k];
      centres[3 * i + k] = centres[3 * middle + k];
      centres[3 * middle + k] = value;
    }
    middle++;
  }
  return middle;
}

function fitBoxes({ boxes, links, order }: BoxTree, coordinates: Float64Array, corners: number): void {
  for (let node = links.length / 2 - 1; node >= 0; node--) {
    const first = links[2 * node];
    const size = links[2 * node + 1];
    for (let k = 0; k < 3; k++) {
      let low = size > 0 ? Infinity : Math.min(boxes[6 * first + k], boxes[6 * first + 6 + k]);
      let high = size > 0 ? -Infinity : Math.max(boxes[6 * first + 3 + k], boxes[6 * first + 9 + k]);
      for (let i = first; i < first + size; i++)
        for (let j = 0; j < corners; j++) {
          const value = coordinates[3 * (corners * order[i] + j) + k];
          if (value < low) low = value;
          if (value > high) high = value;
        }
      boxes[6 * node + k] = low;
      boxes[6 * node + 3 + k] = high;
    }
  }
}

export function squaredDistanceToBox(point: Float64Array, boxes: Float64Array, node: number): number {
  const at = 6 * node;
  const dx = outside(boxes[at] - point[0], point[0] - boxes[at + 3]);
  const dy = outside(boxes[at + 1] - point[1], point[1] - boxes[at + 4]);
  const dz = outside(boxes[at + 2] - point[2], point[2] - boxes[at + 5]);
  return (dx * dx + dy * dy + dz * dz) / 4;
}

/** Twice whichever of two numbers is positive, if one is. It takes no branch. */
function outside(below: number, above: number): number {
  return below + Math.abs(below) + (above + Math.abs(above));
}
