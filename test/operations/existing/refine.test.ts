import { describe, expect, test } from 'vitest';
import { squaredDistance, tetrahedronVolume } from '../../../kernel/vectors.js';
import { solveSeries } from '../../../scripts/examples/adaptive-laplace.js';
import { type Point, Refinement, type VolumeMesh, improve, refine } from '../../../src/index.js';
import { elementCentre } from '../../../src/measure/quality.js';
import { cubes } from '../../measure/shapes.js';
import {
  LABELLED_MEASURES,
  block,
  expectMeasures,
  expectSound,
  faceKeys,
  labelledBlock,
  pointOf,
  shaken,
  smallestAngle,
  volumeOfElement,
} from './meshes.js';

const elementsOf = (mesh: VolumeMesh): number[] => [...mesh.regions.ids.keys()];
const cornersOf = (mesh: VolumeMesh, t: number): Point[] =>
  [0, 1, 2, 3].map((k) => pointOf(mesh, mesh.tetrahedra[4 * t + k]));
const where = (mesh: VolumeMesh, holds: (corner: Point) => boolean): number[] =>
  elementsOf(mesh).filter((t) => cornersOf(mesh, t).some(holds));
const longestEdge = ({ positions, tetrahedra: c }: VolumeMesh, t: number): number =>
  Math.sqrt(
    Math.max(
      ...[0, 1, 2, 3].flatMap((i) => [0, 1, 2].map((j) => squaredDistance(positions, c[4 * t + i], c[4 * t + j]))),
    ),
  );

describe('refine', () => {
  test("halves a cube's diagonal in all six elements, and gives eight such cubes after three rounds", () => {
    const refinement = new Refinement(block(1));
    let mesh = refinement.refine({ elements: [2] });
    expect([...mesh.parents]).toEqual([0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5]);
    expect(pointOf(mesh, 8)).toEqual([0.5, 0.5, 0.5]);
    for (let round = 1; round < 3; round++) mesh = refinement.refine({ elements: elementsOf(mesh) });
    expect([mesh.parents.length, mesh.positions.length / 3]).toEqual([48, 27]);
    expect(smallestAngle(mesh)).toBeCloseTo(45, 6);
  });

  test('is conforming and nested, keeps labels, and interpolates fields', () => {
    const input = labelledBlock();
    const mesh = refine(input, { edgeLength: 1.2, fields: { place: input.positions } });
    expectSound(mesh);
    expectMeasures(mesh, LABELLED_MEASURES);
    expect(Math.max(...elementsOf(mesh).map((t) => longestEdge(mesh, t)))).toBeLessThanOrEqual(1.2);
    expect(mesh.positions.slice(0, input.positions.length)).toEqual(input.positions);
    expect(Math.max(...mesh.fields.place.map((x, i) => Math.abs(x - mesh.positions[i])))).toBeLessThan(1e-14);
    const left = elementsOf(input).map((t) => volumeOfElement(input, t));
    let least = 0;
    mesh.parents.forEach((parent, t) => {
      left[parent] -= volumeOfElement(mesh, t);
      const points = Float64Array.from([...cornersOf(input, parent), ...cornersOf(mesh, t)].flat());
      for (let i = 0; i < 16; i++)
        least = Math.min(least, tetrahedronVolume(points, 4 + (i >> 2), (i & 3) ^ 1, (i & 3) ^ 2, (i & 3) ^ 3));
    });
    expect(least).toBeGreaterThan(-1e-14);
    expect(Math.max(...left.map(Math.abs))).toBeLessThan(1e-14);
  });

  test('follows a sizing by place, by region and by tag', () => {
    const sources = [{ type: 'point' as const, at: [6, 6, 6] as Point, length: 0.1 }];
    const mesh = refine(labelledBlock(), {
      sizing: { sources, parts: { left: { length: 1.3 } }, tags: { inlet: { length: 0.6 } } },
    });
    expectSound(mesh);
    const longestWhere = (holds: (corner: Point) => boolean): number =>
      Math.max(...where(mesh, holds).map((t) => longestEdge(mesh, t)));
    expect(longestWhere((corner) => corner.join() === '6,6,6')).toBeLessThanOrEqual(0.1);
    expect(longestWhere((corner) => corner.join() === '0,3,3')).toBeLessThanOrEqual(0.6);
    expect(longestWhere(([x]) => x < 3)).toBeLessThanOrEqual(1.3);
    expect(longestWhere((corner) => corner.join() === '6,0,0')).toBeGreaterThan(1.3);
  });

  test('keeps angles bounded over thirty rounds toward a corner, which halve its edges ten times', async () => {
    let mesh: VolumeMesh = await improve(shaken(block(3), 0.24, [0, 3]));
    const refinement = new Refinement(mesh);
    const angles = Array.from({ length: 30 }, () => {
      mesh = refinement.refine({ elements: where(mesh, (corner) => Math.hypot(...corner) === 0) });
      return smallestAngle(mesh);
    });
    expectSound(mesh);
    expect(
      Math.max(...where(mesh, (corner) => Math.hypot(...corner) === 0).map((t) => longestEdge(mesh, t))),
    ).toBeLessThan(2 / 1024);
    expect(Math.min(...angles)).toBeGreaterThan(10);
    expect(angles[29]).toBeCloseTo(angles[14], 6);
  });

  test('splits an edge on both sides of a pinch', () => {
    const refinement = new Refinement(
      cubes([
        [0, 0, 0],
        [1, 1, 0],
      ]),
    );
    let mesh = refinement.refine({ elements: [] });
    for (let round = 0; round < 5; round++)
      mesh = refinement.refine({ elements: elementsOf(mesh).filter((t) => mesh.parents[t] < 6) });
    expectSound(mesh);
    expect(mesh.parents.filter((parent) => parent >= 6).length).toBeGreaterThan(6);
  });

  test('beats uniform refinement on an L-shaped solid, with no more elements', () => {
    const uniform = solveSeries(false, 9216).at(-1)!;
    expect(uniform.elements).toBe(9216);
    expect(solveSeries(true, 9216).at(-1)!.error).toBeLessThan(0.8 * uniform.error);
  });
});

