// Cuts a mesh into blocks that can be improved apart, and puts them together again. The cuts depend on the mesh alone.
import { IntList, sortedIndices } from '../../kernel/arrays.js';
import type { ExactPoint } from '../../kernel/homogeneous.js';
import { IndexTable } from '../../kernel/index-table.js';
import { boundingBox, copyPoint } from '../../kernel/vectors.js';
import { centreOf } from '../mesh/geometry.js';
import { DEAD, TetMesh } from '../mesh/tet-mesh.js';

/** The cuts are placed by a sample of about this many tetrahedra. */
const SAMPLE = 20_000;

/** Part of a mesh, in arrays of its own. */
export interface Block {
  positions: Float64Array;
  ranks: Uint8Array;
  /** For each vertex, its number in the whole mesh if it lies on the block's hull, else -1. */
  outerNumbers: Int32Array;
  exact: Map<number, ExactPoint>;
  corners: Int32Array;
  neighbours: Int32Array;
  sources: Int32Array;
  regions: Int32Array;
}

/** Halves a mesh that has no dead tetrahedra `levels` times, each time across the longest extent. */
export function splitIntoBlocks(mesh: TetMesh, levels: number): Block[] {
  const cuts = placeCuts(mesh, levels);
  const members = Array.from({ length: 2 ** levels }, () => new IntList((1.2 * mesh.tetCount) >> levels));
  const owners = new Int32Array(mesh.tetCount);
  const centre = new Float64Array(3);
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    centreOf(mesh, tet, centre);
    let node = 1;
    while (node < members.length) node = 2 * node + +(centre[cuts[2 * node]] > cuts[2 * node + 1]);
    members[(owners[tet] = node - members.length)].push(tet);
  }
  const scratch = new Scratch(mesh);
  return members.flatMap((tets, i) =>
    tets.length > 0 ? [takeBlock(mesh, tets.view(), (tet) => owners[tet] === i, scratch)] : [],
  );
}

/** For each inner node of a complete binary tree, from 1 on: an axis and the place of the cut along it. */
function placeCuts(mesh: TetMesh, levels: number): Float64Array {
  const step = Math.ceil(mesh.tetCount / SAMPLE);
  const centres = new Float64Array(3 * Math.floor(mesh.tetCount / step));
  for (let i = 0; i < centres.length / 3; i++) centreOf(mesh, i * step, centres.subarray(3 * i));
  const cuts = new Float64Array(2 ** (levels + 1));
  const cut = (node: number, points: Int32Array): void => {
    if (node >= 2 ** levels || points.length === 0) return;
    const box = boundingBox(centres, points);
    const extents = [0, 1, 2].map((k) => box[3 + k] - box[k]);
    const axis = extents.indexOf(Math.max(...extents));
    const keys = Float32Array.from(points, (i) => centres[3 * i + axis] - box[axis]);
    const sorted = sortedIndices(keys, keys.length).map((i) => points[i]);
    const half = sorted.length >> 1;
    cuts.set([axis, centres[3 * sorted[half] + axis]], 2 * node);
    cut(2 * node, sorted.subarray(0, half));
    cut(2 * node + 1, sorted.subarray(half));
  };
  cut(
    1,
    new Int32Array(centres.length / 3).map((_, i) => i),
  );
  return cuts;
}

/** New numbers for a mesh's tetrahedra and vertices. */
class Scratch {
  readonly tets: Int32Array;
  readonly vertices: Int32Array;

  constructor(mesh: TetMesh) {
    this.tets = new Int32Array(mesh.tetCount);
    this.vertices = new Int32Array(mesh.vertexCount).fill(-1);
  }
}

