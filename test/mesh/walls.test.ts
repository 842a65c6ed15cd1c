import { describe, expect, it } from 'vitest';
import { mapElement } from '../../src/mesh/metric.js';
import { type WallPiece, sizeWalls } from '../../src/mesh/wall-sizes.js';
import { Walls } from '../../src/mesh/walls.js';
import { measureQuality } from '../../src/measure/quality.js';

/** The middle of a unit square plate, as it is measured from each of its two sides. */
const plate = (thickness: number, z = 0): WallPiece[] =>
  [0, 1, 0, 1].map((half) => ({
    corners: Float64Array.of(half, half, z, 1, 0, z, 0, 1, z),
    thickness,
    isRod: false,
    solidSides: 0,
    chord: Infinity,
  }));

describe('the sizes along walls', () => {
  it('leave elements regular while they are few enough', () => {
    expect(sizeWalls(plate(0.01), 0.05, Infinity).stretches).toEqual(Float32Array.of(1, 1, 1, 1));
  });

  it('stretch as little as keeps the count near a hundred thousand, and further only for a quarter million', () => {
    const [thin, thinner] = [1e-3, 1e-5].map((thickness) => sizeWalls(plate(thickness), 0.05, Infinity));
    expect(thin.elements / 1e5).toBeCloseTo(0.9, 1);
    expect(thinner.elements).toBeGreaterThan(2e5);
    expect(thinner.elements).toBeLessThan(2.5e5);
  });

  it('stretch the thinner of two walls first, and none past the limit', () => {
    const pieces = [...plate(0.01), ...plate(0.001, 1)];
    const { stretches } = sizeWalls(pieces, 0.05, Infinity);
    expect(stretches[0]).toBe(1);
    expect(stretches[4]).toBeGreaterThan(3);
    expect(Math.max(...sizeWalls(pieces, 0.05, 2).stretches)).toBeCloseTo(1.98, 1);
    expect(Math.max(...sizeWalls(pieces, 0.05, 2).stretches)).toBeLessThanOrEqual(2);
  });
});

describe('the metric of walls', () => {
  const walls = new Walls(plate(3e-4), { edgeLength: 0.05, maxStretch: Infinity, layers: 1 });
  /** A regular tetrahedron with edges of 0.004, squashed along z and put at a height. */
  const squashed = (factor: number, z: number) =>
    Float64Array.from([1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1], (x, i) =>
      i % 3 < 2 ? 0.3 + x * 0.0014 : z + (x * 0.0014) / factor,
    );

  it('makes a flat element in the wall regular again', () => {
    const positions = squashed(10, 0);
    const [map, image] = [new Float64Array(6), new Float64Array(12)];
    expect(walls.metricOn({ positions, vertexCount: 4 })!.mapOf(0, 1, 2, 3, map)).toBe(true);
    mapElement(map, positions, 0, 1, 2, 3, image);
    expect(measureQuality(image, [0, 1, 2, 3]).quality.energy.max).toBeLessThan(3.2);
  });

  it('does not excuse the same element away from the wall', () => {
    const metric = walls.metricOn({ positions: squashed(10, 0.01), vertexCount: 4 })!;
    expect(metric.mapOf(0, 1, 2, 3, new Float64Array(6))).toBe(false);
  });
});
