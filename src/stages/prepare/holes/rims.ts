import { edgeRings, imbalance, leadsRing, nextCorner } from '../../../../kernel/edge-rings.js';
import { IndexTable } from '../../../../kernel/index-table.js';
import { triangleNormal } from '../../../../kernel/vectors.js';

/** A loop of vertices that passes none twice, running as the patch that closes it must. */
export type Rim = number[];

/** The rims of a surface whose triangles count `weights` times. A rim comes as often as it has to be closed. */
export function findRims(triangles: Int32Array, weights: Int32Array, vertexCount: number): Rim[] {
  const rings = edgeRings(triangles, vertexCount);
  const edges: [number, number][] = [];
  for (let side = 0; side < triangles.length; side++) {
    const excess = imbalance(triangles, rings, weights, side);
    if (excess === 0 || !leadsRing(rings, side)) continue;
    const [a, b] = [triangles[side], triangles[nextCorner(side)]];
    for (let i = Math.abs(excess); i > 0; i--) edges.push(excess > 0 ? [b, a] : [a, b]);
  }
  return loopsOf(edges);
}

/** The rims along which the surface ends, with no other triangle at any of their edges. */
export function findFreeRims(triangles: Int32Array, vertexCount: number): Rim[] {
  const free = new IndexTable();
  edgeRings(triangles, vertexCount).forEach((mate, side) => {
    if (mate === side) free.claim(triangles[nextCorner(side)], triangles[side], 0, side);
  });
  const isFree = (rim: Rim): boolean => rim.every((vertex, i) => free.get(vertex, rim[(i + 1) % rim.length], 0) >= 0);
  return findRims(triangles, new Int32Array(triangles.length / 3).fill(1), vertexCount).filter(isFree);
}

/** Arranges directed edges in loops. As many must leave each vertex as arrive there. Opposite edges cancel. */
export function loopsOf(edges: [from: number, to: number][]): Rim[] {
  const leaving = new Map<number, number[]>();
  for (const [from, to] of edges) {
    const back = leaving.get(to)?.indexOf(from) ?? -1;
    if (back >= 0) leaving.get(to)!.splice(back, 1);
    else if (!leaving.get(from)?.push(to)) leaving.set(from, [to]);
  }
  const loops: Rim[] = [];
  for (const start of leaving.keys()) {
    const path = [start];
    const places = new Map([[start, 0]]);
    for (let next; (next = leaving.get(path[path.length - 1])!.pop()) !== undefined;) {
      const place = places.get(next);
      if (place === undefined) {
        places.set(next, path.push(next) - 1);
        continue;
      }
      const rest = path.splice(place + 1);
      for (const vertex of rest) places.delete(vertex);
      loops.push([next, ...rest]);
    }
  }
  return loops;
}

/** The sum of area times unit normal over any surface that spans a rim. */
export function areaVector(positions: Float64Array, rim: Rim): Float64Array {
  const [sum, normal] = [new Float64Array(3), new Float64Array(3)];
  for (let i = 2; i < rim.length; i++) {
    triangleNormal(positions, rim[0], rim[i - 1], rim[i], normal);
    for (let k = 0; k < 3; k++) sum[k] += normal[k] / 2;
  }
  return sum;
}
