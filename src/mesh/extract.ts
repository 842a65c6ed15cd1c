import { IntList } from '../../kernel/arrays.js';
import { select } from '../../kernel/select.js';
import { TetsmithError } from '../base/errors.js';
import { type WorkerPool, alone } from '../parallel/worker-pool.js';
import { type Pass, pass, startPass } from '../parallel/pass.js';
import { sortByGroup } from '../parallel/groups.js';
import { spatialOrder } from './spatial-order.js';
import { NO_SOURCE, OUTSIDE, type TetMesh } from './tet-mesh.js';

/** The solid alone, in plain arrays. */
export interface Extract {
  positions: Float64Array;
  tetrahedra: Uint32Array;
  /** From zero: the store's region less one. */
  regions: Uint32Array;
  /** The outer faces, `outerCount` of them, and then those between regions. */
  boundary: Uint32Array;
  outerCount: number;
  /** The source of each of those faces, or HOLE. */
  sources: Int32Array;
}

interface Tables extends Pick<TetMesh, 'corners' | 'sources' | 'regions'> {
  /** By vertex of the store: its number in the solid. */
  numbers: Int32Array;
}

/** Gives each tetrahedron of the solid the lowest number among its corners, and the others -1. */
export const findLowest: Pass<Tables & { lowest: Int32Array }, void> = pass(
  'lowest',
  ({ corners: c, regions, numbers: n, lowest }, from, to) => {
    for (let t = from; t < to; t++)
      lowest[t] = regions[t] > OUTSIDE ? Math.min(n[c[4 * t]], n[c[4 * t + 1]], n[c[4 * t + 2]], n[c[4 * t + 3]]) : -1;
  },
);

/** Copies tetrahedra out in some order, and returns their slots that are on the surface. */
export const copyOut: Pass<Tables & { order: Int32Array; solid: Pick<Extract, 'tetrahedra' | 'regions'> }, Int32Array> =
  pass('extract', ({ corners, sources, regions, numbers, order, solid }, from, to) => {
    const onSurface = new IntList();
    for (let i = from; i < to; i++) {
      solid.regions[i] = regions[order[i]] - 1;
      for (let k = 0, slot = 4 * order[i]; k < 4; k++, slot++) {
        solid.tetrahedra[4 * i + k] = numbers[corners[slot]];
        if (sources[slot] !== NO_SOURCE) onSurface.push(slot);
      }
    }
    return onSurface.toArray();
  });

/** Takes the solid out of the store, with vertices and elements numbered so that neighbours are near in memory. */
export function extract(mesh: TetMesh): Extract {
  return alone((pool) => extractTogether(mesh, pool));
}

/** The same, by a pool. The elements and their regions may be in shared memory. */
export function* extractTogether(mesh: TetMesh, pool: WorkerPool): Generator<unknown, Extract> {
  const numbers = pool.allocate(Int32Array, mesh.vertexCount);
  const positions = numberVertices(mesh, numbers);
  const tables = { corners: mesh.corners, sources: mesh.sources, regions: mesh.regions, numbers };
  const lowest = pool.allocate(Int32Array, mesh.tetCount);
  yield* startPass(pool, findLowest, { ...tables, lowest }, mesh.tetCount);
  const order = sortByGroup(lowest, positions.length / 3, pool).members;
  const solid = {
    tetrahedra: pool.allocate(Uint32Array, 4 * order.length),
    regions: pool.allocate(Uint32Array, order.length),
  };
  const onSurface = yield* startPass(pool, copyOut, { ...tables, order, solid }, order.length);
  return { positions, ...solid, ...listFaces(mesh, onSurface, numbers) };
}

/** Fills in the `numbers` of the solid's vertices, and returns their positions. */
function numberVertices(mesh: TetMesh, numbers: Int32Array): Float64Array {
  const isUsed = verticesOfSolid(mesh);
  const used = new IntList(isUsed.length);
  for (let vertex = 0; vertex < isUsed.length; vertex++) if (isUsed[vertex]) used.push(vertex);
  if (used.length === 0)
    throw new TetsmithError('no-solid', 'the input encloses nothing but specks far smaller than epsilon');
  for (const vertex of mesh.exact.keys())
    if (isUsed[vertex])
      throw new TetsmithError('internal', 'a vertex could not be rounded without inverting an element');
  const order = spatialOrder(mesh.positions, used.view());
  for (let i = 0; i < order.length; i++) numbers[order[i]] = i;
  return select(mesh.positions, 3, order);
}

function verticesOfSolid({ corners: c, regions, tetCount, vertexCount }: TetMesh): Uint8Array {
  const isUsed = new Uint8Array(vertexCount);
  for (let t = 0; t < tetCount; t++)
    if (regions[t] > OUTSIDE) isUsed[c[4 * t]] = isUsed[c[4 * t + 1]] = isUsed[c[4 * t + 2]] = isUsed[c[4 * t + 3]] = 1;
  return isUsed;
}

function listFaces(
  mesh: TetMesh,
  onSurface: Int32Array[],
  numbers: Int32Array,
): Pick<Extract, 'boundary' | 'outerCount' | 'sources'> {
  const faces = new IntList();
  const inner = new IntList();
  for (const slots of onSurface)
    for (let i = 0; i < slots.length; i++)
      if (mesh.leadsSurfaceFace(slots[i])) (mesh.regionBeyond(slots[i]) === OUTSIDE ? faces : inner).push(slots[i]);
  const outerCount = faces.length;
  for (const slot of inner.view()) faces.push(slot);
  const boundary = new Uint32Array(3 * faces.length);
  for (let i = 0; i < faces.length; i++)
    for (let k = 0; k < 3; k++) boundary[3 * i + k] = numbers[mesh.faceVertex(faces.items[i], k)];
  return { boundary, outerCount, sources: faces.view().map((slot) => mesh.sources[slot]) };
}
