// The numbering of a Delaunay mesh shows the order in which its points came, which depends on the number of threads. In
// standard order each tetrahedron starts from its two lowest vertices, and they are sorted by their vertices.
import { isShared } from '../../../kernel/arrays.js';
import { type Groups, sortByGroup } from '../../parallel/groups.js';
import { NO_SOURCE, type Room, roomFor } from '../../mesh/tet-mesh.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { type Pass, pass, startPass } from '../../parallel/pass.js';
import { cornerOf, otherSlot, tetOf } from '../../mesh/faces.js';
import type { Builder } from './bowyer-watson.js';

/** The arrays have room for this many times the tetrahedra that are expected. */
export const ROOM = 1.5;
/** Groups up to this long are sorted by insertion. */
const SHORT_GROUP = 64;

/** For each turn, the old place of each corner. XOR keeps the orientation, and so does rotating the last three. */
const OLD_CORNER = new Uint8Array(64).map((_, i) => {
  const [k, first, step] = [i & 3, (i >> 2) & 3, i >> 4];
  return k === 0 ? first : first ^ (1 + ((step + k + 1) % 3));
});
const NEW_CORNER = OLD_CORNER.map((_, i) => OLD_CORNER.indexOf(i & 3, i & ~3) & 3);

interface Turning extends Pick<Builder, 'corners' | 'neighbours'> {
  /** By tetrahedron: its lowest corner, then what to XOR that with for the next. 0 for a ghost or a free place. */
  turns: Uint8Array;
  /** By tetrahedron: first its lowest vertex or -1, then its new number. */
  marks: Int32Array;
}

export const findTurns: Pass<Turning, void> = pass('turns', ({ corners: c, turns, marks }, from, to) => {
  for (let t = from; t < to; t++) {
    const low = 4 * t + +(c[4 * t + 1] < c[4 * t]);
    const other = 4 * t + 2 + +(c[4 * t + 3] < c[4 * t + 2]);
    const slot = c[low] < c[other] ? low : other;
    const step = c[otherSlot(slot, 2)] < c[otherSlot(slot, 1)] ? 2 : 1;
    marks[t] = Math.max(c[slot], -1);
    if (c[slot] >= 0) turns[t] = cornerOf(slot) | ((c[otherSlot(slot, 3)] < c[otherSlot(slot, step)] ? 3 : step) << 2);
  }
});

/** Sorts the few tetrahedra of each lowest vertex by their second and third, and marks each with its place. */
export const sortGroups: Pass<Turning & Groups, void> = pass(
  'groups',
  ({ corners: c, turns, marks, members, starts }, from, to) => {
    const keyOf = (t: number): number =>
      c[4 * t + OLD_CORNER[4 * turns[t] + 1]] * starts.length + c[4 * t + OLD_CORNER[4 * turns[t] + 2]];
    const keys = new Float64Array(SHORT_GROUP);
    for (let vertex = from; vertex < to; vertex++) {
      const start = starts[vertex];
      const length = starts[vertex + 1] - start;
      if (length > SHORT_GROUP) members.subarray(start, start + length).sort((a, b) => keyOf(a) - keyOf(b));
      else
        for (let i = 0; i < length; i++) {
          const t = members[start + i];
          const key = keyOf(t);
          let at = i;
          for (; at > 0 && keys[at - 1] > key; at--) {
            keys[at] = keys[at - 1];
            members[start + at] = members[start + at - 1];
          }
          keys[at] = key;
          members[start + at] = t;
        }
      for (let i = start; i < start + length; i++) marks[members[i]] = i;
    }
  },
);

export const copyTurned: Pass<Turning & { members: Int32Array; names: Int32Array; room: Room }, void> = pass(
  'copy',
  ({ corners, neighbours, turns, marks, members, names, room }, from, to) => {
    room.sources.fill(NO_SOURCE, 4 * from, 4 * to);
    const { corners: newCorners, neighbours: newNeighbours } = room;
    for (let i = from; i < to; i++)
      for (let k = 0, t = members[i]; k < 4; k++) {
        const slot = 4 * t + OLD_CORNER[4 * turns[t] + k];
        const mate = neighbours[slot];
        const turn = turns[tetOf(mate)];
        newCorners[4 * i + k] = names[corners[slot]];
        newNeighbours[4 * i + k] = turn === 0 ? -1 : 4 * marks[tetOf(mate)] + NEW_CORNER[4 * turn + cornerOf(mate)];
      }
  },
);

/** The `count` real tetrahedra of a builder in standard order, after which each vertex gets its entry in `names`. */
export function* inStandardOrder(
  builder: Builder,
  names: Int32Array,
  pool: WorkerPool,
): Generator<unknown, { room: Room; count: number }> {
  const { corners, neighbours, count } = builder;
  // A builder that has outgrown its arrays no longer has them in shared memory.
  const marks =
    isShared(builder.marks) || pool.size === 1 ? builder.marks.subarray(0, count) : pool.allocate(Int32Array, count);
  const turning = { corners, neighbours, marks, turns: pool.allocate(Uint8Array, count) };
  yield* startPass(pool, findTurns, turning, count);
  const groups = sortByGroup(marks, names.length, pool);
  yield* startPass(pool, sortGroups, { ...turning, ...groups }, names.length);
  const { members } = groups;
  const room = roomFor(ROOM * members.length, pool.size > 1);
  yield* startPass(pool, copyTurned, { ...turning, members, names, room }, members.length);
  return { room, count: members.length };
}
