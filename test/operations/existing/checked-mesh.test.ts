import { describe, expect, test } from 'vitest';
import { type MeshInput, coarsen, dual, improve, refine } from '../../../src/index.js';
import { cubes } from '../../measure/shapes.js';
import { block, expectMeasures, expectSound } from './meshes.js';

const reversed = (tetrahedra: Uint32Array, spared: number = -1): Uint32Array =>
  tetrahedra.map((vertex, slot) => (slot >> 2 === spared || !(slot & 2) ? vertex : tetrahedra[slot ^ 1]));

describe('a mesh that comes in', () => {
  test('may have all its elements reversed', () => {
    const mesh = block(2);
    const result = refine({ ...mesh, tetrahedra: reversed(mesh.tetrahedra) }, { elements: [0] });
    expectSound(result);
    expectMeasures(result, { solid: 8, surface: 24 });
  });

  test('is refused by every function if it is tangled, with the place', async () => {
    const mesh = block(2);
    const centre = mesh.positions.findIndex(
      (_, i) => i % 3 === 0 && mesh.positions.subarray(i, i + 3).join() === '1,1,1',
    );
    mesh.positions[centre] = 2.5;
    const error = { code: 'bad-input', message: expect.stringMatching(/tangled.*inside out.* at \(1\.\d+, /) };
    expect(() => refine(mesh, { edgeLength: 1 })).toThrow(expect.objectContaining(error));
    expect(() => dual(mesh)).toThrow(expect.objectContaining(error));
    await expect(improve(mesh)).rejects.toMatchObject(error);
    await expect(coarsen(mesh, { edgeLength: 2 })).rejects.toMatchObject(error);
  });

  test('has the element named that disagrees with all the others', () => {
    const { positions, tetrahedra } = cubes([[0, 0, 0]]);
    expect(() => dual({ positions, tetrahedra: reversed(tetrahedra, 0) })).toThrow(
      '(1 in all), the first at (0.75, 0.5, 0.25)',
    );
  });

  const cube = cubes([[0, 0, 0]]);
  test.each<[string, Partial<MeshInput>]>([
    ['no tetrahedra', { tetrahedra: [] }],
    ['not a multiple of 4', { tetrahedra: [0, 1, 2] }],
    ['there are 8 vertices', { tetrahedra: [0, 1, 2, 8] }],
    ['flat elements', { tetrahedra: [0, 1, 2, 2] }],
    ['two elements on one side', { tetrahedra: [0, 1, 2, 3, 0, 1, 2, 3] }],
    ['is NaN', { positions: cube.positions.with(4, NaN) }],
    ['not a side', { boundary: [1, 4, 6] }],
    ['listed twice', { boundary: [0, 1, 2, 2, 1, 0] }],
    ['2 entries for 6 tetrahedra', { regions: { ids: [0, 0], names: ['a'] } }],
    ['ten-node', { midNodes: {} } as Partial<MeshInput>],
  ])('is refused: %s', (words, change) => {
    const error = { code: 'bad-input', message: expect.stringContaining(words) };
    expect(() => dual({ ...cube, ...change })).toThrow(expect.objectContaining(error));
  });
});
