import { TriangleTree } from '../../envelope/triangle-tree.js';
import { WindingNumber } from '../../envelope/winding.js';
import { DisjointSets, IntList } from '../../kernel/arrays.js';
import { orient } from '../../kernel/predicates.js';
import { faceSlot, findNeighbours, tetOf } from '../mesh/faces.js';
import type { Point } from '../base/types.js';
import { WeldedSurface } from './defects.js';
import { findIntersections } from './intersections.js';
import { elementCentre } from './quality.js';
import { workingScale } from '../base/scale.js';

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
  /** Pieces of the mesh that lie inside others. */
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
  const roots: number[] = [];
  for (let t = 0; t < corners.length / 4; t++) if (pieces.find(t) === t) roots.push(t);
  const pinches = checkBoundary(positions, boundary, {
    centres: roots.map((t) => elementCentre(positions, corners, t)),
    onColliding: (face) => note('colliding', corners, owners.items[face]),
    onBuried: (piece) => note('buried', corners, roots[piece]),
  });
  const unusedVertices = countUnused(tetrahedra, positions.length / 3);
  return { faults, components: roots.length, unusedVertices, ...pinches, boundary };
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

/** Finds where a boundary crosses itself, which of its pieces are covered twice at their `centres`, and where it pinches. */
export function checkBoundary(
  positions: Float64Array,
  boundary: Int32Array,
  pieces: { centres: Point[]; onColliding(face: number): void; onBuried(piece: number): void },
): Pick<Validity, 'nonManifoldEdges' | 'nonManifoldVertices'> {
  findIntersections(positions, boundary, pieces.onColliding);
  const winding = new WindingNumber(new TriangleTree(positions, boundary));
  pieces.centres.forEach((centre, piece) => winding.at(Float64Array.from(centre), 4) > 1.5 && pieces.onBuried(piece));
  const { nonManifoldEdges, nonManifoldVertices } = new WeldedSurface(positions, boundary).defects();
  return { nonManifoldEdges, nonManifoldVertices };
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
