// How jobs hand tetrahedra on. Each leaves its own in chunks, and a later job reads the chunks that reach into its cell.
import { joined } from '../../../kernel/arrays.js';
import { centreOf } from '../../mesh/geometry.js';
import { DEAD } from '../../mesh/tet-mesh.js';
import { sortByGroup } from '../../parallel/groups.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { type Cell, Division, contains, sampleItems } from './cells.js';
import { type Fragment, FragmentBuilder, tetsWhere } from './fragment.js';
import type { Records, Shelf } from './shelf.js';

/** About how many tetrahedra lie in the space of one chunk: fewer repeat more vertices, and more are read in vain. */
const CHUNK_SIZE = 20_000;
const CHUNK_STRIDE = 200;

/** The record `contents` of a file of chunks. The chunks themselves are the records 0, 1 and so on. */
export interface Contents {
  /** The box is around the centres of a chunk's tetrahedra. Only chunks near a seam are read to mend it. */
  chunks: { box: Float64Array; isNearSeam: boolean }[];
  /** They weigh the tetrahedra by what they will load the next jobs with. */
  samples: Float64Array;
}

/** The tetrahedra that mending took out of other files and replaced, by `chunkName`. It is the record `replaced`. */
export type Replaced = Map<string, Int32Array>;

export function chunkName(file: string, chunk: number): string {
  return `${file} ${chunk}`;
}

/** The share of the mesh that one job gets: the tetrahedra whose centres lie in its cell. */
export interface Portion {
  cell: Cell;
  chunks: [file: string, chunk: number][];
  /** The file of the job that mended the seams between those files. */
  mended?: string;
}

export function inChunks(fragment: Fragment, samples: Float64Array, isNearSeam?: (tet: number) => boolean): Records {
  const { regions } = fragment;
  const centre = new Float64Array(3);
  const places = sampleItems(regions.length, CHUNK_STRIDE, (tet, sample) => {
    centreOf(fragment, tet, sample);
    sample[3] = +(regions[tet] !== DEAD);
  });
  const division = new Division(places, Math.ceil(regions.length / CHUNK_SIZE) || 1);
  const boxes = new Float64Array(12 * division.count).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity));
  const groups = new Int32Array(regions.length).fill(-1);
  for (let tet = 0; tet < regions.length; tet++) {
    if (regions[tet] === DEAD) continue;
    centreOf(fragment, tet, centre);
    const group = (groups[tet] = 2 * division.indexOf(centre, 0) + (isNearSeam?.(tet) ? 1 : 0));
    for (let k = 0, at = 6 * group; k < 3; k++, at++) {
      if (centre[k] < boxes[at]) boxes[at] = centre[k];
      if (centre[k] > boxes[at + 3]) boxes[at + 3] = centre[k];
    }
  }
  const { members, starts } = sortByGroup(groups, 2 * division.count, new WorkerPool(1));
  const contents: Contents = { chunks: [], samples };
  const records: Records = { contents };
  for (let group = 0; group < 2 * division.count; group++) {
    const tets = members.subarray(starts[group], starts[group + 1]);
    if (tets.length === 0) continue;
    records[contents.chunks.length] = new FragmentBuilder(tets.length).add(fragment, tets).finish();
    contents.chunks.push({ box: boxes.slice(6 * group, 6 * group + 6), isNearSeam: group % 2 === 1 });
  }
  return records;
}

/** The chunks that one round of jobs has left, for the coordinator to share out among the next. */
export class ChunkIndex {
  readonly samples: Float64Array;
  private readonly files: { file: string; chunks: Contents['chunks'] }[];

  constructor(
    shelf: Shelf,
    files: string[],
    private readonly mended?: string,
  ) {
    const all = [...files, ...(mended ? [mended] : [])].map((file) => ({
      file,
      ...shelf.read<Contents>(file, 'contents'),
    }));
    this.files = all.map(({ file, chunks }) => ({ file, chunks }));
    this.samples = joined(
      Float64Array,
      all.map(({ samples }) => samples),
    );
  }

  shareOut(count: number): Portion[] {
    const division = new Division(this.samples, count);
    const { mended } = this;
    const portions = Array.from({ length: count }, (_, i): Portion => ({ cell: division.cell(i), chunks: [], mended }));
    for (const { file, chunks } of this.files)
      chunks.forEach(({ box }, chunk) => division.meeting(box).forEach((i) => portions[i].chunks.push([file, chunk])));
    return portions;
  }
}

/** The tetrahedra of a portion, or only those from some region up. */
export function gather(shelf: Shelf, { cell, chunks, mended }: Portion, leastRegion: number = 0): Fragment {
  const replaced = mended === undefined ? undefined : shelf.read<Replaced>(mended, 'replaced');
  const builder = new FragmentBuilder();
  const centre = new Float64Array(3);
  for (const [file, index] of chunks) {
    const chunk = shelf.read<Fragment>(file, index);
    for (const tet of replaced?.get(chunkName(file, index)) ?? []) chunk.regions[tet] = DEAD;
    const isOwn = (tet: number): boolean => {
      centreOf(chunk, tet, centre);
      return chunk.regions[tet] >= leastRegion && contains(cell, centre);
    };
    builder.add(chunk, tetsWhere(chunk, isOwn));
  }
  return builder.finish();
}
