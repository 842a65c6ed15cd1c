import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList } from '../../../kernel/arrays.js';
import { edgeRings, leadsRing, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { PointSet } from '../../../kernel/point-set.js';
import { orient } from '../../../kernel/predicates.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { tetOf } from '../../mesh/faces.js';
import { CellFiller } from './cells-to-tets.js';
import { Complex } from './complex.js';
import { Crossings } from './crossings.js';
import { type Filling, withLattice } from './lattice.js';
import { Partition } from './partition.js';
import { roundVertices } from './rounding.js';
import { splice } from './splice.js';
import { trackSurface } from './tracking.js';
import { conform } from './conform.js';
import { withArea } from './arrangement/pieces.js';

/** A cutter, which is an extra triangle, is this share of its edge high, so that it cuts only the cells along the edge. */
const CUTTER_HEIGHT = 1e-4;

/** Triangles to insert, on distinct points. Where neighbours in one plane are in different patches, their border is kept. */
export interface Constraints {
  positions: Float64Array;
  triangles: Int32Array;
  patchIds: Int32Array;
  tree: TriangleTree;
  /** Whether the points where triangles cross may be rounded before the rest is cut, which is much the quicker. */
  mayRound?: boolean;
}

export interface Insertion {
  /** It fills a box. Its vertices begin with those of the constraints, and the box's eight corners follow. */
  mesh: TetMesh;
  /** Pairs of a face's slot and a triangle that covers that face, with the slot's tetrahedron behind it. */
  trackedFaces: Int32Array;
  /** The exact points that the vertices were rounded from. */
  points: PointSet;
}

/** Makes a tetrahedral mesh whose faces tile the triangles, however they cross: exactly, unless it `mayRound`. Yields now and then. */
export function* insert(
  constraints: Constraints,
  filling: Filling,
  pool: WorkerPool = new WorkerPool(1),
): Generator<unknown, Insertion> {
  const positions = yield* withLattice(constraints.positions, constraints.tree, filling, pool);
  const given = withArea(positions, constraints.triangles);
  const { mesh: uncut, pieces } = yield* conform(given, constraints.positions.length / 3, !!constraints.mayRound, pool);
  const { triangles, originals } = pieces;
  const points = new PointSet(pieces.positions);
  for (let at = 0; at < triangles.length; at += 3) points.addPlane(triangles[at], triangles[at + 1], triangles[at + 2]);
  const patchIds = originals.map((t) => constraints.patchIds[t]);
  const planeCount = originals.length + addCutters(points, uncut, triangles, patchIds);

  const complex = new Complex(points, uncut);
  const { crossed, whole } = findCrossed(complex, uncut, originals.length, planeCount);
  const partition = new Partition(complex, originals.length);
  const gone = new IntList();
  const isGone = new Uint8Array(uncut.tetCount);
  for (const [tet, planes] of crossed) {
    partition.cut(complex.meshCell(tet), planes.reverse());
    gone.push(tet);
    isGone[tet] = 1;
    if (gone.length % 4096 === 0) yield;
  }
  const { cells } = partition;
  for (let tet = 0; tet < uncut.tetCount && crossed.size > 0; tet++) {
    if (isGone[tet] || !complex.isDisturbed(tet)) continue;
    cells.push(complex.meshCell(tet));
    gone.push(tet);
    isGone[tet] = 1;
  }
  const trackedFaces = new IntList(whole.length);
  for (let at = 0; at < whole.length; at += 2)
    if (isGone[tetOf(whole[at])]) complex.addCandidate(complex.meshFace(whole[at]) >> 1, whole[at + 1]);
    else {
      trackedFaces.push(whole[at]);
      trackedFaces.push(originals[whole[at + 1]]);
    }

  const corners = new IntList();
  const filler = new CellFiller(complex);
  for (const cell of cells) filler.fill(cell, corners);
  const tracked = trackSurface(complex, filler).view();
  yield;

  const { mesh, made } = splice(uncut, points.positions.slice(0, 3 * points.count), gone.view(), corners.view());
  roundVertices(mesh, points, made);
  for (let at = 0; at < tracked.length; at += 4) {
    // The search is among the tetrahedra at the first corner, and the newest vertex has the fewest.
    const first =
      tracked[at] > tracked[at + 1] && tracked[at] > tracked[at + 2] ? 0 : tracked[at + 1] > tracked[at + 2] ? 1 : 2;
    trackedFaces.push(
      mesh.findFace(tracked[at + first], tracked[at + ((first + 1) % 3)], tracked[at + ((first + 2) % 3)]),
    );
    trackedFaces.push(originals[tracked[at + 3]]);
  }
  return { mesh, trackedFaces: trackedFaces.view(), points };
}

/**
 * A face must not straddle an edge where the surface ends or changes. A neighbour out of plane cuts along that edge by
 * itself; a rim, a fold or a border within one plane gets a cutter that stands on it. Returns how many were added.
 */
function addCutters(points: PointSet, mesh: TetMesh, triangles: Int32Array, patchIds: Int32Array): number {
  const rings = edgeRings(triangles, mesh.vertexCount);
  let count = 0;
  for (let side = 0; side < triangles.length; side++) {
    if (!leadsRing(rings, side)) continue;
    const plane = triangleOf(side);
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const mate = mateOf(rings, side);
    if (mate >= 0) {
      const c = triangles[previousCorner(side)];
      const d = triangles[previousCorner(mate)];
      if (orient(mesh.positions, a, b, c, d) !== 0) continue;
      const axis = points.steepestAxis(plane);
      const goesOn = triangles[mate] === b && points.turn(axis, a, b, c) !== points.turn(axis, a, b, d);
      if (goesOn && patchIds[plane] === patchIds[triangleOf(mate)]) continue;
    }
    if (mesh.findEdge(a, b) >= 0) continue;
    const resolution = 1e-13 * Math.max(1, ...mesh.positions.subarray(3 * a, 3 * a + 3).map(Math.abs));
    const height = Math.max(CUTTER_HEIGHT * Math.sqrt(squaredDistance(mesh.positions, a, b)), resolution);
    points.addPlane(a, b, points.addAbove(plane, a, height));
    count++;
  }
  return count;
}

/**
 * The planes that cross each tetrahedron. A triangle that lies on faces of the mesh becomes their candidate, unless it
 * is a whole face that no cut will split. Most are, and those are listed as pairs of a slot and a plane.
 */
function findCrossed(
  complex: Complex,
  mesh: TetMesh,
  realCount: number,
  planeCount: number,
): { crossed: Map<number, number[]>; whole: Int32Array } {
  const { points } = complex;
  const crossings = new Crossings(mesh);
  const crossed = new Map<number, number[]>();
  const slots = new Int32Array(planeCount);
  for (let plane = 0; plane < planeCount; plane++) {
    const a = points.planeCorner(plane, 0);
    const b = points.planeCorner(plane, 1);
    const c = points.planeCorner(plane, 2);
    if ((slots[plane] = mesh.findFace(a, b, c)) >= 0) continue;
    crossings.find(points.positions, a, b, c);
    if (plane < realCount)
      for (const face of crossings.faces.view()) complex.addCandidate(complex.meshFace(face) >> 1, plane);
    for (const tet of crossings.tets.view()) {
      const planes = crossed.get(tet);
      if (planes) planes.push(plane);
      else crossed.set(tet, [plane]);
    }
  }
  const whole = new IntList(2 * realCount);
  for (let plane = 0; plane < realCount; plane++) {
    const slot = slots[plane];
    if (slot < 0) continue;
    if (crossed.has(tetOf(slot)) || crossed.has(tetOf(mesh.neighbours[slot])))
      complex.addCandidate(complex.meshFace(slot) >> 1, plane);
    else {
      whole.push(slot);
      whole.push(plane);
    }
  }
  return { crossed, whole: whole.view() };
}
