import type { WorkerPool } from './worker-pool.js';

/** Items in groups. Group i has the members from `starts[i]` up to `starts[i + 1]`, in rising order. */
export interface Groups {
  members: Int32Array;
  starts: Int32Array;
}

/** Sorts items by the group of each, a number below `count`, into arrays for a pool. Those of group -1 are left out. */
export function sortByGroup(groups: Int32Array, count: number, pool: WorkerPool): Groups {
  const starts = pool.allocate(Int32Array, count + 2);
  countMembers(groups, starts);
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  const members = pool.allocate(Int32Array, starts[count + 1]);
  placeMembers(groups, starts, members);
  return { members, starts: starts.subarray(0, count + 1) };
}

// V8 compiles a function again for each long loop in it that has not run before, so each has one to itself.
function countMembers(groups: Int32Array, starts: Int32Array): void {
  for (let item = 0; item < groups.length; item++) if (groups[item] >= 0) starts[groups[item] + 2]++;
}

function placeMembers(groups: Int32Array, starts: Int32Array, members: Int32Array): void {
  for (let item = 0; item < groups.length; item++) if (groups[item] >= 0) members[starts[groups[item] + 1]++] = item;
}
