// Tetrahedra and triangles as the layers see them. Corner i of an element, and the face opposite it, are both named by
// the slot `size * element + i`. A face of a triangle is an edge.
import { nextCorner, previousCorner } from '../../../kernel/edge-rings.js';
import type { TriangleMesh } from '../../base/drawing.js';
import { cross, minus } from '../../base/points.js';
import type { Labels, Point, VolumeMesh } from '../../base/types.js';
import { faceSlot, findNeighbours } from '../../mesh/faces.js';
import { findFaces } from '../../mesh/find-faces.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';

export interface Simplices {
  /** At the working scale. */
  positions: Float64Array;
  size: 3 | 4;
  corners: Uint32Array;
  regions: Labels;
  tags: Labels;
  /** By slot: the same face seen from the element beyond, or -1. */
  beyond: Int32Array;
  /** The slot of each face of the boundary. */
  boundarySlots: Int32Array;
  /** The slots of a face's corners, in the order in which its `spanOf` points into the element. */
  cornersOfFace(slot: number): number[];
}

export function ofTetrahedra({ positions, tetrahedra, boundary, regions, tags }: VolumeMesh, scale: number): Simplices {
  return {
    positions: positions.map((x) => x * scale),
    size: 4,
    corners: tetrahedra,
    regions,
    tags,
    beyond: findNeighbours(new Int32Array(tetrahedra), positions.length / 3),
    boundarySlots: findFaces(tetrahedra, boundary),
    cornersOfFace: (slot) => [0, 2, 1].map((k) => faceSlot(slot, k)),
  };
}

export function ofTriangles({ positions, triangles, boundary, regions, tags }: TriangleMesh, scale: number): Simplices {
  const sides = new TriangleSides(triangles);
  const slotOf = (side: number): number => (side < 0 ? -1 : previousCorner(side));
  return {
    positions: positions.map((x) => x * scale),
    size: 3,
    corners: triangles,
    regions,
    tags,
    beyond: Int32Array.from(triangles, (_, slot) => slotOf(sides.twinOf(nextCorner(slot)))),
    boundarySlots: Int32Array.from(tags.ids, (_, edge) =>
      slotOf(sides.between(boundary[2 * edge], boundary[2 * edge + 1])),
    ),
    cornersOfFace: (slot) => [nextCorner(slot), previousCorner(slot)],
  };
}

/** A normal of a triangle that is twice as long as its area; or one of an edge in the plane, as long as that. */
export function spanOf([a, b, c]: Point[]): Point {
  return c ? cross(minus(b, a), minus(c, a)) : [a[1] - b[1], b[0] - a[0], 0];
}
