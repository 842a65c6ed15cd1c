import { TriangleTree } from '../../envelope/triangle-tree.js';
import { WindingNumber } from '../../envelope/winding.js';
import { DisjointSets, IntList } from '../../kernel/arrays.js';
import { edgeRings, mateOf, triangleOf } from '../../kernel/edge-rings.js';
import { orient } from '../../kernel/predicates.js';
import { normalise, triangleCentre, triangleNormal, triangleWidth } from '../../kernel/vectors.js';
import { faceSlot, findNeighbours, tetOf } from '../mesh/faces.js';
import type { Point } from '../base/types.js';
import { WeldedSurface } from './defects.js';
import { findIntersections } from './intersections.js';
import { elementCentre } from './quality.js';
import { workingScale } from '../base/scale.js';

/** How far behind a face the elements over a point are counted, as a share of the face's width. */
export const PROBE_DEPTH = 1e-6;

/** How often a fault occurs, and the centre of the first element that has it. */
export interface Occurrences {
  count: number;
  at?: Point;
}

/** What can be wrong with a mesh. A mesh with none of these has elements that meet face to face and never overlap. */
export interface Faults {
  inverted: Occurrences;
  flat: Occurrences;
  /** Faces that have two elements on one side. */
  folded: Occurrences;
  /** Pairs of boundary faces that cross or touch: an overlap, a hanging node, or vertices that were not merged. */
  colliding: Occurrences;
  /** Pieces of the mesh that lie inside others or overlap themselves, with no boundary faces that cross. */
  buried: Occurrences;
}

export interface Validity {
  faults: Faults;
  /** Pieces that share no face. */
  components: number;
  unusedVertices: number;
  /** Where the boundary pinches, by position. */
  nonManifoldEdges: number;
  nonManifoldVertices: number;
  /** The faces of one element only, facing outward. */
  boundary: Int32Array;
}

export function noFaults(): Faults {
  const none = (): Occurrences => ({ count: 0 });
  return { inverted: none(), flat: none(), folded: none(), colliding: none(), buried: none() };
}

/**
 * Verifies any tetrahedral mesh. If each inner face has one element on either side, the number of elements over a point
 * is the winding number of the boundary, so overlap is decided on the boundary alone.
 */
export function checkValidity(modelPositions: Float64Array, tetrahedra: ArrayLike<number>): Validity {
  const faults = noFaults();
  const { positions, corners, neighbours, pieces, note } = checkElements(modelPositions, tetrahedra, faults);
  const faces = new IntList();
  const owners = new IntList();
  for (let slot = neighbours.indexOf(-1); slot >= 0; slot = neighbours.indexOf(-1, slot + 1)) {
    faces.push3(corners[faceSlot(slot, 0)], corners[faceSlot(slot, 1)], corners[faceSlot(slot, 2)]);
    owners.push(tetOf(slot));
  }
  const boundary = faces.toArray();
  let components = 0;
  for (let t = 0; t < corners.length / 4; t++) if (pieces.find(t) === t) components++;
  const pinches = checkBoundary(positions, boundary, {
    pieceOf: (face) => pieces.find(owners.items[face]),
    note: (fault, face) => note(fault, corners, owners.items[face]),
  });
  const unusedVertices = countUnused(tetrahedra, positions.length / 3);
  return { faults, components, unusedVertices, ...pinches, boundary };
}

/** The elements of a mesh that are not flat, each turned to be right-handed, and how they hang together. */
export interface CheckedElements {
  /** At the working scale. */
  positions: Float64Array;
  corners: Int32Array;
  neighbours: Int32Array;
  pieces: DisjointSets;
  /** The elements that were left out. */
  flat: number[];
  note(fault: keyof Faults, corners: ArrayLike<number>, element: number): void;
}

