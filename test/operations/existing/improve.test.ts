import { describe, expect, test } from 'vitest';
import { checkMesh, plainMesh } from '../../../src/operations/existing/checked-mesh.js';
import { type VolumeMesh, delaunay, improve } from '../../../src/index.js';
import { measureFidelity } from '../../../src/operations/check/fidelity.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { faceSlot } from '../../../src/mesh/faces.js';
import { cubes } from '../../measure/shapes.js';
import {
  LABELLED_MEASURES,
  block,
  cells,
  expectMeasures,
  expectSound,
  faceKeys,
  facesOf,
  labelledBlock,
  measuresOf,
  pointOf,
  roughBall,
  shaken,
  smallestAngle,
} from './meshes.js';

describe('improve', () => {
  test('takes a ball full of slivers to 30 degrees, within epsilon of its boundary, the same way each time', async () => {
    const ball = roughBall(150, 150);
    const result = await improve(ball);
    expectSound(result);
    expect(smallestAngle(ball)).toBeLessThan(3);
    expect(smallestAngle(result)).toBeGreaterThan(30);
    expect(result.report.warnings).toEqual([]);
    const fit = measureFidelity(result, { positions: ball.positions, triangles: ball.boundary });
    expect([...fit.stray, ...fit.lost]).toEqual([]);
    expect(await improve(ball)).toEqual(result);
  });

  test('mends the elements that the creases of a coarse boundary hold, within epsilon', async () => {
    const points = Array.from({ length: 30 }, (_, i) => {
      const z = Math.sin(7.3 * i * i);
      return [Math.sqrt(1 - z * z) * Math.cos(2.4 * i), Math.sqrt(1 - z * z) * Math.sin(2.4 * i), 0.3 * z];
    });
    const ball = delaunay({ positions: points.flat() });
    const result = await improve(ball, { minAngle: 20 });
    expectSound(result);
    expect(smallestAngle(result)).toBeGreaterThan(18);
    const fit = measureFidelity(result, { positions: ball.positions, triangles: ball.boundary });
    expect([...fit.stray, ...fit.lost]).toEqual([]);
  });

  test('refines a flattened grid, whose elements are all equally bad, and keeps its volume', async () => {
    const grid = block(2);
    const plate = { ...grid, positions: grid.positions.map((x, i) => (i % 3 === 2 ? x / 12 : x)) };
    const { report } = await improve(plate, { minAngle: 20, epsilon: 0.03 });
    expect(report.before.dihedral.min).toBeLessThan(6);
    expect(report.quality.dihedral.min).toBeGreaterThan(18);
    expect(Math.abs(report.volume / (8 / 12) - 1)).toBeLessThan(0.01);
  });

  test('keeps every tagged face exactly with a fixed boundary', async () => {
    for (const mesh of [roughBall(150, 150), labelledBlock()]) {
      const result = await improve(mesh, { fixedBoundary: true });
      expectSound(result);
      expect(faceKeys(result)).toEqual(faceKeys(mesh));
      expect(smallestAngle(result)).toBeGreaterThan(smallestAngle(mesh) + 5);
    }
  });

  test('keeps regions, tags and the way that an interface faces, while their faces change', async () => {
    const mesh = labelledBlock();
    // The interface is turned to face from the left region to the right.
    mesh.tags.ids.forEach((tag, face) => tag === 1 && mesh.boundary.subarray(3 * face, 3 * face + 3).reverse());
    const result = await improve(mesh);
    expectSound(result);
    expect(smallestAngle(result)).toBeGreaterThan(30);
    expect(faceKeys(result)).not.toEqual(faceKeys(mesh));
    expectMeasures(result, LABELLED_MEASURES, 2);
    for (const [a, b, c] of facesOf(result).filter((_, face) => result.tags.ids[face] === 1))
      expect((b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])).toBeGreaterThan(0);
  });

  test('keeps a sheet that ends inside a region', async () => {
    const mesh = shaken(block(4), 0.24, [0, 2, 4]);
    const faces = Array.from(mesh.tetrahedra, (_, slot) => [0, 1, 2].map((k) => mesh.tetrahedra[faceSlot(slot, k)]));
    const isOnSheet = (vertex: number): boolean => pointOf(mesh, vertex)[0] === 2 && pointOf(mesh, vertex)[1] <= 2;
    const boundary = faces
      .filter((face, slot) => face.every(isOnSheet) && pointOf(mesh, mesh.tetrahedra[slot])[0] < 2)
      .flat();
    const input = plainMesh(
      checkMesh({ ...mesh, boundary, tags: { ids: new Uint8Array(boundary.length / 3), names: ['baffle'] } }),
    );
    const result = await improve(input);
    expectSound(result);
    const baffleOf = (of: VolumeMesh): string[] => faceKeys(of).filter((key) => key.startsWith('baffle'));
    expect(baffleOf(result)).toEqual(baffleOf(input));
    expect(measuresOf(result).baffle).toBeCloseTo(8, 9);
    expect(smallestAngle(result)).toBeGreaterThan(smallestAngle(input));
  });

  test('leaves parts joined that touch at an edge or a point', async () => {
    const corners = [
      [0, 0, 0],
      [2, 2, 0],
      [4, 4, 2],
    ];
    const places = corners.flatMap((corner) => cells(2, 2, 2).map((cell) => cell.map((x, k) => x + corner[k])));
    const mesh = shaken(plainMesh(checkMesh(cubes(places as never))), 0.24, [0, 2, 4, 6]);
    const result = await improve(mesh);
    expectSound(result);
    expectMeasures(result, { solid: 24, surface: 72 }, 2);
    expect(checkValidity(result.positions, result.tetrahedra).nonManifoldEdges).toBe(2);
  });

  test.each([
    ['a grid that is good already', (x: number): number => x],
    ['a flattened grid', (x: number, i: number): number => (i % 3 === 2 ? x / 30 : x)],
    ['a stretched grid', (x: number, i: number): number => (i % 3 === 2 ? x * 12 : x)],
  ])('never worsens the smallest angle or the largest energy of %s', async (_, deform) => {
    const mesh = block(2);
    for (const fixedBoundary of [false, true]) {
      const { before, quality } = (await improve({ ...mesh, positions: mesh.positions.map(deform) }, { fixedBoundary }))
        .report;
      expect(quality.dihedral.min).toBeGreaterThan(before.dihedral.min * (1 - 1e-8));
      expect(quality.energy.max).toBeLessThan(before.energy.max * (1 + 1e-8));
    }
  });

  test('says when the target is missed, and gives a sound mesh when it is cancelled', async () => {
    const result = await improve(roughBall(60, 30), { signal: AbortSignal.abort() });
    expectSound(result);
    expect(result.report.warnings.map(({ code }) => code)).toEqual(['stopped-early', 'quality-missed']);
  });
});
