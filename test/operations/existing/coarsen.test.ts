import { describe, expect, test } from 'vitest';
import { squaredDistance } from '../../../kernel/vectors.js';
import { type VolumeMesh, coarsen, coarsenLevels, improve, refine } from '../../../src/index.js';
import { measureFidelity } from '../../../src/operations/check/fidelity.js';
import { measureQuality } from '../../../src/measure/quality.js';
import { edgesOf } from '../../../src/mesh/edges.js';
import { cubes } from '../../measure/shapes.js';
import {
  LABELLED_MEASURES,
  block,
  cells,
  expectMeasures,
  expectSound,
  faceKeys,
  labelledBlock,
  pointOf,
  roughBall,
  smallestAngle,
} from './meshes.js';

function meanEdge({ positions, tetrahedra }: VolumeMesh): number {
  const { ends } = edgesOf(tetrahedra);
  return (
    ends.reduce((sum, vertex, i) => sum + Math.sqrt(squaredDistance(positions, vertex, ends[i ^ 1])), 0) / ends.length
  );
}

describe('coarsen', () => {
  test('gives a cube edges of the length asked for, and keeps it a cube', async () => {
    const result = await coarsen(block(10), { edgeLength: 2.5 });
    expectSound(result);
    expectMeasures(result, { solid: 1000, surface: 600 });
    expect(Math.abs(meanEdge(result) / 2.5 - 1)).toBeLessThan(0.15);
    expect(smallestAngle(result)).toBeGreaterThan(20);
    expect(result.report.warnings).toEqual([]);
  });

  test('keeps regions and tags', async () => {
    const mesh = labelledBlock();
    const result = await coarsen(mesh, { edgeLength: 3 });
    expectSound(result);
    expectMeasures(result, LABELLED_MEASURES);
    expect(result.tetrahedra.length).toBeLessThan(mesh.tetrahedra.length / 4);
    expect(faceKeys(await coarsen(mesh, { edgeLength: 3, fixedBoundary: true }))).toEqual(faceKeys(mesh));
  });

  test('stays within epsilon of a curved boundary', async () => {
    const ball = roughBall(400, 200);
    const result = await coarsen(ball, { edgeLength: 1, epsilon: 0.03 });
    expectSound(result);
    expect(result.boundary.length).toBeLessThan(ball.boundary.length / 2);
    const fit = measureFidelity(result, { positions: ball.positions, triangles: ball.boundary }, { epsilon: 0.03 });
    expect([...fit.stray, ...fit.lost]).toEqual([]);
  });

  test('warns of the volume that chords cut off, and of an angle that it misses', async () => {
    const ball = roughBall(100, 0);
    const { report } = await coarsen(ball, { edgeLength: 1, minAngle: 55 });
    const change = 100 * (1 - report.volume / measureQuality(ball.positions, ball.tetrahedra).volume);
    expect(change).toBeGreaterThan(1);
    expect(report.warnings).toMatchObject([
      { code: 'shape-changed', message: expect.stringContaining(`changed by ${change.toFixed(1)}%`) },
      { code: 'quality-missed', at: report.quality.dihedral.worstAt },
    ]);
  });

  test('does not let the sides of a narrow, wavy slit cross', async () => {
    const { positions, tetrahedra } = cubes(cells(8, 8, 5).filter(([x, , z]) => z !== 2 || x === 0));
    const bent = positions.map((value, i) =>
      i % 3 < 2
        ? value
        : value - (value > 2 ? 0.99 : 0) + 0.2 * Math.sin(positions[i - 2]) * Math.cos(positions[i - 1]),
    );
    const result = await coarsen({ positions: bent, tetrahedra }, { edgeLength: 3, epsilon: 0.3 });
    expectSound(result);
    expect(result.tetrahedra.length).toBeLessThan(tetrahedra.length);
  });
});

describe('coarsenLevels', () => {
  test('makes levels whose weights carry a linear function exactly to the next finer one', async () => {
    const ball = await improve(roughBall(400, 600));
    const levels = await coarsenLevels(ball, { levels: 2 });
    expect(levels).toHaveLength(2);
    const linear = (mesh: VolumeMesh, vertex: number): number =>
      pointOf(mesh, vertex).reduce((sum, x, k) => sum + (k + 2) * x, 1);
    levels.forEach((level, i) => {
      const finer = levels[i - 1] ?? ball;
      expectSound(level);
      expect(level.positions.length).toBeLessThan(finer.positions.length / 2);
      const { vertices, weights } = level.interpolation;
      expect(weights).toHaveLength((4 * finer.positions.length) / 3);
      for (let vertex = 0; vertex < weights.length / 4; vertex++) {
        const value = [0, 1, 2, 3].reduce(
          (sum, k) => sum + weights[4 * vertex + k] * linear(level, vertices[4 * vertex + k]),
          0,
        );
        expect(value).toBeCloseTo(linear(finer, vertex), 10);
      }
      expect(Math.min(...weights)).toBeGreaterThan(-0.5);
    });
  });

  test('keeps the grading of the input', async () => {
    const graded = refine(block(4), { sizing: { sources: [{ type: 'point', at: [0, 0, 0], length: 0.05 }] } });
    const [level] = await coarsenLevels(graded, { levels: 1 });
    const near = (mesh: VolumeMesh): number =>
      mesh.positions.filter((_, i) => i % 3 === 0 && Math.hypot(...pointOf(mesh, i / 3)) < 0.5).length;
    expect(near(level)).toBeGreaterThan(near(graded) / 12);
    expect(near(level)).toBeLessThan(near(graded) / 2);
  });

  test('stops where a shape can be no coarser, and refuses a count that is none', async () => {
    expect(await coarsenLevels(block(1), { levels: 3 })).toEqual([]);
    await expect(coarsenLevels(block(1), { levels: 0 })).rejects.toMatchObject({ code: 'bad-option' });
  });
});
