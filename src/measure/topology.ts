import { DisjointSets } from '../../kernel/arrays.js';
import { edgeRings, leadsRing, mateOf, nextCorner } from '../../kernel/edge-rings.js';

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
  const rings = edgeRings(triangles, vertexCount);
  const found = {
    openEdges: 0,
    rims: 0,
    nonManifoldEdges: 0,
    nonManifoldVertices: 0,
    inconsistentEdges: 0,
    components: 0,
  };
  const [pieces, rims] = [new DisjointSets(vertexCount), new DisjointSets(vertexCount)];
  const onRim = new Uint8Array(vertexCount);
  for (let side = 0; side < triangles.length; side++) {
    const [from, to] = [triangles[side], triangles[nextCorner(side)]];
    pieces.join(from, to);
    if (isRegular(triangles, rings, side) || !leadsRing(rings, side)) continue;
    if (rings[side] === side) {
      found.openEdges++;
      onRim[from] = onRim[to] = 1;
      rims.join(from, to);
    } else if (mateOf(rings, side) < 0) found.nonManifoldEdges++;
    else found.inconsistentEdges++;
  }
  countFans(triangles, rings, vertexCount).forEach((fans, vertex) => {
    if (fans > 1) found.nonManifoldVertices++;
    if (fans > 0 && pieces.find(vertex) === vertex) found.components++;
    if (onRim[vertex] && rims.find(vertex) === vertex) found.rims++;
  });
  return found;
}

/** The vertices whose triangles do not make one closed fan, all facing one way. A closed manifold has none. */
export function findPinches(triangles: Int32Array, vertexCount: number): number[] {
  const rings = edgeRings(triangles, vertexCount);
  const fans = countFans(triangles, rings, vertexCount);
  for (let side = 0; side < triangles.length; side++)
    if (!isRegular(triangles, rings, side)) fans[triangles[side]] = fans[triangles[nextCorner(side)]] = 2;
  const pinches: number[] = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) if (fans[vertex] > 1) pinches.push(vertex);
  return pinches;
}

/** Whether an edge has just two triangles, which face the same way. */
function isRegular(triangles: ArrayLike<number>, rings: Int32Array, side: number): boolean {
  return mateOf(rings, side) >= 0 && triangles[rings[side]] !== triangles[side];
}

/** The corners at each vertex, in the groups that their triangles make by sharing edges. */
export function fansOf(triangles: ArrayLike<number>, rings: Int32Array): DisjointSets {
  const fans = new DisjointSets(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const other = rings[side];
    if (triangles[other] !== triangles[side]) {
      fans.join(side, nextCorner(other));
      if (rings[other] !== side) fans.join(nextCorner(side), other);
    } else {
      fans.join(side, other);
      fans.join(nextCorner(side), nextCorner(other));
    }
  }
  return fans;
}

/** By vertex. */
function countFans(triangles: ArrayLike<number>, rings: Int32Array, vertexCount: number): Int32Array {
  const fans = fansOf(triangles, rings);
  const counts = new Int32Array(vertexCount);
  for (let corner = 0; corner < triangles.length; corner++)
    if (fans.find(corner) === corner) counts[triangles[corner]]++;
  return counts;
}
