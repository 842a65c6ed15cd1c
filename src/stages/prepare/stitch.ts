import { IntList } from '../../../kernel/arrays.js';
import { nextCorner } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { boundingBox, squaredDistance } from '../../../kernel/vectors.js';
import type { Faces } from './clean.js';

/** A vertex moves at most this share of its shortest rim edge, so that stitching closes cracks and not small faces. */
const EDGE_SHARE = 0.4;

/**
 * Closes cracks: says for each vertex on a rim which earlier one within `tolerance` replaces it. Every other vertex
 * stands for itself. Returns undefined where nothing is to be stitched.
 */
export function stitch({ positions, triangles }: Faces, rings: Int32Array, tolerance: number): Int32Array | undefined {
  const squaredReach = new Float64Array(positions.length / 3).fill(Infinity);
  const onRim = new IntList();
  for (let side = 0; side < triangles.length; side++) {
    if (rings[side] !== side) continue;
    const ends = [triangles[side], triangles[nextCorner(side)]];
    const reach = Math.min(tolerance ** 2, EDGE_SHARE ** 2 * squaredDistance(positions, ends[0], ends[1]));
    for (const end of ends) {
      if (squaredReach[end] === Infinity) onRim.push(end);
      squaredReach[end] = Math.min(squaredReach[end], reach);
    }
  }
  if (onRim.length === 0) return undefined;

  const box = boundingBox(positions);
  const cells = new IndexTable(onRim.length);
  const residents: number[][] = [];
  const replacement = Int32Array.from(squaredReach, (_, vertex) => vertex);
  let stitched = false;
  for (const vertex of onRim.view()) {
    // With cells twice the tolerance wide, all that is near enough lies in the eight cells around the nearest corner.
    const [x, y, z] = [0, 1, 2].map((k) => (positions[3 * vertex + k] - box[k]) / (2 * tolerance) + 1);
    let nearest = squaredReach[vertex];
    for (let i = 0; i < 8; i++) {
      const cell = cells.get(Math.round(x) - (i & 1), Math.round(y) - ((i >> 1) & 1), Math.round(z) - (i >> 2));
      if (cell < 0) continue;
      for (const other of residents[cell]) {
        const gap = squaredDistance(positions, vertex, other);
        if (gap >= nearest || gap >= squaredReach[other]) continue;
        nearest = gap;
        replacement[vertex] = other;
        stitched = true;
      }
    }
    if (replacement[vertex] !== vertex) continue;
    (residents[cells.claim(Math.floor(x), Math.floor(y), Math.floor(z), residents.length)] ??= []).push(vertex);
  }
  return stitched ? replacement : undefined;
}
