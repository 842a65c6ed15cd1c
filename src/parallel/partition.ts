// Shares items out among boxes of about equal load. The result depends on the items alone.
import { sortedIndices } from '../../kernel/arrays.js';
import { boundingBox } from '../../kernel/vectors.js';
import { sortByGroup } from './groups.js';
import type { WorkerPool } from './worker-pool.js';

/** The cuts are placed by a sample of about this many items. */
const SAMPLE = 8000;

/** Items in blocks. Within a block they keep their order. */
export interface Partition {
  /** Block i has the members from `starts[i]` up to `starts[i + 1]`. None is empty. */
  members: Int32Array;
  starts: number[];
  /** By item: its place among the members. */
  places: Int32Array;
}

/**
 * Halves the elements of a mesh across the longest extent, until about `blockSize` are together. An element has `size` corners and
 * goes where its first one lies.
 */
export function partition(
  positions: Float64Array,
  corners: Int32Array,
  size: number,
  blockSize: number,
  pool: WorkerPool,
): Partition {
  const count = corners.length / size;
  const levels = Math.max(0, Math.round(Math.log2(count / blockSize)));
  const sample = new Int32Array(Math.min(count, SAMPLE));
  for (let i = 0; i < sample.length; i++) sample[i] = corners[size * Math.floor((i * count) / sample.length)];
  const cuts = placeCuts(positions, sample, levels);
  const leaves = 2 ** levels;
  const owners = leavesOf(positions, cuts, leaves);
  const blocks = pool.allocate(Int32Array, count);
  for (let i = 0; i < count; i++) blocks[i] = owners[corners[size * i]];
  const { members, starts } = sortByGroup(blocks, leaves, pool);
  return { members, starts: [...new Set(starts)], places: invert(members, blocks) };
}

function invert(members: Int32Array, places: Int32Array): Int32Array {
  for (let i = 0; i < members.length; i++) places[members[i]] = i;
  return places;
}

function leavesOf(positions: Float64Array, cuts: Float64Array, leaves: number): Int32Array {
  const owners = new Int32Array(positions.length / 3);
  for (let vertex = 0; vertex < owners.length; vertex++) {
    let node = 1;
    while (node < leaves) node = 2 * node + +(positions[3 * vertex + cuts[2 * node]] > cuts[2 * node + 1]);
    owners[vertex] = node - leaves;
  }
  return owners;
}

/** For each inner node of a complete binary tree, from 1 on: an axis and the place of the cut along it. */
function placeCuts(positions: Float64Array, sample: Int32Array, levels: number): Float64Array {
  const cuts = new Float64Array(2 ** (levels + 1));
  const cut = (node: number, points: Int32Array): void => {
    if (node >= 2 ** levels || points.length === 0) return;
    const box = boundingBox(positions, points);
    const extents = [0, 1, 2].map((k) => box[3 + k] - box[k]);
    const axis = extents.indexOf(Math.max(...extents));
    const keys = new Float32Array(points.length).map((_, i) => positions[3 * points[i] + axis] - box[axis]);
    const sorted = sortedIndices(keys, keys.length).map((i) => points[i]);
    const half = sorted.length >> 1;
    cuts.set([axis, positions[3 * sorted[half] + axis]], 2 * node);
    cut(2 * node, sorted.subarray(0, half));
    cut(2 * node + 1, sorted.subarray(half));
  };
  cut(1, sample);
  return cuts;
}
