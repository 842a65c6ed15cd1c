// Ways to move and to spoil a surface, and the checks that every mesh must pass.
import { expect } from 'vitest';
import { TriangleTree } from '../envelope/triangle-tree.js';
import { seededRandom } from '../kernel/random.js';
import { brokenPromises } from '../scripts/judge/promises.js';
import { type MeshOptions, tetrahedralize } from '../src/index.js';
import { checkValidity } from '../src/measure/validity.js';
import type { Triangles } from './measure/shapes.js';

export const mapped = ({ positions, triangles }: Triangles, move: (p: number[]) => number[]): Triangles => ({
  positions: Float64Array.from(
    Array.from({ length: positions.length / 3 }, (_, i) => move([...positions.subarray(3 * i, 3 * i + 3)])).flat(),
  ),
  triangles,
});

/** About an axis through the origin that lines up with nothing. */
export function turned(shape: Triangles, angle: number): Triangles {
  const [u, v, w] = [2 / 7, 3 / 7, 6 / 7];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return mapped(shape, ([x, y, z]) => {
    const along = (u * x + v * y + w * z) * (1 - cos);
    return [
      x * cos + (v * z - w * y) * sin + u * along,
      y * cos + (w * x - u * z) * sin + v * along,
      z * cos + (u * y - v * x) * sin + w * along,
    ];
  });
}

/** Each triangle becomes the triangles that `change` makes of its three corners. */
export function remade(
  { positions, triangles }: Triangles,
  change: (corners: number[][], i: number) => number[][][],
): Triangles {
  const corner = (at: number) => [...positions.subarray(3 * triangles[at], 3 * triangles[at] + 3)];
  const all = Array.from({ length: triangles.length / 3 }, (_, i) =>
    change(
      [0, 1, 2].map((k) => corner(3 * i + k)),
      i,
    ),
  ).flat(3);
  return { positions: Float64Array.from(all), triangles: Uint32Array.from({ length: all.length / 3 }, (_, i) => i) };
}

export const reversed = (shape: Triangles) => remade(shape, (t) => [t.toReversed()]);

export function halfReversed(shape: Triangles, seed = 1) {
  const random = seededRandom(seed);
  return remade(shape, (t) => [random() < 0.5 ? t.toReversed() : t]);
}

export const treeOf = ({ positions, triangles }: Triangles) => new TriangleTree(positions, triangles);

/** Meshes coarsely, and holds the result to the promises. */
export async function meshed(shape: Triangles, options: MeshOptions = {}) {
  const mesh = await tetrahedralize(shape, { edgeLength: '20%', threads: 1, ...options });
  expect(brokenPromises(shape, mesh)).toEqual([]);
  // The judge passes faces that touch or cross by rounding error, and the product's own check does not.
  expect(checkValidity(mesh.positions, mesh.tetrahedra).faults.colliding.count).toBe(0);
  return mesh;
}