/** Vertices keep their order, since the optimiser takes the newest for the likeliest to go. */
function takeBlock(mesh: TetMesh, tets: Int32Array, owns: (tet: number) => boolean, scratch: Scratch): Block {
  const used = new IntList(tets.length >> 2);
  for (let i = 0; i < tets.length; i++) {
    scratch.tets[tets[i]] = i;
    for (let slot = 4 * tets[i], end = slot + 4; slot < end; slot++) {
      if (scratch.vertices[mesh.corners[slot]] < 0) used.push(mesh.corners[slot]);
      scratch.vertices[mesh.corners[slot]] = 0;
    }
  }
  const vertices = used.view().sort();
  const block = emptyBlock(vertices.length, tets.length);
  for (let i = 0; i < vertices.length; i++) {
    scratch.vertices[vertices[i]] = i;
    copyPoint(mesh.positions, vertices[i], block.positions, i);
    block.ranks[i] = mesh.ranks[vertices[i]];
  }
  for (const [vertex, point] of mesh.exact)
    if (scratch.vertices[vertex] >= 0) block.exact.set(scratch.vertices[vertex], point);
  const { corners, neighbours, sources, regions, outerNumbers } = block;
  for (let to = 0; to < corners.length; to++) {
    const from = 4 * tets[to >> 2] + (to & 3);
    const beyond = mesh.neighbours[from];
    corners[to] = scratch.vertices[mesh.corners[from]];
    sources[to] = mesh.sources[from];
    regions[to >> 2] = mesh.regions[from >> 2];
    neighbours[to] = beyond >= 0 && owns(beyond >> 2) ? 4 * scratch.tets[beyond >> 2] + (beyond & 3) : -1;
    if (neighbours[to] < 0)
      for (let k = 1; k < 4; k++) outerNumbers[scratch.vertices[mesh.corners[from ^ k]]] = mesh.corners[from ^ k];
  }
  for (let i = 0; i < vertices.length; i++) scratch.vertices[vertices[i]] = -1;
  return block;
}

function emptyBlock(vertices: number, tets: number): Block {
  return {
    positions: new Float64Array(3 * vertices),
    ranks: new Uint8Array(vertices),
    outerNumbers: new Int32Array(vertices).fill(-1),
    exact: new Map(),
    corners: new Int32Array(4 * tets),
    neighbours: new Int32Array(4 * tets),
    sources: new Int32Array(4 * tets),
    regions: new Int32Array(tets),
  };
}

/** A store that works on a block's own arrays. */
export function meshOf({
  positions,
  corners,
  neighbours,
  sources,
  regions,
  ranks,
  exact,
}: Omit<Block, 'outerNumbers'>): TetMesh {
  const mesh = Object.assign(new TetMesh(positions, corners, neighbours), { sources, regions, ranks });
  for (const [vertex, point] of exact) mesh.exact.set(vertex, point);
  return mesh;
}

/** What has become of a block, without the room that its store has come to hold. */
export function compacted(mesh: TetMesh, before: Block): Block {
  const live = new IntList(mesh.tetCount);
  for (let tet = 0; tet < mesh.tetCount; tet++) if (mesh.regions[tet] !== DEAD) live.push(tet);
  const block = takeBlock(mesh, live.view(), () => true, new Scratch(mesh));
  block.outerNumbers = block.outerNumbers.map((vertex) => (vertex < 0 ? -1 : before.outerNumbers[vertex]));
  return block;
}

/** One mesh from its blocks, and which of its vertices lie on the seams between them. */
export function joinBlocks(blocks: Block[]): { mesh: TetMesh; seams: Uint8Array } {
  const total = (size: (block: Block) => number): number => blocks.reduce((sum, block) => sum + size(block), 0);
  const whole = emptyBlock(
    total(({ ranks }) => ranks.length),
    total(({ regions }) => regions.length),
  );
  const seams = new Uint8Array(whole.ranks.length);
  const seamVertices = new IndexTable();
  const seamFaces = new IndexTable();
  const { corners, neighbours } = whole;
  let vertexCount = 0;
  let start = 0;
  for (const block of blocks) {
    const numbers = block.outerNumbers.map((outer, i) => {
      const vertex = outer < 0 ? vertexCount : seamVertices.claim(outer, 0, 0, vertexCount);
      if (vertex === vertexCount) vertexCount++;
      copyPoint(block.positions, i, whole.positions, vertex);
      whole.ranks[vertex] = Math.max(whole.ranks[vertex], block.ranks[i]);
      seams[vertex] = +(outer >= 0);
      return vertex;
    });
    for (const [vertex, point] of block.exact) whole.exact.set(numbers[vertex], point);
    whole.sources.set(block.sources, start);
    whole.regions.set(block.regions, start / 4);
    for (let slot = 0; slot < block.corners.length; slot++) corners[start + slot] = numbers[block.corners[slot]];
    for (let slot = start; slot < start + block.corners.length; slot++) {
      const beyond = block.neighbours[slot - start];
      const mate =
        beyond >= 0
          ? start + beyond
          : seamFaces.claimUnordered(corners[slot ^ 1], corners[slot ^ 2], corners[slot ^ 3], slot);
      neighbours[slot] = mate === slot ? -1 : mate;
      if (beyond < 0 && mate !== slot) neighbours[mate] = slot;
    }
    start += block.corners.length;
  }
  const mesh = meshOf({
    ...whole,
    positions: whole.positions.subarray(0, 3 * vertexCount),
    ranks: whole.ranks.subarray(0, vertexCount),
  });
  return { mesh, seams: seams.subarray(0, vertexCount) };
}
