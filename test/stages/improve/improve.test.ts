import { describe, expect, test } from 'vitest';
import { randomSoup } from '../../../scripts/bench/random-soups.js';
import { tetrahedralize } from '../../../src/index.js';
import { smallestAngles } from '../../../src/measure/quality.js';
import { box, soup, sphere, together } from '../../measure/shapes.js';
import { mapped, meshed, treeOf, turned } from '../../soups.js';

const brick = turned(box([0, 0, 0], [2, 1, 0.5]), 0.9);
const pointsOf = (positions: Float64Array) =>
  Array.from({ length: positions.length / 3 }, (_, i) => positions.subarray(3 * i, 3 * i + 3));

/** A prism whose edge along the y axis is a wedge of so many degrees. */
function wedge(degrees: number) {
  const height = Math.tan((degrees * Math.PI) / 180);
  return mapped(box([0, 0, 0], [1, 0.5, 1]), ([x, y, z]) => [x, y, z * x * height]);
}

describe('features', () => {
  test('a turned brick keeps its eight corners, and its volume to rounding error', async () => {
    const mesh = await meshed(brick, { edgeLength: '5%' });
    const vertices = new Set(pointsOf(mesh.positions).map((p) => p.join()));
    for (const corner of pointsOf(brick.positions)) expect(vertices).toContain(corner.join());
    expect(mesh.report.volume).toBeCloseTo(1, 12);
    expect(mesh.report.quality.dihedral.min).toBeGreaterThan(20);
  });

  test('the edges where two parts cut into each other stay sharp', async () => {
    const mesh = await meshed(turned(together(box([0, 0, 0], [1, 1, 1]), box([0.5, 0.3, 0.4], [1.5, 1.4, 1.6])), 0.3), {
      edgeLength: '8%',
    });
    expect(mesh.report.volume).toBeCloseTo(1 + 1.32 - 0.5 * 0.7 * 0.6, 9);
  });

  test('on a ball the vertices stay on the input', async () => {
    const ball = sphere(1, 24);
    const mesh = await meshed(ball, { edgeLength: '5%' });
    const tree = treeOf(ball);
    const points = pointsOf(mesh.positions);
    for (const vertex of new Set(mesh.boundary))
      expect((tree.nearest(points[vertex]), tree.distance)).toBeLessThan(1e-12);
  });

  test('a knife edge gives way inside the envelope rather than force a bad element', async () => {
    const { report } = await meshed(wedge(4), { epsilon: '0.5%' });
    expect(report.quality.dihedral.min).toBeGreaterThan(15);
    expect(report.lost).toEqual([]);
  });

  test('the tip of a cone stays where it is', async () => {
    const around = (i: number): [number, number, number] => [
      Math.cos(((i % 40) * Math.PI) / 20),
      Math.sin(((i % 40) * Math.PI) / 20),
      0,
    ];
    const cone = soup(
      Array.from({ length: 40 }, (_, i) => [
        around(i),
        around(i + 1),
        [0, 0, 1.5],
        around(i + 1),
        around(i),
        [0, 0, 0],
      ]).flat() as never,
    );
    expect(pointsOf((await meshed(cone)).positions).map((p) => p.join())).toContain('0,0,1.5');
  });
});

describe('targets', () => {
  test('a smooth shape reaches a smallest angle of 30 degrees', async () => {
    const { report } = await meshed(sphere(1, 24), { edgeLength: '7%', epsilon: '0.2%', minAngle: 30 });
    expect(report.quality.dihedral.min).toBeGreaterThanOrEqual(30);
  });

  test('a knife edge that has to be blunted anyway is blunted as far as the target asks', async () => {
    const { report } = await meshed(wedge(12), { epsilon: '0.5%', minAngle: 25 });
    expect(report.quality.dihedral.min).toBeGreaterThanOrEqual(25);
    expect(report.warnings).toEqual([]);
  });

  test('a wedge that needs no blunting keeps its angle, and holds back no other element', async () => {
    const { report, positions, tetrahedra } = await meshed(wedge(22), { epsilon: '0.5%', minAngle: 28 });
    expect(report.quality.dihedral.min).toBeCloseTo(22, 9);
    // The elements that miss the target have their edges on the wedge's, and cover all of it.
    let covered = 0;
    smallestAngles(positions, tetrahedra).forEach((angle, tet) => {
      if (angle >= 28) return;
      const ends = [...tetrahedra.subarray(4 * tet, 4 * tet + 4)].filter((vertex) => positions[3 * vertex] === 0);
      expect(ends).toHaveLength(2);
      covered += Math.abs(positions[3 * ends[0] + 1] - positions[3 * ends[1] + 1]);
    });
    expect(covered).toBeCloseTo(0.5, 12);
    expect(report.tetrahedra).toBeLessThan(500);
    expect(report.warnings.map(({ code, at }) => [code, at[0] < 0.3])).toEqual([['quality-missed', true]]);
  });

  test('a target out of reach ends with the best mesh so far, and says where it was missed', async () => {
    const { report } = await meshed(wedge(25), { stopEnergy: 3.01, minAngle: 60, epsilon: '0.5%' });
    expect(report.warnings.filter(({ code }) => code === 'quality-missed')).toHaveLength(2);
    expect(report.quality.energy.max).toBeLessThan(10);
    expect(report.tetrahedra).toBeLessThan(20_000);
  });

  test('an edge length beyond the model gives a few elements', async () => {
    const { report } = await meshed(box([0, 0, 0], [1, 1, 1]), { edgeLength: '500%' });
    expect(report.tetrahedra).toBeLessThan(30);
    expect(report.volume).toBeCloseTo(1, 12);
  });
});

describe('stopping', () => {
  test('a signal during improvement gives the best mesh so far', async () => {
    const controller = new AbortController();
    const { report } = await meshed(brick, {
      signal: controller.signal,
      onProgress: ({ stage }) => stage === 'improve' && controller.abort(),
    });
    expect(report.warnings.map(({ code }) => code)).toContain('stopped-early');
    expect(report.volume).toBeCloseTo(1, 12);
  });

  test('a limit that comes before any valid mesh is an error', async () => {
    await expect(tetrahedralize(brick, { timeLimit: 1e-9 })).rejects.toMatchObject({ code: 'stopped' });
    await expect(tetrahedralize(brick, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'stopped' });
  });

  test('progress never falls, and ends at one', async () => {
    const fractions: number[] = [];
    await meshed(brick, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });
});

test('a pinched edge is opened even where a flat element outside forbids splitting it', async () => {
  expect((await meshed(randomSoup(162), { epsilon: '0.5%' })).report.warnings).toEqual([]);
});

test('two sheets that meet in a point, with no way out for either, still end with good elements', async () => {
  expect((await meshed(randomSoup(2520))).report.quality.energy.max).toBeLessThan(10);
});

test.each([465, 519, 521])(
  'in soup %i, a vertex that all but touches another sheet still gets rounded',
  async (seed) => {
    await meshed(randomSoup(seed), { epsilon: seed % 5 === 0 ? '0.1%' : '0.5%' });
  },
);

test.each(Array.from({ length: 18 }, (_, seed) => seed))('random soup %i keeps the promises', async (seed) => {
  const input = randomSoup(seed);
  const mesh = await meshed(input, { epsilon: '1%', edgeLength: '30%' });
  if (input.isClosed) expect(mesh.report.holeArea).toBe(0);
  if (seed < 4) expect((await meshed(input, { epsilon: '1%', edgeLength: '30%' })).positions).toEqual(mesh.positions);
});
