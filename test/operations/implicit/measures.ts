import { expect } from 'vitest';
import { tetrahedronVolume, triangleArea } from '../../../kernel/vectors.js';
import type { VoxelImage } from '../../../src/operations/implicit/voxels.js';
import { checkValidity } from '../../../src/measure/validity.js';
import type { Point, VolumeMesh } from '../../../src/base/types.js';

export type Field = (x: number, y: number, z: number) => number;

/** The same shape, turned off all the axes. */
export function tilted(field: Field): Field {
  return (x, y, z) => {
    const across = 0.6 * x + 0.8 * y;
    return field(0.8 * x - 0.6 * y, 0.96 * across - 0.28 * z, 0.28 * across + 0.96 * z);
  };
}

/** An image of a function of the voxel indices. */
export function sampled(size: Point, field: Field): VoxelImage & { values: Float32Array } {
  const [nx, ny, nz] = size;
  const valueOf = (i: number): number => field(i % nx, Math.floor(i / nx) % ny, Math.floor(i / (nx * ny)));
  return { size, values: new Float32Array(nx * ny * nz).map((_, i) => valueOf(i)) };
}

/** Asserts that a mesh is valid with a manifold boundary, and gives its pieces and its boundary's Euler number. */
export function topologyOf({ positions, tetrahedra }: VolumeMesh): { pieces: number; euler: number } {
  const { faults, components, boundary, nonManifoldEdges, nonManifoldVertices } = checkValidity(positions, tetrahedra);
  expect(Object.entries(faults).filter(([, { count }]) => count > 0)).toEqual([]);
  expect(nonManifoldEdges + nonManifoldVertices).toBe(0);
  return { pieces: components, euler: new Set(boundary).size - boundary.length / 6 };
}

export function volumesOf({ positions, tetrahedra: t, regions }: VolumeMesh): Record<string, number> {
  const volumes = regions.names.map(() => 0);
  regions.ids.forEach(
    (id, i) => (volumes[id] += tetrahedronVolume(positions, t[4 * i], t[4 * i + 1], t[4 * i + 2], t[4 * i + 3])),
  );
  return Object.fromEntries(regions.names.map((name, id) => [name, volumes[id]]));
}

export function areasOf({ positions, boundary: b, tags }: VolumeMesh): Record<string, number> {
  const areas = tags.names.map(() => 0);
  tags.ids.forEach((id, i) => (areas[id] += triangleArea(positions, b[3 * i], b[3 * i + 1], b[3 * i + 2])));
  return Object.fromEntries(tags.names.map((name, id) => [name, areas[id]]));
}

export function pointsOf(positions: Float64Array, vertices: Iterable<number>): Point[] {
  return Array.from(new Set(vertices), (v) => [positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]]);
}

export function expectWithin(value: number, expected: number, share: number): void {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
}
