// Millions of triangles on a smooth surface say no more than a few of them would, yet every later step pays for each. So a
// dense input gives way to a proxy that is proved to lie very near it, and that much comes off epsilon.
import { Envelope } from '../../../envelope/envelope.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { edgeRings, mateOf, triangleOf } from '../../../kernel/edge-rings.js';
import { select } from '../../../kernel/select.js';
import { copyPoint, triangleCentre } from '../../../kernel/vectors.js';
import { type Partition, partition } from '../../parallel/partition.js';
import { type ParallelTask, type WorkerPool, atOnce } from '../../parallel/worker-pool.js';
import { SmoothDecimator } from './smooth-decimator.js';

/** The share of its radius within which a triangle's proxy lies, and the share of that which the decimator aims for. */
export const PROXY_SHARE = 0.1;
const AIM = 0.75;
const BLOCK_SIZE = 60_000;
/** A block whose proxy strays is tried so many times in all, each with more of its vertices held. */
const MOST_ATTEMPTS = 3;
/** In radii: where another sheet is this near, the input stays as it is, so that walls and gaps are measured on it. */
const THIN = 3;

/** An oriented surface. */
export interface DenseSurface {
  positions: Float64Array;
  triangles: Int32Array;
  /** Borders between different ones are kept. */
  patchIds: Int32Array;
  radii: Float32Array;
}

/** Triangles on some of the surface's vertices, and for each one of the surface's that lies near it, in rising order. */
export interface Proxy {
  triangles: Int32Array;
  parents: Int32Array;
}

interface Workshop extends DenseSurface {
  blocks: Partition;
  /** By vertex: how many triangles it has, or 0 if it must stay. */
  valences: Int32Array;
  /** Get the proxy's triangles, each in its parent's place, and for each vertex the one that stands for it. */
  proxy: Int32Array;
  heirs: Int32Array;
}

/** Undefined where the surface is too rough to lose half of its triangles. */
export function* findProxy(surface: DenseSurface, pool: WorkerPool): Generator<unknown, Proxy | undefined> {
  const { positions, triangles } = surface;
  const valences = pool.allocate(Int32Array, positions.length / 3);
  for (let corner = 0; corner < triangles.length; corner++) valences[triangles[corner]]++;
  const workshop: Workshop = {
    ...surface,
    blocks: partition(positions, triangles, 3, BLOCK_SIZE, pool),
    valences,
    proxy: pool.allocate(Int32Array, triangles.length),
    heirs: pool.allocate(Int32Array, valences.length),
  };
  const { proxy, heirs, blocks } = workshop;
  for (let isFirst = true; ; isFirst = false) {
    for (let vertex = 0; vertex < heirs.length; vertex++) heirs[vertex] = vertex;
    const kept = yield* pool.submit(replaceBlock, workshop, blocks.starts.length - 1);
    const parents = new Int32Array(kept.reduce((sum, count) => sum + count));
    if (2 * parents.length > surface.radii.length) return undefined;
    for (let t = 0, next = 0; next < parents.length; t++) if (proxy[3 * t] >= 0) parents[next++] = t;
    const found = {
      parents,
      triangles: new Int32Array(3 * parents.length).map((_, i) => proxy[3 * parents[triangleOf(i)] + (i % 3)]),
    };
    const isThin = isFirst ? thinVertices(surface, found) : undefined;
    if (!isThin?.includes(1)) return found;
    for (let vertex = 0; vertex < heirs.length; vertex++) if (isThin[heirs[vertex]]) valences[vertex] = 0;
  }
}

