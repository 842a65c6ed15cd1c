// The two jobs of a level. Many refine a portion each, with the seams between them held still; one then mends the few
// places along those seams where this has left poor elements, or vertices off the input.
import { joined } from '../../../kernel/arrays.js';
import { select } from '../../../kernel/select.js';
import { PointTable } from '../../mesh/point-table.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { targetCost } from '../../stages/improve/goals.js';
import { type Contents, type Portion, type Replaced, chunkName, gather, inChunks } from './chunks.js';
import { type Fragment, FragmentBuilder, cornersOf, tetsWhere, touches } from './fragment.js';
import { SOUND, improveFragment, surfaceVertices } from './improve-fragment.js';
import type { Records, Shelf } from './shelf.js';
import { subdivide } from './subdivide.js';
import { sampleLoad, termsOf } from './terms.js';

interface Round {
  level: number;
  /** One tetrahedron in so many is sampled. */
  stride: number;
}

/** The record `seamWork`: the positions of the vertices at which a seam needs work. */
interface SeamWork {
  /** The corners of poor elements. They and their neighbours are to be free to move. */
  poor: Float64Array;
  /** Those on the surface, which have yet to be moved onto the input. */
  unmoved: Float64Array;
}

export async function refinePortion(job: Round & { portion: Portion }, shelf: Shelf): Promise<Records> {
  const terms = await termsOf(shelf, job.level);
  const divided = subdivide(gather(shelf, job.portion), terms.constraints);
  const { fragment, costs, pinned } = improveFragment(divided, terms, false);
  const { positions, regions, inSolid } = fragment;

  const onSeam = inSolid.map((is, vertex) => +(is && pinned[vertex] > 0));
  const limit = Math.min(SOUND, targetCost(terms.settings));
  const isPoor = (tet: number): boolean =>
    costs[tet] > limit && regions[tet] > OUTSIDE && touches(fragment, tet, onSeam);
  const poor = cornersOf(fragment, tetsWhere(fragment, isPoor));
  const placesOf = (marks: Uint8Array): Float64Array =>
    select(
      positions,
      3,
      new Int32Array(marks.length).map((_, i) => i).filter((vertex) => marks[vertex]),
    );
  const unmoved = surfaceVertices(fragment).map((is, vertex) => is & onSeam[vertex]);
  const seamWork: SeamWork = { poor: placesOf(poor), unmoved: placesOf(unmoved) };
  // The job beyond a seam may have a poor element at any of its vertices.
  const near = withNeighbours(
    fragment,
    onSeam.map((is, vertex) => is | poor[vertex]),
  );
  const samples = sampleLoad(fragment, job.stride, terms);
  return { ...inChunks(fragment, samples, (tet) => touches(fragment, tet, near)), seamWork };
}

export async function mendSeams(job: Round & { files: string[] }, shelf: Shelf): Promise<Records> {
  const terms = await termsOf(shelf, job.level);
  const [poor, free] = [new PointTable(), new PointTable()];
  const addAll = (table: PointTable, positions: Float64Array): void => {
    for (let vertex = 0; vertex < positions.length / 3; vertex++) table.add(positions, vertex);
  };
  const names = job.files.flatMap((file) => {
    const seamWork = shelf.read<SeamWork>(file, 'seamWork');
    addAll(poor, seamWork.poor);
    addAll(free, seamWork.unmoved);
    const { chunks } = shelf.read<Contents>(file, 'contents');
    return chunks.flatMap(({ isNearSeam }, index) => (isNearSeam ? [{ file, index }] : []));
  });
  const among = (table: PointTable, { positions, inSolid }: Fragment): Uint8Array =>
    inSolid.map((_, vertex) => +(table.find(positions, vertex) >= 0));

  for (const { file, index } of poor.count > 0 ? names : []) {
    const chunk = shelf.read<Fragment>(file, index);
    withNeighbours(chunk, among(poor, chunk)).forEach((is, vertex) => is && free.add(chunk.positions, vertex));
  }
  const builder = new FragmentBuilder();
  const replaced: Replaced = new Map();
  for (const { file, index } of names) {
    const chunk = shelf.read<Fragment>(file, index);
    const isFree = among(free, chunk);
    const tets = tetsWhere(chunk, (tet) => touches(chunk, tet, isFree));
    builder.add(chunk, tets);
    replaced.set(chunkName(file, index), tets);
  }
  const taken = builder.finish();
  // The other files' samples still count the tetrahedra that are replaced here.
  const withdrawn = sampleLoad(taken, job.stride, terms).map((x, i) => (i % 4 === 3 ? -x : x));
  const { fragment } = improveFragment(taken, terms, true);
  return {
    ...inChunks(fragment, joined(Float64Array, [withdrawn, sampleLoad(fragment, job.stride, terms)])),
    replaced,
  };
}

function withNeighbours(fragment: Fragment, isMarked: Uint8Array): Uint8Array {
  return cornersOf(
    fragment,
    tetsWhere(fragment, (tet) => touches(fragment, tet, isMarked)),
  );
}
