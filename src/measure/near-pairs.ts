import type { TriangleTree } from '../../envelope/triangle-tree.js';
import { boxAround } from '../../envelope/box-query.js';

/** The group of a triangle that is to be paired with all others. */
export const NO_GROUP = -1;

/**
 * Visits once, with the lower number first, each pair of triangles whose boxes come within `margin` of each other.
 * Where there are `groups`, pairs within one group are left out, and cost nothing.
 */
export function forNearPairs(
  { coordinates, nodes, count }: TriangleTree,
  margin: number,
  groups: Int32Array | undefined,
  visit: (first: number, second: number) => void,
): void {
  if (count === 0) return;
  const { links, order } = nodes;
  // Boxes and groups are in the tree's order, so that those of a leaf lie together.
  const boxes = new Float64Array(6 * count);
  const box = new Float64Array(6);
  const ordered = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    boxAround(coordinates, 9 * order[i], 3, box);
    for (let k = 0; k < 6; k++) boxes[6 * i + k] = box[k];
    ordered[i] = groups ? groups[order[i]] : NO_GROUP;
  }
  const common = commonGroups(links, ordered);

  const searchLeaves = (one: number, other: number): void => {
    const end = links[2 * other] + links[2 * other + 1];
    for (let i = links[2 * one]; i < links[2 * one] + links[2 * one + 1]; i++)
      for (let j = one === other ? i + 1 : links[2 * other]; j < end; j++)
        if (!areTogether(ordered, i, j) && overlap(boxes, 6 * i, 6 * j, margin))
          visit(Math.min(order[i], order[j]), Math.max(order[i], order[j]));
  };
  const descend = (one: number, other: number): void => {
    if (areTogether(common, one, other) || !overlap(nodes.boxes, 6 * one, 6 * other, margin)) return;
    if (links[2 * one + 1] === 0) {
      descend(other, links[2 * one]);
      descend(other, links[2 * one] + 1);
    } else if (links[2 * other + 1] === 0) {
      descend(one, links[2 * other]);
      descend(one, links[2 * other] + 1);
    } else searchLeaves(one, other);
  };
  for (let node = 0; 2 * node < links.length; node++)
    if (links[2 * node + 1] > 0) searchLeaves(node, node);
    else descend(links[2 * node], links[2 * node] + 1);
}

/** For each node, the group that all its triangles are in, if there is one. */
function commonGroups(links: Int32Array, ordered: Int32Array): Int32Array {
  const common = new Int32Array(links.length / 2);
  for (let node = common.length - 1; node >= 0; node--) {
    const first = links[2 * node];
    const members = links[2 * node + 1] > 0 ? ordered : common;
    common[node] = members[first];
    for (let i = first + 1; i < first + (links[2 * node + 1] || 2); i++)
      if (members[i] !== members[first]) common[node] = NO_GROUP;
  }
  return common;
}

function areTogether(groups: Int32Array, a: number, b: number): boolean {
  return groups[a] === groups[b] && groups[a] !== NO_GROUP;
}

function overlap(boxes: Float64Array, a: number, b: number, margin: number): boolean {
  for (let k = 0; k < 3; k++)
    if (boxes[a + k] > boxes[b + 3 + k] + margin || boxes[a + 3 + k] + margin < boxes[b + k]) return false;
  return true;
}
