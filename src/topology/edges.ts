import { EDGE_CORNERS } from './sides.js';

export interface Edges {
  /** Two vertices an edge, the lower first, in the order in which the tetrahedra first use them. */
  ends: Uint32Array;
  /** Six edge numbers a tetrahedron, in the order of `EDGE_CORNERS`. */
  ofTetrahedra: Uint32Array;
}

/** Numbers the distinct edges of a mesh. */
export function edgesOf(tetrahedra: Uint32Array, vertexCount: number): Edges {
  const ofTetrahedra = new Uint32Array(1.5 * tetrahedra.length);
  const ends = new Uint32Array(2 * ofTetrahedra.length);
  // The edges that start at a vertex form a linked list, which holds about seven.
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(ofTetrahedra.length);
  let count = 0;
  for (let i = 0; i < ofTetrahedra.length; i++) {
    const corners = 4 * Math.floor(i / 6);
    const a = tetrahedra[corners + EDGE_CORNERS[i % 6][0]];
    const b = tetrahedra[corners + EDGE_CORNERS[i % 6][1]];
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    let edge = latest[low];
    while (edge >= 0 && ends[2 * edge + 1] !== high) edge = earlier[edge];
    if (edge < 0) {
      edge = count++;
      ends[2 * edge] = low;
      ends[2 * edge + 1] = high;
      earlier[edge] = latest[low];
      latest[low] = edge;
    }
    ofTetrahedra[i] = edge;
  }
  return { ends: ends.slice(0, 2 * count), ofTetrahedra };
}
