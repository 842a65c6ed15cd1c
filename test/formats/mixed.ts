import type { VolumeMesh } from '../../src/base/types.js';

const list = (text: string) => Uint32Array.from(text.match(/\d+/g)!, Number);

export const MIXED_VOLUME = 1 + 1 / 2 + 1 / 3 + 1 / 6;

/**
 * A unit cube with a pyramid on its side at x = 0 and a prism on that at x = 1, and a tetrahedron on top of the prism.
 * The first two are the region `air`.
 */
export function mixedMesh(): VolumeMesh {
  const cube = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];
  return {
    positions: Float64Array.of(...cube, 2, 0, 0, 2, 0, 1, -1, 0.5, 0.5, 1.25, 0.25, 2),
    tetrahedra: list('5 9 6 11'),
    prisms: list('1 8 2 5 9 6'),
    pyramids: list('0 4 7 3 10'),
    hexahedra: list('0 1 2 3 4 5 6 7'),
    boundary: list('1 2 8, 9 6 11, 5 11 6, 5 9 11, 0 4 10, 4 7 10, 7 3 10, 3 0 10'),
    boundaryQuadrilaterals: list('0 3 2 1, 1 8 9 5, 8 2 6 9, 4 5 6 7, 0 1 5 4, 2 3 7 6, 1 2 6 5'),
    regions: { ids: list('0 0 1 1'), names: ['water', 'air'] },
    tags: { ids: list('0 1 1 1 1 1 1 1, 0 1 1 1 1 1 2'), names: ['inlet', 'walls', 'membrane'] },
  };
}
