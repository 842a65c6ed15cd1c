import { describe, expect, it } from 'vitest';
import { measureQuality, worstElements } from '../../src/measure/quality.js';
import { cubes } from './shapes.js';

const REGULAR = Float64Array.of(1, 1, 1, -1, 1, -1, 1, -1, -1, -1, -1, 1);

describe('measureQuality', () => {
  it.each([
    [1, 0],
    [1e-12, 0],
    [1e12, 0],
    [1e-80, 0],
    [1, 5e6],
  ])('knows a regular tetrahedron of size %d at %d', (size, shift) => {
    const moved = REGULAR.map((x) => x * size + shift);
    const { quality, volume } = measureQuality(moved, [0, 1, 2, 3]);
    expect(volume / size ** 3).toBeCloseTo(8 / 3, 12);
    expect(quality.dihedral.min).toBeCloseTo(70.528779, 5);
    expect(quality.dihedral.max).toBeCloseTo(70.528779, 5);
    expect(quality.energy.max).toBeCloseTo(3, 12);
    expect(quality.radiusRatio.min).toBeCloseTo(1, 12);
    expect(quality.radiusEdge.max).toBeCloseTo(Math.sqrt(6) / 4, 12);
    expect(quality.energy.worstAt).toEqual([shift, shift, shift]);
  });

  it('finds the angles of a cube cut around its diagonal', () => {
    const { positions, tetrahedra } = cubes([[0, 0, 0]]);
    const { quality, volume } = measureQuality(positions, tetrahedra);
    expect(volume).toBeCloseTo(1, 12);
    expect(quality.dihedral.min).toBeCloseTo(45, 9);
    expect(quality.dihedral.max).toBeCloseTo(90, 9);
    expect(quality.dihedral.mean).toBeCloseTo((2 * 45 + 60 + 3 * 90) / 6, 9);
    expect(quality.dihedral.counts[4]).toBe(12);
    expect(quality.radiusEdge.max).toBeCloseTo(Math.sqrt(3) / 2, 12);
    for (const { edges, counts } of Object.values(quality)) expect(edges).toHaveLength(counts.length + 1);
  });

  it('gives a flat element infinite energy, an inverted one negative volume, and neither NaN', () => {
    const positions = Float64Array.of(...REGULAR, 9, 0, 0, 8, 0, 0, 8, 1, 0, 9, 1, 0);
    const tetrahedra = [1, 0, 2, 3, 4, 5, 6, 7, 0, 0, 0, 0];
    const { quality } = measureQuality(positions, tetrahedra);
    expect(quality.volume.min).toBeCloseTo(-8 / 3, 12);
    expect(quality.energy).toMatchObject({ max: Infinity, worstAt: [8.5, 0.5, 0] });
    for (const { min, max, mean } of Object.values(quality)) expect([min, max, mean]).not.toContain(NaN);
    expect(worstElements(positions, tetrahedra, 2).map(({ element }) => element)).toEqual([1, 2]);
  });
});
