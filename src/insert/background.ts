import { copyPoint } from '../../kernel/vectors.js';
import { spatialOrder } from '../mesh/spatial-order.js';
import { type Room, TetMesh, roomFor } from '../mesh/tet-mesh.js';
import type { Crew } from '../threads/crew.js';
import { type Builder, TETS_A_POINT } from './bowyer-watson.js';
import { insertTogether } from './delaunay-slabs.js';
import { firstTetrahedron, roundsOf, startFrom } from './delaunay.js';

/** The arrays have room for this many times the tetrahedra that are expected. */
const ROOM = 1.5;
/** Groups up to this long are sorted by insertion. */
const SHORT_GROUP = 64;

/** A mesh whose labels mean nothing yet. */
export interface Background {
  mesh: TetMesh;
  /** What its corners and neighbours are the start of. */
  room: Room;
}

/**
 * The Delaunay mesh of distinct points, of which the eight from `firstOfBox` on are the corners of a box around the
 * rest. Its tetrahedra are in spatial order, and the same to the bit on any number of threads.
 */
export function* backgroundMesh(
  positions: Float64Array,
  firstOfBox: number,
  crew: Crew,
): Generator<unknown, Background> {
  // Points that are near in space are near in memory while the work is done.
  const order = spatialOrder(positions);
  const sorted = crew.allocate(Float64Array, positions.length);
  const box: number[] = [];
  const others = new Int32Array(order.length - 8);
  for (let i = 0; i < order.length; i++) {
    copyPoint(positions, order[i], sorted, i);
    if (order[i] >= firstOfBox && order[i] < firstOfBox + 8) box.push(i);
    else others[i - box.length] = i;
  }
  const first = firstTetrahedron(sorted, Int32Array.from(box))!;
  const builder = startFrom(first, sorted, undefined, ROOM * TETS_A_POINT * order.length, crew.size > 1);
  for (const corner of box) if (!first.includes(corner)) builder.insert(corner);
  for (const round of roundsOf(others)) yield* insertTogether(builder, round, crew);
  yield;
  return inStandardOrder(builder, positions, order, crew.size > 1);
}

/** Each tetrahedron starts from its two lowest vertices, and they are sorted by their vertices, before `order` renames those. */
function inStandardOrder(builder: Builder, positions: Float64Array, order: Int32Array, shared: boolean): Background {
  const { corners: c, neighbours, marks: places, count } = builder;
  // By tetrahedron: its lowest corner, then what to XOR that with for the next.
  const turns = new Uint8Array(count);
  const starts = new Int32Array(order.length + 2);
  for (let t = 0; t < count; t++) {
    if (!builder.isReal(t)) continue;
    const low = 4 * t + +(c[4 * t + 1] < c[4 * t]);
    const other = 4 * t + 2 + +(c[4 * t + 3] < c[4 * t + 2]);
    const slot = c[low] < c[other] ? low : other;
    const step = c[slot ^ 2] < c[slot ^ 1] ? 2 : 1;
    turns[t] = (slot & 3) | ((c[slot ^ 3] < c[slot ^ step] ? 3 : step) << 2);
    starts[c[slot] + 2]++;
  }
  for (let vertex = 2; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
  const sorted = new Int32Array(starts[order.length + 1]);
  for (let t = 0; t < count; t++) if (turns[t] > 0) sorted[starts[c[4 * t + (turns[t] & 3)] + 1]++] = t;
  sortGroups(sorted, starts, c, turns);
  for (let i = 0; i < sorted.length; i++) places[sorted[i]] = i;

  const room = roomFor(ROOM * sorted.length, shared);
  const { corners, neighbours: beyond } = room;
  for (let i = 0; i < sorted.length; i++)
    for (let k = 0, t = sorted[i]; k < 4; k++) {
      const from = 4 * t + OLD_CORNER[4 * turns[t] + k];
      const mate = neighbours[from];
      const turn = turns[mate >> 2];
      corners[4 * i + k] = order[c[from]];
      beyond[4 * i + k] = turn === 0 ? -1 : 4 * places[mate >> 2] + NEW_CORNER[4 * turn + (mate & 3)];
    }
  return { mesh: TetMesh.within(room, sorted.length, positions), room };
}

/** For each turn, the old place of each corner. XOR keeps the orientation, and so does rotating the last three. */
const OLD_CORNER = new Uint8Array(64).map((_, i) => {
  const [k, first, step] = [i & 3, (i >> 2) & 3, i >> 4];
  return k === 0 ? first : first ^ (1 + ((step + k + 1) % 3));
});
const NEW_CORNER = OLD_CORNER.map((_, i) => OLD_CORNER.indexOf(i & 3, i & ~3) & 3);

/** Sorts the few tetrahedra of each lowest vertex by their second and third. */
function sortGroups(sorted: Int32Array, starts: Int32Array, c: Int32Array, turns: Uint8Array): void {
  const keyOf = (t: number): number =>
    c[4 * t + OLD_CORNER[4 * turns[t] + 1]] * starts.length + c[4 * t + OLD_CORNER[4 * turns[t] + 2]];
  const keys = new Float64Array(SHORT_GROUP);
  for (let vertex = 0; vertex < starts.length - 2; vertex++) {
    const start = starts[vertex];
    const length = starts[vertex + 1] - start;
    if (length > SHORT_GROUP) sorted.subarray(start, start + length).sort((a, b) => keyOf(a) - keyOf(b));
    else
      for (let i = 0; i < length; i++) {
        const t = sorted[start + i];
        const key = keyOf(t);
        let at = i;
        for (; at > 0 && keys[at - 1] > key; at--) {
          keys[at] = keys[at - 1];
          sorted[start + at] = sorted[start + at - 1];
        }
        keys[at] = key;
        sorted[start + at] = t;
      }
  }
}
