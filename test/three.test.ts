import { BoxGeometry, BufferGeometry, InterleavedBuffer, InterleavedBufferAttribute, Mesh } from 'three';
import { expect, test } from 'vitest';
import { tetrahedralize } from '../src/index.js';
import { fromGeometry, toGeometry } from '../src/three.js';

test.each([
  ['indexed', new BoxGeometry(1, 2, 3)],
  ['not indexed', new BoxGeometry(1, 2, 3).toNonIndexed()],
])('a box that is %s comes back with each material on its own side', async (_, box) => {
  const mesh = await tetrahedralize(fromGeometry(box), { edgeLength: '30%' });
  expect(mesh.report.volume).toBeCloseTo(6, 2);
  const { groups, index, attributes } = toGeometry(mesh);
  expect(groups.map((group) => group.materialIndex)).toEqual([0, 1, 2, 3, 4, 5]);
  // three.js orders a box's sides +x, -x, +y, -y, +z, -z.
  const planes = [0.5, -0.5, 1, -1, 1.5, -1.5];
  groups.forEach(({ start, count }, side) => {
    for (let i = start; i < start + count; i++)
      expect(attributes.position.getComponent(index!.getX(i), side >> 1)).toBeCloseTo(planes[side], 2);
  });
});

test('interleaved, quantised positions are read as three.js draws them', () => {
  const buffer = new InterleavedBuffer(Uint8Array.of(255, 0, 0, 9, 0, 255, 0, 9, 0, 0, 51, 9), 4);
  const geometry = new BufferGeometry().setAttribute('position', new InterleavedBufferAttribute(buffer, 3, 0, true));
  expect([...fromGeometry(geometry).positions]).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 0.2]);
});

test('only the draw range is taken', () => {
  const box = new BoxGeometry();
  box.setDrawRange(9, 9);
  const { triangles, tags } = fromGeometry(box);
  expect([...triangles]).toEqual([...box.index!.array.slice(9, 18)]);
  expect([...tags!.ids]).toEqual([1, 2, 2]);
});

test('a Mesh given in place of its geometry is named as the mistake', () => {
  expect(() => fromGeometry(new Mesh(new BoxGeometry()) as never)).toThrow(/pass its \.geometry/);
});

test('draws the quadrilaterals of a mesh with other cells than tetrahedra', () => {
  const geometry = toGeometry({
    positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1),
    tetrahedra: new Uint32Array(),
    pyramids: Uint32Array.of(0, 1, 2, 3, 4),
    boundary: Uint32Array.of(0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4),
    boundaryQuadrilaterals: Uint32Array.of(0, 3, 2, 1),
    regions: { ids: Uint32Array.of(0), names: ['solid'] },
    tags: { ids: Uint32Array.of(1, 1, 1, 1, 0), names: ['base', 'sides'] },
  });
  expect([...geometry.index!.array]).toEqual([0, 3, 2, 0, 2, 1, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);
  expect(geometry.groups.map(({ count }) => count)).toEqual([6, 12]);
});
