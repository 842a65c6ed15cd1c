import { expect } from 'vitest';
import { tetrahedronVolume, triangleArea } from '../../../kernel/vectors.js';
import { type Labels, type MeshOptions, type SurfaceInput, tetrahedralize } from '../../../src/index.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { type Triangles, box } from '../../measure/shapes.js';

export const UNIT = box([0, 0, 0], [1, 1, 1]);

function totals({ ids, names }: Labels, sizeOf: (item: number) => number): Record<string, number> {
  const sums: Record<string, number> = {};
  ids.forEach((id, item) => (sums[names[id]] = (sums[names[id]] ?? 0) + sizeOf(item)));
  return sums;
}

/** Meshes coarsely, checks that the mesh is valid, and gives the volume of each region and the area of each tag. */
export async function measured(input: SurfaceInput, options: MeshOptions = {}) {
  const mesh = await tetrahedralize(input, { edgeLength: '25%', threads: 1, ...options });
  const { positions: p, tetrahedra: c, boundary: b } = mesh;
  expect(Object.values(checkValidity(p, c).faults).filter(({ count }) => count > 0)).toEqual([]);
  return {
    ...mesh,
    volumes: totals(mesh.regions, (i) => tetrahedronVolume(p, c[4 * i], c[4 * i + 1], c[4 * i + 2], c[4 * i + 3])),
    areas: totals(mesh.tags, (i) => triangleArea(p, b[3 * i], b[3 * i + 1], b[3 * i + 2])),
  };
}

/** Matches an object with just these keys, whose values are within 0.005 of these. */
export function about(values: Record<string, number>) {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 2)]));
}

/** The triangles whose corners all pass a test. */
export function where({ positions, triangles }: Triangles, test: (x: number, y: number, z: number) => boolean) {
  const passes = (v: number) => test(positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]);
  return {
    positions,
    triangles: triangles.filter((_, i) => triangles.subarray(i - (i % 3), i - (i % 3) + 3).every(passes)),
  };
}

/** As a file of 32-bit numbers holds it. */
export const rounded = ({ positions, triangles }: Triangles) => ({ positions: positions.map(Math.fround), triangles });
