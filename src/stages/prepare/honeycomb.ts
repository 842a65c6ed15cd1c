// A honeycomb is a surface that walls in many cells, such as all the faces of a volume mesh. Its normals mean nothing,
// but the order of its triangles around each edge tells which of them lie between cells.
import { DisjointSets } from '../../../kernel/arrays.js';
import { leadsRing, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { dot, normalise, tetrahedronVolume, triangleNormal } from '../../../kernel/vectors.js';
import type { Faces } from './clean.js';

/** At the working scale. The two sides of a loose sheet enclose no more than this, which is rounding. */
const LEAST_VOLUME = 1e-18;

/** Marks the triangles that have a sealed cell on both sides. */
export function findSealed({ positions, triangles }: Faces, rings: Int32Array): Uint8Array {
  // The front of triangle t is 2t, and its back 2t + 1. The sides of one set face the same space.
  const spaces = new DisjointSets((2 * triangles.length) / 3);
  for (let side = 0; side < triangles.length; side++) {
    if (!leadsRing(rings, side)) continue;
    const around = aroundEdge(positions, triangles, rings, side);
    // A triangle that runs along the edge faces the next one with its front.
    const ahead = (other: number): number => 2 * triangleOf(other) + +(triangles[other] !== triangles[side]);
    around.forEach((other, i) => spaces.join(ahead(other), ahead(around[(i + 1) % around.length]) ^ 1));
  }
  // The walls of a cell face inward, so the volume that they enclose comes out negative.
  const volumes = new Float64Array((2 * triangles.length) / 3);
  for (let at = 0; at < triangles.length; at += 3)
    for (let back = 0; back < 2; back++) {
      const space = spaces.find(2 * triangleOf(at) + back);
      const apex = triangles[3 * (space >> 1)];
      const volume = tetrahedronVolume(positions, apex, triangles[at], triangles[at + 1], triangles[at + 2]);
      volumes[space] += back ? -volume : volume;
    }
  const isOpen = (side: number): boolean => volumes[spaces.find(side)] > -LEAST_VOLUME;
  return new Uint8Array(triangles.length / 3).map((_, t) => +(!isOpen(2 * t) && !isOpen(2 * t + 1)));
}

/** The sides on an edge, anticlockwise about the direction of the one given. */
function aroundEdge(positions: Float64Array, triangles: Int32Array, rings: Int32Array, side: number): number[] {
  const sides = [side];
  while (rings[sides.at(-1)!] !== side) sides.push(rings[sides.at(-1)!]);
  if (sides.length < 3) return sides;
  const [a, b] = [triangles[side], triangles[nextCorner(side)]];
  const normals = sides.map((other) => {
    const normal = new Float64Array(3);
    triangleNormal(positions, a, b, triangles[previousCorner(other)], normal);
    normalise(normal);
    return normal;
  });
  const edge = new Float64Array(3).map((_, k) => positions[3 * b + k] - positions[3 * a + k]);
  normalise(edge);
  const [first] = normals;
  const ahead = edge.map((_, k) => edge[(k + 1) % 3] * first[(k + 2) % 3] - edge[(k + 2) % 3] * first[(k + 1) % 3]);
  const angles = normals.map((normal) => Math.atan2(dot(normal, ahead), dot(normal, first)));
  return [...sides.keys()].sort((i, j) => angles[i] - angles[j]).map((i) => sides[i]);
}