/** Marks the corners of the proxy's triangles that have another sheet near, before or behind. */
function thinVertices({ positions, radii }: DenseSurface, { triangles, parents }: Proxy): Uint8Array {
  const { tree, normals } = new InputSurface(positions, triangles, 0);
  const isThin = new Uint8Array(positions.length / 3);
  const [centre, direction] = [new Float64Array(3), new Float64Array(3)];
  for (const t of tree.nodes.order) {
    triangleCentre(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, centre);
    for (let sign = -1; sign <= 1; sign += 2) {
      for (let k = 0; k < 3; k++) direction[k] = sign * normals[3 * t + k];
      const hit = tree.cast(centre, direction, THIN * radii[parents[t]], t);
      for (let k = 0; k < 3 && hit >= 0; k++) isThin[triangles[3 * t + k]] = isThin[triangles[3 * hit + k]] = 1;
    }
  }
  return isThin;
}

/** Gives how many triangles a block is left with. */
export const replaceBlock: ParallelTask<Workshop, number> = {
  name: 'proxy',
  open(workshop) {
    const { positions, triangles, blocks, proxy } = workshop;
    // By vertex: its number in the block, plus one.
    const numbers = new Int32Array(positions.length / 3);
    return atOnce((block) => {
      const members = blocks.members.subarray(blocks.starts[block], blocks.starts[block + 1]);
      const listed: number[] = [];
      const corners = new Int32Array(3 * members.length);
      for (let i = 0; i < corners.length; i++) {
        const vertex = triangles[3 * members[triangleOf(i)] + (i % 3)];
        corners[i] = (numbers[vertex] ||= listed.push(vertex)) - 1;
      }
      const vertices = Int32Array.from(listed);
      for (const vertex of vertices) numbers[vertex] = 0;
      const piece = {
        positions: select(positions, 3, vertices),
        triangles: corners,
        patchIds: members.map((t) => workshop.patchIds[t]),
        radii: new Float32Array(members.length).map((_, i) => PROXY_SHARE * workshop.radii[members[i]]),
      };
      const decimated = decimateWithin(
        piece,
        vertices.map((vertex) => workshop.valences[vertex]),
      );
      decimated?.heirs.forEach((heir, i) => heir !== i && (workshop.heirs[vertices[i]] = vertices[heir]));
      const left = decimated?.corners ?? corners;
      let count = 0;
      for (let at = 0; at < left.length; at += 3) {
        for (let k = 0; k < 3; k++) proxy[3 * members[at / 3] + k] = left[at] < 0 ? -1 : vertices[left[at + k]];
        count += +(left[at] >= 0);
      }
      return count;
    });
  },
};

/** Decimates a surface, and holds more of its vertices until the result is proved to lie within its radii. */
function decimateWithin(
  { positions, triangles, patchIds, radii }: DenseSurface,
  valences: Int32Array,
): Pick<SmoothDecimator, 'corners' | 'heirs'> | undefined {
  const rings = edgeRings(triangles, valences.length);
  const mates = rings.map((mate, side) =>
    mateOf(rings, side) >= 0 && triangles[mate] !== triangles[side] ? mate : -1,
  );
  const envelope = new Envelope(new InputSurface(positions, triangles, 0, rings), radii);
  const removable = { valences, labels: patchIds, sags: radii.map((radius) => AIM * radius) };
  const face = new Float64Array(9);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const decimator = new SmoothDecimator(positions, triangles.slice(), mates.slice(), removable);
    decimator.decimate();
    const { corners, heirs } = decimator;
    for (let vertex = 0; vertex < heirs.length; vertex++)
      while (heirs[heirs[vertex]] !== heirs[vertex]) heirs[vertex] = heirs[heirs[vertex]];
    const strays = new Uint8Array(heirs.length);
    for (let at = 0; at < corners.length; at += 3) {
      if (corners[at] < 0 || [0, 1, 2].every((k) => corners[at + k] === triangles[at + k])) continue;
      for (let k = 0; k < 3; k++) copyPoint(positions, corners[at + k], face, k);
      if (envelope.contains(face, 0, at / 3) < 0) for (let k = 0; k < 3; k++) strays[corners[at + k]] = 1;
    }
    if (!strays.includes(1)) return decimator;
    for (let vertex = 0; vertex < heirs.length; vertex++) if (strays[heirs[vertex]]) valences[vertex] = 0;
  }
  return undefined;
}
