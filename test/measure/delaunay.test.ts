import { expect, it } from 'vitest';
import { describeDelaunayFaults, findDelaunayFaults, findPlanarDelaunayFaults } from '../../src/measure/delaunay.js';
import { cubes } from './shapes.js';

const NONE = new Uint32Array(0);
const faultsOf = (positions: ArrayLike<number>, tetrahedra: ArrayLike<number>, ids?: number[], boundary = NONE) =>
  findDelaunayFaults({
    positions: Float64Array.from(positions),
    tetrahedra: Uint32Array.from(tetrahedra),
    regions: { ids: ids ? Uint32Array.from(ids) : new Uint32Array(tetrahedra.length / 4), names: ['a', 'b'] },
    boundary,
  });
/** Two elements on a face whose circle has the radius 5. */
const lens = (up: number, down: number) => [5, 0, 0, -3, 4, 0, -3, -4, 0, 0, 0, up, 0, 0, -down];
const PAIR = [0, 1, 2, 3, 1, 0, 2, 4];

it('passes a grid, where every condition holds with nothing to spare', () => {
  const { positions, tetrahedra } = cubes([[0, 0, 0], [1, 0, 0], [0, 1, 0]]); // prettier-ignore
  const faults = faultsOf(positions, tetrahedra);
  expect(faults.interiorFaces).toBe(22);
  expect(describeDelaunayFaults(faults, 'face')).toBeUndefined();
});

it('finds a face that is not Delaunay by the last bit, whichever way the elements turn', () => {
  for (const corners of [PAIR, PAIR.map((_, slot) => PAIR[slot & 2 ? slot : slot ^ 1])]) {
    expect(faultsOf(lens(4, 6.25), corners).notDelaunay.count).toBe(0);
    const { count, vertices, at } = faultsOf(lens(4, 6.25 - 2 ** -50), corners).notDelaunay;
    expect([count, vertices[0].toSorted(), at]).toEqual([1, [0, 1, 2], [-1 / 3, 0, 0]]);
  }
});

it('holds a face between regions, or a listed one, to its smallest sphere', () => {
  const onFace = ({ encroachedFaces }: ReturnType<typeof faultsOf>) =>
    encroachedFaces.vertices.some((face) => face.every((vertex) => vertex < 3));
  expect(onFace(faultsOf(lens(4, 9), PAIR))).toBe(false);
  expect(onFace(faultsOf(lens(4, 9), PAIR, [0, 1]))).toBe(true);
  expect(onFace(faultsOf(lens(4, 9), PAIR, [0, 0], Uint32Array.of(0, 1, 2)))).toBe(true);
  expect(onFace(faultsOf(lens(5, 9), PAIR, [0, 1]))).toBe(false);
});

it('finds an encroached crease', () => {
  const edges = (reach: number) =>
    faultsOf([-1, 0, 0, 1, 0, 0, 0, reach, 0, 0, 0.3, 1.2], [0, 1, 2, 3]).encroachedEdges;
  expect([edges(1).count, edges(0.99).vertices.map((edge) => edge.toSorted())]).toEqual([0, [[0, 1]]]);
});

it('does the same in the plane', () => {
  const labels = { ids: new Uint32Array(2), names: ['a'] };
  const kite = (height: number) =>
    findPlanarDelaunayFaults({
      positions: Float64Array.of(-1, 0, 0, 1, 0, 0, 0, height, 0, 0, -2, 0),
      triangles: Uint32Array.of(0, 1, 2, 1, 0, 3),
      boundary: NONE,
      regions: labels,
      tags: labels,
    });
  expect(describeDelaunayFaults(kite(0.5), 'edge')).toBeUndefined();
  expect(describeDelaunayFaults(kite(0.49), 'edge')?.message).toBe('1 of 1 interior edge is not Delaunay, at (0, 0)');
});
