import { describe, expect, it } from 'vitest';
import type { Point } from '../../src/base/types.js';
import { checkValidity } from '../../src/measure/validity.js';
import { cubes, lens } from './shapes.js';

type Mesh = ReturnType<typeof cubes>;

const CUBE = cubes([[0, 0, 0]]);

/** The cube and a copy of it that shares no vertex. */
function withCopy(move: (x: number, axis: number) => number): Mesh {
  return {
    positions: Float64Array.of(...CUBE.positions, ...CUBE.positions.map((x, i) => move(x, i % 3))),
    tetrahedra: Uint32Array.of(...CUBE.tetrahedra, ...CUBE.tetrahedra.map((v) => v + 8)),
  };
}

function faultsOf({ positions, tetrahedra }: Mesh): string[] {
  const { faults } = checkValidity(positions, tetrahedra);
  return Object.entries(faults).flatMap(([name, { count }]) => (count > 0 ? [name] : []));
}

describe('checkValidity', () => {
  it.each([1, 1e-120, 1e120])('passes a block of size %d with a cavity and a core in it', (size) => {
    const cells = Array.from({ length: 125 }, (_, i) => [i % 5, Math.floor(i / 5) % 5, Math.floor(i / 25)] as const);
    const kept = cells.filter((cell) => Math.max(...cell.map((x) => Math.abs(x - 2))) !== 1);
    const { positions, tetrahedra } = cubes(kept.map((cell) => [...cell]));
    const scaled = positions.map((x) => x * size);
    expect(faultsOf({ positions: scaled, tetrahedra })).toEqual([]);
    const validity = checkValidity(scaled, tetrahedra);
    expect(validity).toMatchObject({ components: 2, unusedVertices: 0, nonManifoldEdges: 0, nonManifoldVertices: 0 });
    expect(validity.boundary).toHaveLength(3 * 12 * (25 + 9 + 1));
  });

  it('decides orientation exactly', () => {
    const sliver = (height: number): Mesh => ({
      positions: Float64Array.of(0.5, 0.5, 0, 12, 12, 0, 24, 24, 1, 0.5, 0.5 + height, 1),
      tetrahedra: Uint32Array.of(0, 1, 2, 3),
    });
    expect([2 ** -53, 0, -(2 ** -53)].map((height) => faultsOf(sliver(height)))).toEqual([['inverted'], ['flat'], []]);
  });

  it('finds nothing else wrong with a mesh of the opposite convention', () => {
    expect(faultsOf({ ...CUBE, positions: CUBE.positions.map((x) => -x) })).toEqual(['inverted']);
  });

  it('finds a repeated element', () => {
    const tetrahedra = Uint32Array.of(...CUBE.tetrahedra, ...CUBE.tetrahedra.subarray(0, 4));
    expect(faultsOf({ ...CUBE, tetrahedra })).toContain('folded');
  });

  it('finds parts that overlap, that lie inside each other, or whose vertices were not merged', () => {
    expect(faultsOf(withCopy((x) => x + 0.9))).toEqual(['colliding']);
    expect(faultsOf(withCopy((x) => x / 10 + 0.3))).toEqual(['buried']);
    expect(faultsOf(withCopy((x, axis) => (axis === 0 ? x + 1 : x)))).toEqual(['colliding']);
    expect(faultsOf(withCopy((x, axis) => (axis === 0 ? x + 1 + 2 ** -51 : x)))).toEqual([]);
  });

  it('finds pieces that overlap in a lens, and share only its rim', () => {
    expect(faultsOf(lens(0.01))).toEqual(['buried']);
    expect(faultsOf(lens(-0.01))).toEqual([]);
  });

  it('finds a core that is too large for its cavity', () => {
    const cells = Array.from({ length: 27 }, (_, i): Point => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]);
    const shell = cubes(cells.filter((cell) => cell.join() !== '1,1,1'));
    const withCore = (width: number): Mesh => ({
      positions: Float64Array.of(...shell.positions, ...CUBE.positions.map((x) => 1.5 + width * (x - 0.5))),
      tetrahedra: Uint32Array.of(...shell.tetrahedra, ...CUBE.tetrahedra.map((v) => v + shell.positions.length / 3)),
    });
    expect([0.99, 1.01].map((width) => faultsOf(withCore(width)))).toEqual([[], ['buried']]);
  });

  it('finds a hanging node', () => {
    const positions = Float64Array.of(0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, -1, 1, 1, 0);
    const tetrahedra = Uint32Array.of(0, 1, 2, 3, 1, 0, 5, 4, 5, 0, 2, 4);
    expect(faultsOf({ positions, tetrahedra })).toEqual(['colliding']);
  });

  it('counts pinches, which are no fault', () => {
    // prettier-ignore
    const mesh = cubes([[0, 0, 0], [1, 1, 0], [2, 2, 1]]);
    expect(faultsOf(mesh)).toEqual([]);
    const validity = checkValidity(mesh.positions, mesh.tetrahedra);
    expect(validity).toMatchObject({ components: 3, nonManifoldEdges: 1, nonManifoldVertices: 1 });
  });
});
