import { DisjointSets } from '../../kernel/arrays.js';
import { nextCorner } from '../../kernel/edge-rings.js';
import { IndexTable } from '../../kernel/index-table.js';

/** How the triangles of a surface hang together. */
export interface Topology {
  /** Edges of one triangle only. */
  openEdges: number;
  /** Connected chains of open edges: the rims of holes, cracks and sheets. */
  rims: number;
  /** Edges of three triangles or more. */
  nonManifoldEdges: number;
  /** Vertices at which fans of triangles meet that share no edge. */
  nonManifoldVertices: number;
  /** Edges whose two triangles face opposite ways. */
  inconsistentEdges: number;
  /** Pieces that share no vertex. */
  components: number;
}

/** Takes triangles on shared vertices, each with three different corners. */
export function measureTopology(triangles: ArrayLike<number>, vertexCount: number): Topology {
  // An edge is named by the corner from which it first runs.
  const edges = new IndexTable(triangles.length / 2);
  const uses = new Int32Array(triangles.length);
  const forward = new Int32Array(triangles.length);
  const fans = new DisjointSets(triangles.length);
  const pieces = new DisjointSets(vertexCount);
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = triangles[corner];
    const to = triangles[nextCorner(corner)];
    const edge = edges.claim(Math.min(from, to), Math.max(from, to), 0, corner);
    const sameWay = triangles[edge] === from;
    uses[edge]++;
    if (sameWay) forward[edge]++;
    fans.join(corner, sameWay ? edge : nextCorner(edge));
    fans.join(nextCorner(corner), sameWay ? nextCorner(edge) : edge);
    pieces.join(from, to);
  }

  const found = {
    openEdges: 0,
    rims: 0,
    nonManifoldEdges: 0,
    nonManifoldVertices: 0,
    inconsistentEdges: 0,
    components: 0,
  };
  const fanCounts = new Int32Array(vertexCount);
  const rims = new DisjointSets(vertexCount);
  const onRim = new Uint8Array(vertexCount);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (fans.find(corner) === corner) fanCounts[triangles[corner]]++;
    if (uses[corner] > 2) found.nonManifoldEdges++;
    if (uses[corner] === 2 && forward[corner] === 2) found.inconsistentEdges++;
    if (uses[corner] !== 1) continue;
    found.openEdges++;
    onRim[triangles[corner]] = onRim[triangles[nextCorner(corner)]] = 1;
    rims.join(triangles[corner], triangles[nextCorner(corner)]);
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (fanCounts[vertex] > 1) found.nonManifoldVertices++;
    if (fanCounts[vertex] > 0 && pieces.find(vertex) === vertex) found.components++;
    if (onRim[vertex] && rims.find(vertex) === vertex) found.rims++;
  }
  return found;
}
