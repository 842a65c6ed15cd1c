// Simplifies a surface. A dense one is first decimated block by block, with the vertices that blocks share pinned.
import type { Creases } from '../../../envelope/creases.js';
import { Envelope } from '../../../envelope/envelope.js';
import { Guard } from '../../../envelope/guard.js';
import type { InputSurface } from '../../../envelope/input-surface.js';
import type { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { IntList, joined } from '../../../kernel/arrays.js';
import { select } from '../../../kernel/select.js';
import { type SizeField, type Sizes, sizesAt } from '../../mesh/size-field.js';
import type { ParallelTask, WorkerPool } from '../../parallel/worker-pool.js';
import { type Partition, partition } from '../../parallel/partition.js';
import type { Clearance } from './clearance.js';
import { Remesher } from './remesh.js';
import { SurfaceEditor } from './surface-editor.js';
import { type Simplified, TriangleMesh } from './triangle-mesh.js';
import type { Walls } from '../../mesh/walls.js';

/** About how many triangles a block has. A surface with fewer than `DENSE` is done before a thread has warmed up. */
const BLOCK_SIZE = 60_000;
export const DENSE = 150_000;
/** Coverage samples hold the simplified surface within this share, a little less than they will hold the mesh. */
const COVERAGE_SHARE = 0.64;

/** What binds a surface while it is simplified, as data. */
export interface Bounds {
  inputSurface: InputSurface;
  /** Epsilon for each input triangle. */
  radii: Float32Array;
  /** The envelope for simplifying. */
  narrowed: Float32Array;
  clearance: Clearance;
  coverage: CoverageSamples;
  creases: Creases;
  patchIds: Int32Array;
}

/** The input triangles, and SMOOTH, CREASE or CORNER for each vertex. */
interface Dense {
  positions: Float64Array;
  triangles: Int32Array;
  featureTypes: Uint8Array;
}

interface Workshop extends Dense {
  bounds: Bounds;
  blocks: Partition;
  /** By vertex: its target length, and whether it is in more than one block. */
  sizes: Float32Array;
  onSeam: Uint8Array;
}

/** Triangles on the input's vertices, and the input triangle that each stands for. */
interface Decimated {
  triangles: Int32Array;
  sources: Int32Array;
}

/** Decimates a surface, and then remeshes it wherever its sizes ask for well-shaped triangles. */
export function* simplify(
  dense: Dense,
  bounds: Bounds,
  { sizeAt, coarsestShaped = Infinity }: Sizes,
  walls: Walls | undefined,
  pool: WorkerPool,
): Generator<unknown, Simplified> {
  const start = dense.triangles.length / 3 >= DENSE ? yield* decimateInBlocks(dense, bounds, sizeAt, pool) : undefined;
  const mesh = new TriangleMesh(dense.positions, (start ?? dense).triangles, dense.featureTypes, start?.sources);
  const editor = new SurfaceEditor(mesh, guardOf(bounds), bounds.creases, bounds.patchIds);
  const remesher = new Remesher(editor, sizeAt, bounds.radii, bounds.clearance);
  yield* remesher.decimate(start?.onSeam);
  if (coarsestShaped > 0) yield* remesher.shape(coarsestShaped, walls);
  return mesh.compact();
}

/** Remeshes the boundary of a classified mesh, all of which is known to bound something. */
export function* reshape(
  boundary: Simplified,
  bounds: Bounds,
  { sizeAt, coarsestShaped = Infinity }: Sizes,
  walls: Walls | undefined,
): Generator<unknown, Simplified> {
  const { positions, triangles, featureTypes, sources, labels } = boundary;
  const narrowed = bounds.clearance.widenedFor(boundary, bounds.narrowed);
  const mesh = new TriangleMesh(positions, triangles, featureTypes, sources, labels);
  const editor = new SurfaceEditor(mesh, guardOf({ ...bounds, narrowed }), bounds.creases, bounds.patchIds);
  const remesher = new Remesher(editor, sizeAt, bounds.radii, undefined);
  yield* remesher.decimate();
  yield* remesher.shape(coarsestShaped, walls);
  return mesh.compact();
}

function guardOf({ inputSurface, narrowed, coverage, patchIds }: Bounds): Guard {
  return new Guard(new Envelope(inputSurface, narrowed), coverage, COVERAGE_SHARE, patchIds);
}

function* decimateInBlocks(
  dense: Dense,
  bounds: Bounds,
  sizeAt: SizeField,
  pool: WorkerPool,
): Generator<unknown, Decimated & Pick<Workshop, 'onSeam'>> {
  const { positions, triangles, featureTypes } = dense;
  const blocks = partition(positions, triangles, 3, BLOCK_SIZE, pool);
  const onSeam = seamsOf(triangles, featureTypes.length, blocks);
  const workshop = { ...dense, bounds, blocks, onSeam, sizes: sizesAt(sizeAt, positions, featureTypes.length) };
  const decimated = yield* pool.submit(decimateBlock, workshop, blocks.starts.length - 1);
  return {
    triangles: joined(
      Int32Array,
      decimated.map(({ triangles }) => triangles),
    ),
    sources: joined(
      Int32Array,
      decimated.map(({ sources }) => sources),
    ),
    onSeam,
  };
}

function seamsOf(triangles: Int32Array, vertexCount: number, { members, starts }: Partition): Uint8Array {
  const onSeam = new Uint8Array(vertexCount);
  const lastBlock = new Int32Array(vertexCount);
  for (let block = 1; block < starts.length; block++)
    for (let i = 3 * starts[block - 1]; i < 3 * starts[block]; i++) {
      const vertex = triangles[3 * members[(i / 3) | 0] + (i % 3)];
      if (lastBlock[vertex] > 0 && lastBlock[vertex] < block) onSeam[vertex] = 1;
      lastBlock[vertex] = block;
    }
  return onSeam;
}

export const decimateBlock: ParallelTask<Workshop, Decimated> = {
  name: 'decimate',
  open({ positions, triangles, featureTypes, bounds, blocks, sizes, onSeam }) {
    const guard = guardOf(bounds);
    const numbers = new Int32Array(featureTypes.length);
    return function* (block) {
      const members = blocks.members.subarray(blocks.starts[block], blocks.starts[block + 1]);
      const corners = new Int32Array(3 * members.length);
      for (let i = 0; i < corners.length; i++) corners[i] = triangles[3 * members[(i / 3) | 0] + (i % 3)];
      const { vertices, pinned } = renumber(corners, onSeam, numbers);
      const own = new Uint8Array(vertices.length).map((_, i) => featureTypes[vertices[i]]);
      const mesh = new TriangleMesh(select(positions, 3, vertices), corners, own, members);
      const editor = new SurfaceEditor(mesh, guard, bounds.creases, bounds.patchIds, pinned);
      const known = new Float32Array(vertices.length).map((_, i) => sizes[vertices[i]]);
      yield* new Remesher(editor, () => Infinity, bounds.radii, bounds.clearance, known).decimate();
      const left = mesh.live();
      return { triangles: left.triangles.map((vertex) => vertices[vertex]), sources: left.sources };
    };
  },
};

/** Gives `corners` a block's own numbers, those on seams first. `numbers` is room for one a vertex, and left as zeros. */
function renumber(
  corners: Int32Array,
  onSeam: Uint8Array,
  numbers: Int32Array,
): { vertices: Int32Array; pinned: number } {
  const vertices = new IntList();
  const list = (seam: number): number => {
    for (let i = 0; i < corners.length; i++) {
      if (numbers[corners[i]] > 0 || onSeam[corners[i]] !== seam) continue;
      vertices.push(corners[i]);
      numbers[corners[i]] = vertices.length;
    }
    return vertices.length;
  };
  const pinned = list(1);
  list(0);
  for (let i = 0; i < corners.length; i++) corners[i] = numbers[corners[i]] - 1;
  for (let i = 0; i < vertices.length; i++) numbers[vertices.items[i]] = 0;
  return { vertices: vertices.view(), pinned };
}
