// Closes the plain holes before anything is cut, so that their lids meet the rims exactly.
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { WindingNumber } from '../../envelope/winding.js';
import { edgeRings, nextCorner } from '../../kernel/edge-rings.js';
import { boundingBox, normalise, triangleCentre, triangleNormal } from '../../kernel/vectors.js';
import type { Piece } from '../compose/pieces.js';
import { triangulate } from '../formats/polygon.js';

/** The solid ends where the winding number is one half, and a lid must lie about there. */
const MOST_MISS = 0.2;
const MOST_SAMPLES = 16;
/** Samples stand this far off the lid, at the working scale. */
const STANDOFF = 1e-7;

/**
 * Lids, on the vertices of a surface that faces outward, for the rims that are simple loops around an opening. The
 * rims of sheets and cracks, and those that lie within each other, are left to the classifier.
 */
export function findLids({ positions, triangles }: Piece, weights: Int32Array, epsilon: number): Int32Array {
  const loops = findLoops(triangles, positions.length / 3);
  if (loops.length === 0) return new Int32Array(0);
  const winding = new WindingNumber(new TriangleTree(positions, triangles), weights);
  const [centre, normal] = [new Float64Array(3), new Float64Array(3)];
  const spansOpening = (lid: number[]): boolean => {
    for (let at = 0; at < lid.length; at += 3 * Math.ceil(lid.length / 3 / MOST_SAMPLES)) {
      triangleCentre(positions, lid[at], lid[at + 1], lid[at + 2], centre);
      triangleNormal(positions, lid[at], lid[at + 1], lid[at + 2], normal);
      // A sliver along the rim says nothing.
      if (normalise(normal) < epsilon * STANDOFF && lid.length > 3) continue;
      for (const offset of [-STANDOFF, STANDOFF])
        if (
          !(
            Math.abs(
              winding.at(
                centre.map((x, k) => x + offset * normal[k]),
                3,
              ) - 0.5,
            ) < MOST_MISS
          )
        )
          return false;
    }
    return true;
  };
  const surroundsAnother = (loop: Uint32Array): boolean => {
    const box = boundingBox(positions, loop);
    const isWithin = (vertex: number): boolean =>
      [0, 1, 2].every(
        (k) => positions[3 * vertex + k] > box[k] - epsilon && positions[3 * vertex + k] < box[3 + k] + epsilon,
      );
    return loops.some((other) => other !== loop && other.every(isWithin));
  };
  return Int32Array.from(
    loops.flatMap((loop) => {
      const lid = triangulate(positions, loop).map((place) => loop[place]);
      return spansOpening(lid) && !surroundsAnother(loop) ? lid : [];
    }),
  );
}

/** The rims that pass no vertex twice, each running as its lid must. */
function findLoops(triangles: Int32Array, vertexCount: number): Uint32Array[] {
  const [NONE, SEVERAL] = [-1, -2];
  const next = new Int32Array(vertexCount).fill(NONE);
  edgeRings(triangles, vertexCount).forEach((mate, side) => {
    const end = triangles[nextCorner(side)];
    if (mate === side) next[end] = next[end] === NONE ? triangles[side] : SEVERAL;
  });
  const loops: Uint32Array[] = [];
  for (let start = 0; start < vertexCount; start++) {
    const loop: number[] = [];
    let vertex = start;
    while (next[vertex] >= 0) {
      loop.push(vertex);
      const following = next[vertex];
      next[vertex] = NONE;
      vertex = following;
    }
    if (vertex === start && loop.length >= 3) loops.push(Uint32Array.from(loop));
  }
  return loops;
}
