import { triangleArea, triangleNormal } from '../../../kernel/vectors.js';
import { triangulate } from '../../mesh/polygon.js';

/** The search takes the cube of this many steps. A longer rim is triangulated as seen from one side. */
const LONGEST_SEARCH = 120;
/** Triangles with less than this share more area than the rim encloses in projection lie flat. */
const FLAT_EXCESS = 1e-6;

/** Triangles across a loop of vertices, with the least area, and with no diagonal that `isEdge` already. */
export function span(p: Float64Array, loop: Uint32Array, isEdge: (a: number, b: number) => boolean): number[] {
  const n = loop.length;
  const projected = triangulate(p, loop).map((place) => loop[place]);
  if (n > LONGEST_SEARCH || isFlat(p, projected)) return projected;
  // For each chord from i to j: the least area over the part of the loop that it cuts off, and its triangle's apex.
  const areas = new Float64Array(n * n);
  const apexes = new Uint8Array(n * n);
  for (let i = n - 3; i >= 0; i--)
    for (let j = i + 2; j < n; j++) {
      areas[n * i + j] = Infinity;
      if (j - i < n - 1 && isEdge(loop[i], loop[j])) continue;
      for (let k = i + 1; k < j; k++) {
        const area = areas[n * i + k] + areas[n * k + j] + triangleArea(p, loop[i], loop[k], loop[j]);
        if (area >= areas[n * i + j]) continue;
        areas[n * i + j] = area;
        apexes[n * i + j] = k;
      }
    }
  const over = (i: number, j: number): number[] => {
    const k = apexes[n * i + j];
    return j - i < 2 ? [] : [loop[i], loop[k], loop[j], ...over(i, k), ...over(k, j)];
  };
  return areas[n - 1] < Infinity ? over(0, n - 1) : projected;
}

function isFlat(p: Float64Array, corners: number[]): boolean {
  const [sum, normal] = [new Float64Array(3), new Float64Array(3)];
  let area = 0;
  for (let at = 0; at < corners.length; at += 3) {
    triangleNormal(p, corners[at], corners[at + 1], corners[at + 2], normal);
    for (let k = 0; k < 3; k++) sum[k] += normal[k];
    area += Math.hypot(...normal);
  }
  return area <= (1 + FLAT_EXCESS) * Math.hypot(...sum);
}
