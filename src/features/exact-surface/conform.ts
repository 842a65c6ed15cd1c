// Puts a sound surface into a mesh of the space around it. Unlike `insert` it constructs no exact point: every new vertex
// is rounded at once, and is known by its history, not by its coordinates, to lie on an edge or a triangle.
import { IntList } from '../../../kernel/arrays.js';
import { edgeRings } from '../../../kernel/edge-rings.js';
import { copyPoint } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { type Constraints, KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { costOfEnergy } from '../../stages/improve/cost.js';
import { Operations } from '../../stages/improve/operations.js';
import { delaunay } from '../../stages/delaunay/delaunay.js';
import type { Insertion } from '../../stages/insert/insert.js';
import { type Filling, withLattice } from '../../stages/insert/lattice.js';
import { DEAD, TetMesh } from '../../mesh/tet-mesh.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { tetOf } from '../../mesh/faces.js';
import type { Tidied } from './degenerate.js';
import { forceEdge } from './force-edge.js';
import { Segments } from './segments.js';
import { Tiler } from './tiler.js';
import type { TilingGuard } from './tiling-guard.js';

const STEPS_A_TURN = 1024;
/** About what the solid keeps for each vertex on its surface. */
const ELEMENTS_A_VERTEX = 3;
/** An element that costs more is too flat to be split by a rounded point. */
const FLAT = costOfEnergy(1e8);
const FLIPPING_ROUNDS = 4;

/** The surface's vertices come first in the mesh, and its twins are in no tetrahedron. */
export type Inserter = (
  surface: Tidied,
  constraints: Constraints & { guard: TilingGuard },
  filling: Filling,
  maxElements: number,
) => Generator<unknown, Pick<Insertion, 'mesh' | 'trackedFaces'> | undefined>;

/** Gives nothing where doubles are too coarse for it. */
export const conform: Inserter = function* ({ positions, triangles, twins }, constraints, filling, maxElements) {
  const segments = new Segments(positions, triangles, edgeRings(triangles, positions.length / 3), filling.sizeAt);
  let steps = 0;
  for (const work = segments.divide(); !work.next().done;) {
    if (++steps % STEPS_A_TURN === 0) yield;
    if ((ELEMENTS_A_VERTEX * segments.points.length) / 3 > maxElements)
      throw new TetsmithError(
        'too-large',
        `keeping every edge of the surface takes more than the limit of ${maxElements.toLocaleString('en-US')} elements; ` +
          'give a larger --epsilon, or raise --max-elements',
      );
  }
  const { tree } = constraints.guard.envelope.inputSurface;
  const points = yield* withLattice(Float64Array.from(segments.points), tree, filling, new WorkerPool(1));
  // Of equal points the Delaunay mesh takes only the first.
  for (const [twin, vertex] of twins) copyPoint(positions, vertex, points, twin);
  const { corners, neighbours } = delaunay(points);
  points.set(positions);
  const mesh = new TetMesh(points, corners, neighbours);
  const operations = new Operations(mesh, constraints);
  flipFlatElements(operations);

  for (const [side, planned] of segments.chains) {
    if (++steps % STEPS_A_TURN === 0) yield;
    const chain = [planned[0]];
    for (let i = 1; i < planned.length; i++) {
      const added = forceEdge(operations, planned[i - 1], planned[i], (u, v) => segments.has(u, v));
      if (!added) return undefined;
      chain.push(...added, planned[i]);
    }
    if (chain.length > planned.length) segments.setChain(side, chain);
  }
  const tiler = new Tiler(operations, constraints.guard, triangles, segments);
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    if (++steps % STEPS_A_TURN === 0) yield;
    if (!tiler.tile(triangle)) return undefined;
  }

  const living = mesh.corners.subarray(0, 4 * mesh.tetCount).filter((_, slot) => mesh.regions[tetOf(slot)] !== DEAD);
  const packed = new TetMesh(mesh.positions.slice(0, 3 * mesh.vertexCount), living);
  const tiles = tiler.tiles.view();
  const trackedFaces = new IntList(tiles.length / 2);
  for (let at = 0; at < tiles.length; at += 4) {
    trackedFaces.push(packed.findFace(tiles[at], tiles[at + 1], tiles[at + 2]));
    trackedFaces.push(tiles[at + 3]);
  }
  return { mesh: packed, trackedFaces: trackedFaces.view() };
};

/** Four corners of a rectangle that is turned off the axes make a Delaunay tetrahedron, as flat as their rounding. */
function flipFlatElements({ mesh, editor, flipper }: Operations): void {
  for (let round = 0; round < FLIPPING_ROUNDS; round++)
    for (let tet = 0; tet < mesh.tetCount; tet++)
      if (editor.costs[tet] > FLAT && mesh.regions[tet] !== DEAD) flipper.improve(tet, KEEP_FEATURES);
}
