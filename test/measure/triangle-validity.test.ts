import { expect, test } from 'vitest';
import { oneLabel } from '../../src/base/labels.js';
import { checkTriangles } from '../../src/measure/triangle-validity.js';

/** Two pairs of triangles that share the ends of a line. The middle of each pair's base bulges toward the other pair. */
function faultsOfLens(bulge: number): string[] {
  const { faults } = checkTriangles({
    positions: Float64Array.of(-1, 0, 0, 1, 0, 0, 0, 3, 0, 0, -bulge, 0, 0, -3, 0, 0, bulge, 0),
    triangles: Uint32Array.of(0, 3, 2, 3, 1, 2, 0, 4, 5, 4, 1, 5),
    boundary: new Uint32Array(0),
    regions: oneLabel(4, 'sheet'),
    tags: oneLabel(0, ''),
  });
  return Object.entries(faults).flatMap(([name, { count }]) => (count > 0 ? [name] : []));
}

test('finds pieces that overlap in a lens, and share only its ends', () => {
  expect([0.01, -0.01].map(faultsOfLens)).toEqual([['buried'], []]);
});
