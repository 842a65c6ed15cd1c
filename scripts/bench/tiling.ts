import { boundingBox, boxDiagonal, squaredDistance, triangleArea } from '../../kernel/vectors.js';
import type { MeshResult, Surface } from '../../src/index.js';

/** How exactly a mesh keeps a surface. */
export interface Tiling {
  /** Vertices of the input that are not, to the last bit, on the mesh's boundary. */
  missingVertices: number;
  /**
   * As a share of the diagonal, the widest strip by which the faces of a triangle differ from it: in their total area,
   * or in the area that any of their corners spans with the triangle's sides, which grows as it leaves the triangle.
   */
  error: number;
}

export function measureTiling({ positions: given, triangles }: Surface, mesh: MeshResult): Tiling {
  const { positions, boundary, sources } = mesh;
  const keyOf = (p: Float64Array, vertex: number): string => p.subarray(3 * vertex, 3 * vertex + 3).join();
  const kept = new Set(Array.from(boundary, (vertex) => keyOf(positions, vertex)));
  const missing = new Set(Array.from(triangles, (vertex) => keyOf(given, vertex)).filter((key) => !kept.has(key)));

  const p = new Float64Array(given.length + positions.length);
  p.set(positions);
  p.set(given, positions.length);
  const cornersOf = (t: number): number[] => [0, 1, 2].map((k) => positions.length / 3 + triangles[3 * t + k]);
  const areaOf = ([a, b, c]: Iterable<number>): number => triangleArea(p, a, b, c);
  let widest = 0;
  const compare = (t: number, area: number): void => {
    const [a, b, c] = cornersOf(t);
    const longest = Math.sqrt(Math.max(squaredDistance(p, a, b), squaredDistance(p, b, c), squaredDistance(p, c, a)));
    widest = Math.max(widest, Math.abs(area - areaOf([a, b, c])) / longest);
  };
  const covered = new Float64Array(triangles.length / 3);
  sources.forEach((t, face) => {
    const corners = boundary.subarray(3 * face, 3 * face + 3);
    const [a, b, c] = cornersOf(t);
    covered[t] += areaOf(corners);
    for (const v of corners) compare(t, areaOf([v, a, b]) + areaOf([v, b, c]) + areaOf([v, c, a]));
  });
  covered.forEach((area, t) => compare(t, area));
  return { missingVertices: missing.size, error: widest / boxDiagonal(boundingBox(given, triangles)) };
}
