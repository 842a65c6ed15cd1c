import { boundingBox } from '../../../kernel/vectors.js';
import type { Piece } from './pieces.js';

/** The facets of a sphere keep within this share of epsilon of it, which leaves the rest to the mesh's faces. */
const SAGITTA_SHARE = 0.2;
const MOST_DIVISIONS = 200;

/** A closed surface that stands `padding` off some points. Its `origins` are places in the list of tags. */
export function buildSurround(
  shape: 'box' | 'sphere',
  points: Float64Array,
  padding: number,
  epsilon: number,
): Piece & { tags: string[] } {
  const box = boundingBox(points);
  if (shape === 'box') {
    const { positions, ...cube } = dividedCube(1);
    return {
      ...cube,
      positions: positions.map((x, i) => (x < 0 ? box[i % 3] - padding : box[3 + (i % 3)] + padding)),
      tags: ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'],
    };
  }
  const centre = [0, 1, 2].map((k) => (box[k] + box[3 + k]) / 2);
  let radius = 0;
  for (let at = 0; at < points.length; at += 3)
    radius = Math.max(
      radius,
      Math.hypot(points[at] - centre[0], points[at + 1] - centre[1], points[at + 2] - centre[2]),
    );
  radius += padding;
  // The largest facets, in the middle of a side, lie radius / divisions² under the sphere.
  const divisions = Math.ceil(Math.sqrt(radius / Math.min(SAGITTA_SHARE * epsilon, padding / 2)));
  const { positions: p, triangles, origins } = dividedCube(Math.min(divisions, MOST_DIVISIONS));
  const positions = p.map((x, i) => {
    const at = i - (i % 3);
    return centre[i % 3] + (radius * x) / Math.hypot(p[at], p[at + 1], p[at + 2]);
  });
  return { positions, triangles, origins: origins.fill(0), tags: ['outer'] };
}

/** The cube from -n to n, facing outward, with n × n squares a side. `origins` holds the sides: -x, x, -y, y, -z, z. */
function dividedCube(n: number): Piece {
  const positions = new Float64Array(18 * (n + 1) ** 2);
  const triangles: number[] = [];
  for (let side = 0, vertex = 0; side < 6; side++)
    for (let i = 0; i <= n; i++)
      for (let j = 0; j <= n; j++, vertex++) {
        const axis = side >> 1;
        const sign = side & 1 ? 1 : -1;
        positions[3 * vertex + axis] = sign * n;
        positions[3 * vertex + ((axis + 1) % 3)] = sign * (2 * i - n);
        positions[3 * vertex + ((axis + 2) % 3)] = 2 * j - n;
        if (i < n && j < n) triangles.push(vertex, vertex + n + 1, vertex + n + 2, vertex, vertex + n + 2, vertex + 1);
      }
  const origins = Int32Array.from({ length: 12 * n * n }, (_, t) => Math.floor(t / (2 * n * n)));
  return { positions, triangles: Int32Array.from(triangles), origins };
}
