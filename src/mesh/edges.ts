import { nextCorner, triangleOf } from '../../kernel/edge-rings.js';
import { IndexTable } from '../../kernel/index-table.js';
import { tetOf } from './faces.js';
import { findFaces } from './find-faces.js';

/** The ends of a tetrahedron's edges, in the order of `VolumeMesh.midNodes`. */
// prettier-ignore
export const EDGE_CORNERS = [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]];
/** The same, each followed by the other two corners in the order that keeps the tetrahedron right-handed. */
// prettier-ignore
export const EDGE_ORDERS = [[0, 1, 2, 3], [1, 2, 0, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 3, 2, 0], [2, 3, 0, 1]];

export interface Edges {
  /** Two vertices an edge, the lower first, in the order in which the tetrahedra first use them. */
  ends: Uint32Array;
  /** Six edge numbers a tetrahedron. */
  ofTetrahedra: Uint32Array;
}

/** Numbers the distinct edges of a mesh. */
export function edgesOf(tetrahedra: Uint32Array): Edges {
  const ofTetrahedra = new Uint32Array(1.5 * tetrahedra.length);
  const ends = new Uint32Array(2 * ofTetrahedra.length);
  const table = new IndexTable(tetrahedra.length / 3);
  let count = 0;
  for (let i = 0; i < ofTetrahedra.length; i++) {
    const corners = 4 * Math.floor(i / 6);
    const a = tetrahedra[corners + EDGE_CORNERS[i % 6][0]];
    const b = tetrahedra[corners + EDGE_CORNERS[i % 6][1]];
    const edge = (ofTetrahedra[i] = table.claim(Math.min(a, b), Math.max(a, b), 0, count));
    if (edge < count) continue;
    ends[2 * edge] = Math.min(a, b);
    ends[2 * edge + 1] = Math.max(a, b);
    count++;
  }
  return { ends: ends.slice(0, 2 * count), ofTetrahedra };
}

/** Carries a value for each edge of each tetrahedron over to the edges 01, 12 and 20 of triangles that are faces. */
export function onTriangleEdges(tetrahedra: Uint32Array, values: Uint32Array, triangles: Uint32Array): Uint32Array {
  const slots = findFaces(tetrahedra, triangles);
  return triangles.map((a, corner) => {
    const b = triangles[nextCorner(corner)];
    const tetrahedron = tetOf(slots[triangleOf(corner)]);
    const isEnd = (k: number): boolean =>
      tetrahedra[4 * tetrahedron + k] === a || tetrahedra[4 * tetrahedron + k] === b;
    return values[6 * tetrahedron + EDGE_CORNERS.findIndex((ends) => ends.every(isEnd))];
  });
}
