import { describe, expect, test } from 'vitest';
import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { Dual } from '../../../src/operations/existing/dual.js';
import { polyhedraOf } from '../../../src/operations/existing/polyhedra.js';
import { type DualKind, dual } from '../../../src/index.js';
import { block, labelledBlock, pointOf } from './meshes.js';

describe.each<DualKind>(['median', 'voronoi'])('the %s dual', (kind) => {
  const mesh = labelledBlock();
  const { volumes, faces, boundary, parts } = dual(mesh, { kind });

  test('has the volume of each region and the area of each tag', () => {
    const total = (values: Float64Array, ids: Uint32Array, id: number): number =>
      values.reduce((sum, x, i) => sum + (ids[i] === id ? x : 0), 0);
    expect(volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(216, 9);
    expect(total(parts.volumes, parts.regions.ids, parts.regions.names.indexOf('left'))).toBeCloseTo(108, 9);
    expect(total(boundary.areas, boundary.tags.ids, boundary.tags.names.indexOf('inlet'))).toBeCloseTo(4, 9);
  });

  test('closes each cell', () => {
    const sums = new Float64Array(mesh.positions.length);
    faces.normals.forEach((component, i) => {
      const face = Math.floor(i / 3);
      sums[3 * faces.cells[2 * face] + (i % 3)] += faces.areas[face] * component;
      sums[3 * faces.cells[2 * face + 1] + (i % 3)] -= faces.areas[face] * component;
    });
    boundary.normals.forEach(
      (component, i) =>
        (sums[3 * boundary.cells[Math.floor(i / 3)] + (i % 3)] += boundary.areas[Math.floor(i / 3)] * component),
    );
    expect(Math.max(...sums.map(Math.abs))).toBeLessThan(1e-11);
  });

  test('gives polyhedra that are watertight and enclose those volumes', () => {
    const { positions, faces: stream, faceoffsets } = polyhedraOf(new Dual(mesh, { kind }));
    faceoffsets.forEach((end, part) => {
      const [along, against]: string[][] = [[], []];
      let volume = 0;
      for (let at = (faceoffsets[part - 1] ?? 0) + 1; at < end; at += 5) {
        const [a, b, c, d] = stream.subarray(at + 1, at + 5);
        volume += tetrahedronVolume(positions, 0, a, b, c) + tetrahedronVolume(positions, 0, a, c, d);
        along.push(`${a} ${b}`, `${b} ${c}`, `${c} ${d}`, `${d} ${a}`);
        against.push(`${b} ${a}`, `${c} ${b}`, `${d} ${c}`, `${a} ${d}`);
      }
      expect(along.sort().join()).toBe(against.sort().join());
      expect(volume).toBeCloseTo(parts.volumes[part], 9);
    });
  });
});

test('the median dual quarters a regular tetrahedron', () => {
  const { volumes, faces } = dual({ positions: [1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1], tetrahedra: [0, 1, 2, 3] });
  expect([...volumes]).toEqual(Array(4).fill(expect.closeTo(2 / 3, 12)));
  expect([...faces.areas]).toEqual(Array(6).fill(expect.closeTo(Math.SQRT2 / 3, 12)));
  expect([...faces.normals.subarray(0, 3)]).toEqual(
    [0, -Math.SQRT1_2, -Math.SQRT1_2].map((x) => expect.closeTo(x, 12)),
  );
});

test('the Voronoi dual of a grid is cubes, also far from the origin', () => {
  const grid = block(2);
  const { volumes, faces } = dual({ ...grid, positions: grid.positions.map((x) => x + 1e9) }, { kind: 'voronoi' });
  volumes.forEach((volume, vertex) =>
    expect(volume).toBeCloseTo(
      pointOf(grid, vertex).reduce((size, x) => size * (x === 1 ? 1 : 0.5), 1),
      12,
    ),
  );
  const centre = volumes.findIndex((volume) => volume > 0.9);
  const areas = faces.areas.filter((_, face) => faces.cells.subarray(2 * face, 2 * face + 2).includes(centre));
  expect([...areas.sort()]).toEqual([...Array(8).fill(expect.closeTo(0, 12)), ...Array(6).fill(expect.closeTo(1, 12))]);
});
