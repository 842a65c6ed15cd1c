import { describe, expect, test } from 'vitest';
import type { VolumeMesh } from '../../src/base/types.js';
import { measureCells } from '../../src/measure/cell-quality.js';
import { checkCells } from '../../src/measure/cell-validity.js';
import { MIXED_VOLUME, mixedMesh } from '../formats/mixed.js';

function faultsOf(mesh: VolumeMesh): string[] {
  return Object.entries(checkCells(mesh.positions, mesh).faults).flatMap(([name, { count }]) => (count ? name : []));
}

describe('checkCells', () => {
  test('passes a sound mesh of all four kinds', () => {
    expect(faultsOf(mixedMesh())).toEqual([]);
    expect(checkCells(mixedMesh().positions, mixedMesh())).toMatchObject({ components: 1, unusedVertices: 0 });
  });

  test('finds a hexahedron that is inverted at one corner only', () => {
    const { positions, hexahedra, ...rest } = mixedMesh();
    positions.set([0.4, 0.4, 0.4], 3 * 6);
    const mesh = {
      ...rest,
      positions,
      hexahedra,
      tetrahedra: new Uint32Array(0),
      prisms: undefined,
      pyramids: undefined,
    };
    expect(measureCells(positions, mesh).volume).toBeGreaterThan(0);
    expect(faultsOf(mesh)).toEqual(['inverted']);
  });

  test('finds a quadrilateral that meets two triangles', () => {
    const tetrahedra = Uint32Array.of(5, 9, 6, 11, 0, 4, 7, 10, 0, 7, 3, 10);
    expect(faultsOf({ ...mixedMesh(), pyramids: undefined, tetrahedra })).toEqual(['unmatched']);
  });

  test('finds cells that overlap', () => {
    const mesh = mixedMesh();
    mesh.positions.set([-3, 0.5, 1.5], 3 * 11);
    mesh.positions.set([-1, 0.5, 3], 3 * 10);
    expect(faultsOf(mesh)).toEqual(['colliding']);
  });
});

describe('measureCells', () => {
  test('sums the volumes of all kinds', () => {
    expect(measureCells(mixedMesh().positions, mixedMesh()).volume).toBeCloseTo(MIXED_VOLUME, 14);
  });

  test('measures two cubes of which the second is sheared', () => {
    const square = (x: number, y: number) => [x, y, 0, x, y + 1, 0, x, y + 1, 1, x, y, 1];
    const positions = Float64Array.of(...square(0, 0), ...square(1, 0), ...square(2, 1));
    const hexahedra = Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 8, 9, 10, 11);
    const { nonOrthogonality, skewness } = measureCells(positions, { tetrahedra: new Uint32Array(0), hexahedra });
    expect(nonOrthogonality.max).toBeCloseTo((Math.atan(0.5) * 180) / Math.PI, 10);
    // The normal through the second centre meets the far face at its edge.
    expect(skewness.max).toBeCloseTo(1, 10);
  });
});
