// Threads insert points into one triangulation in shared memory, each within a slab of its own. With ties broken by the
// points' numbers there is only one Delaunay tetrahedralisation, so the order of insertion shows only in the numbering.
import { IntList, isShared } from '../../../kernel/arrays.js';
import { boundingBox } from '../../../kernel/vectors.js';
import { type ParallelTask, type WorkerPool, atOnce } from '../../parallel/worker-pool.js';
import { Builder, REMOVED, TETS_A_POINT, type Triangulation } from './bowyer-watson.js';

/** With fewer points in a slab, too many lie near its sides, where they have to wait. */
const LEAST_IN_SLAB = 4000;
/** A slab is at least about this many points thick. */
const THICKNESS = 12;
const SAMPLE = 2000;

interface Slabs {
  triangulation: Triangulation;
  points: Int32Array;
  owners: Uint8Array;
  /** For each slab: one of its own tetrahedra or -1, and where its room for new ones starts. The last one's end follows. */
  seeds: number[];
  starts: number[];
}

export const insertSlab: ParallelTask<Slabs, { waiting: Int32Array; free: Int32Array }> = {
  name: 'delaunay',
  open: ({ triangulation, points, owners, seeds, starts }) =>
    atOnce((owner) => {
      const end = starts[owner + 1];
      const builder = new Builder(triangulation, starts[owner], seeds[owner], { owners, owner, end });
      const waiting = new IntList();
      for (let i = 0; i < points.length; i++)
        if (owners[points[i]] === owner && (seeds[owner] < 0 || !builder.insert(points[i]))) waiting.push(points[i]);
      for (let t = end - 1; t >= builder.count; t--) {
        triangulation.corners[4 * t] = REMOVED;
        builder.free.push(t);
      }
      return { waiting: waiting.toArray(), free: builder.free.toArray() };
    }),
};

/** Inserts distinct points that lie within the hull, on as many threads as pays. */
export function* insertTogether(builder: Builder, points: Int32Array, pool: WorkerPool): Generator<unknown> {
  const { positions, weights } = builder;
  const box = boundingBox(positions, points);
  const axes = [0, 1, 2].sort((i, j) => box[3 + j] - box[j] - (box[3 + i] - box[i]));
  const most = Math.min(pool.size, Math.cbrt(points.length) / THICKNESS);
  // What waits along the sides of the slabs gets a second turn, in slabs that run across them.
  for (const axis of axes.slice(0, 2)) {
    const { corners, neighbours, marks } = builder;
    const count = Math.floor(Math.min(most, points.length / LEAST_IN_SLAB));
    if (count < 2 || !isShared(corners) || builder.count + TETS_A_POINT * points.length > marks.length) break;
    const owners = ownersAlong(positions, points, axis, count, pool);
    const starts = new Array<number>(count + 1).fill(builder.count);
    for (let i = 0; i < points.length; i++) starts[owners[points[i]] + 1] += TETS_A_POINT;
    for (let slab = 1; slab <= count; slab++) starts[slab] += starts[slab - 1] - builder.count;
    const seeds = seedsOf(builder, owners, count);
    const triangulation = { positions, weights, corners, neighbours, marks };
    const results = yield* pool.submit(insertSlab, { triangulation, points, owners, seeds, starts }, count);
    builder.count = starts[count];
    for (const { free } of results) for (let i = 0; i < free.length; i++) builder.free.push(free[i]);
    for (builder.last = 0; !builder.isReal(builder.last);) builder.last++;
    const waiting = new IntList();
    for (const result of results) for (const point of result.waiting) waiting.push(point);
    points = waiting.view().sort();
  }
  for (let i = 0; i < points.length; i++) builder.insert(points[i]);
}

/** The slab of every vertex, such that each slab has about as many of the points. */
function ownersAlong(
  positions: Float64Array,
  points: Int32Array,
  axis: number,
  count: number,
  pool: WorkerPool,
): Uint8Array {
  const sample = new Float64Array(SAMPLE)
    .map((_, i) => positions[3 * points[Math.floor((i * points.length) / SAMPLE)] + axis])
    .sort();
  const owners = pool.allocate(Uint8Array, positions.length / 3);
  for (let slab = 1; slab < count; slab++) {
    const side = sample[Math.floor((slab * SAMPLE) / count)];
    for (let vertex = 0; vertex < owners.length; vertex++) if (positions[3 * vertex + axis] > side) owners[vertex]++;
  }
  return owners;
}

function seedsOf(builder: Builder, owners: Uint8Array, count: number): number[] {
  const { corners: c } = builder;
  const seeds = new Array<number>(count).fill(-1);
  for (let t = 0, missing = count; t < builder.count && missing > 0; t++) {
    if (!builder.isReal(t)) continue;
    const owner = owners[c[4 * t]];
    if (seeds[owner] >= 0 || [1, 2, 3].some((k) => owners[c[4 * t + k]] !== owner)) continue;
    seeds[owner] = t;
    missing--;
  }
  return seeds;
}