describe('Refinement', () => {
  test('undoes refinement in one place, leaves the rest alone, and can go back to the original', () => {
    const input = labelledBlock();
    const refinement = new Refinement(input);
    const fine = refinement.refine({ edgeLength: 1.2, fields: { place: input.positions } });
    const isLeft = (mesh: VolumeMesh, t: number): boolean => elementCentre(mesh.positions, mesh.tetrahedra, t)[0] < 3;
    const half = refinement.undo({ elements: elementsOf(fine).filter((t) => isLeft(fine, t)), fields: fine.fields });
    expectSound(half);
    expectMeasures(half, LABELLED_MEASURES);
    const rightOf = (mesh: VolumeMesh): string =>
      elementsOf(mesh)
        .filter((t) => !isLeft(mesh, t))
        .map((t) => cornersOf(mesh, t))
        .join();
    expect(rightOf(half)).toBe(rightOf(fine));
    expect(where(half, ([x]) => x === 0)).toHaveLength(where(input, ([x]) => x === 0).length);

    const again = refinement.refine({ elements: [0, 1, 2], fields: half.fields });
    expectSound(again);
    expect(Math.max(...again.fields.place.map((x, i) => Math.abs(x - again.positions[i])))).toBeLessThan(1e-14);
    const back = refinement.undo({ elements: elementsOf(again), fields: again.fields });
    expect([back.positions, back.tetrahedra, back.fields.place]).toEqual([
      input.positions,
      input.tetrahedra,
      input.positions,
    ]);
    expect(faceKeys(back)).toEqual(faceKeys(input));
  });

  test('is unchanged by a step that fails', () => {
    const refinement = new Refinement(block(2));
    const before = refinement.refine({ elements: [0] });
    const fails = (options: object, code: string): void =>
      expect(() => refinement.refine(options)).toThrow(expect.objectContaining({ code }));
    fails({ elements: elementsOf(before), maxElements: 70 }, 'too-large');
    fails({ edgeLength: 1e-4 }, 'too-large');
    fails({}, 'bad-option');
    fails({ elements: [1000] }, 'bad-input');
    fails({ elements: [0], fields: { u: [1, 2] } }, 'bad-input');
    expect(refinement.refine({ elements: [] })).toEqual(before);
  });

  test('stops with an error where doubles run out', () => {
    const cube = block(1);
    const refinement = new Refinement({ ...cube, positions: cube.positions.map((x) => x + 2 ** 50) });
    expect(() => refinement.refine({ edgeLength: 0.1 })).toThrow('too thin or too small to halve');
  });
});