/** Adds the faults of single elements and of inner faces to those known. */
export function checkElements(
  modelPositions: Float64Array,
  tetrahedra: ArrayLike<number>,
  faults: Faults,
): CheckedElements {
  const scale = workingScale(modelPositions, tetrahedra);
  const positions = modelPositions.map((x) => x * scale);
  const note: CheckedElements['note'] = (fault, corners, element) => {
    if (faults[fault].count++ === 0) faults[fault].at = elementCentre(modelPositions, corners, element);
  };

  // Inverted elements are turned, so that a file with the opposite convention shows its other faults and no more.
  const kept = new IntList(tetrahedra.length);
  const flat: number[] = [];
  for (let t = 0; t < tetrahedra.length / 4; t++) {
    const [a, b, c, d] = [tetrahedra[4 * t], tetrahedra[4 * t + 1], tetrahedra[4 * t + 2], tetrahedra[4 * t + 3]];
    const sign = orient(positions, a, b, c, d);
    if (sign <= 0) note(sign < 0 ? 'inverted' : 'flat', tetrahedra, t);
    if (sign !== 0) kept.push4(sign > 0 ? a : b, sign > 0 ? b : a, c, d);
    else flat.push(t);
  }
  const corners = kept.view();

  const neighbours = findNeighbours(corners, positions.length / 3);
  const pieces = new DisjointSets(corners.length / 4);
  for (let slot = 0; slot < corners.length; slot++) {
    const other = neighbours[slot];
    if (other < 0 || other > slot) continue;
    pieces.join(tetOf(slot), tetOf(other));
    if (neighbours[other] !== slot || runSameWay(corners, slot, other)) note('folded', corners, tetOf(slot));
  }
  return { positions, corners, neighbours, pieces, flat, note };
}

/** Finds where a boundary crosses itself, which of the pieces that it bounds are covered twice, and where it pinches. */
export function checkBoundary(
  positions: Float64Array,
  boundary: Int32Array,
  { pieceOf, note }: { pieceOf: (face: number) => number; note: (fault: 'colliding' | 'buried', face: number) => void },
): Pick<Validity, 'nonManifoldEdges' | 'nonManifoldVertices'> {
  const overlapping = new Set<number>();
  findIntersections(positions, boundary, (face, other) => {
    overlapping.add(pieceOf(face)).add(pieceOf(other));
    note('colliding', face);
  });
  const winding = new WindingNumber(new TriangleTree(positions, boundary));
  for (const face of widestOfPatches(positions, boundary)) {
    if (overlapping.has(pieceOf(face)) || !(winding.at(pointBehind(positions, boundary, face), 4) > 1.5)) continue;
    overlapping.add(pieceOf(face));
    note('buried', face);
  }
  const { nonManifoldEdges, nonManifoldVertices } = new WeldedSurface(positions, boundary).defects();
  return { nonManifoldEdges, nonManifoldVertices };
}

/**
 * One face of each patch that manifold edges join. Faces that do not collide can pass through each other only at other
 * edges, so the number of elements just behind a patch is the same all over it.
 */
function widestOfPatches(positions: Float64Array, boundary: Int32Array): number[] {
  const rings = edgeRings(boundary, positions.length / 3);
  const patches = new DisjointSets(boundary.length / 3);
  for (let side = 0; side < boundary.length; side++)
    if (mateOf(rings, side) > side) patches.join(triangleOf(side), triangleOf(rings[side]));
  const widest = new Map<number, { face: number; width: number }>();
  for (let face = 0; 3 * face < boundary.length; face++) {
    const width = triangleWidth(positions, boundary[3 * face], boundary[3 * face + 1], boundary[3 * face + 2]);
    if (width > (widest.get(patches.find(face))?.width ?? 0)) widest.set(patches.find(face), { face, width });
  }
  return Array.from(widest.values(), ({ face }) => face);
}

function pointBehind(positions: Float64Array, boundary: Int32Array, face: number): Float64Array {
  const [a, b, c] = boundary.subarray(3 * face, 3 * face + 3);
  const [centre, normal] = [new Float64Array(3), new Float64Array(3)];
  triangleCentre(positions, a, b, c, centre);
  triangleNormal(positions, a, b, c, normal);
  normalise(normal);
  const depth = PROBE_DEPTH * triangleWidth(positions, a, b, c);
  return centre.map((x, k) => x - depth * normal[k]);
}

/** Seen from their own elements, the two sides of a face run opposite ways unless the elements lie on one side of it. */
function runSameWay(corners: Int32Array, slot: number, other: number): boolean {
  let k = 0;
  while (corners[faceSlot(other, k)] !== corners[faceSlot(slot, 0)]) k++;
  return corners[faceSlot(other, (k + 1) % 3)] === corners[faceSlot(slot, 1)];
}

export function countUnused(tetrahedra: ArrayLike<number>, vertexCount: number): number {
  const unused = new Uint8Array(vertexCount).fill(1);
  for (let i = 0; i < tetrahedra.length; i++) unused[tetrahedra[i]] = 0;
  return unused.reduce((sum, flag) => sum + flag, 0);
}
