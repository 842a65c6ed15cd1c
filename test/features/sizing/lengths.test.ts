import { describe, expect, it } from 'vitest';
import { type Point, type SizeSource, tetrahedralize } from '../../../src/index.js';
import { box, cubes, quad, sphere, together } from '../../measure/shapes.js';
import { CUBE, type Edge, distance, edgesOf, expectLength, labelled, mean, vertex } from './edges.js';

const withSources = async (sources: SizeSource[], grading?: number): Promise<Edge[]> =>
  edgesOf(await tetrahedralize(CUBE, { edgeLength: 2.5, grading, sizing: { sources } }));
const within = (radius: number, centre: Point) => (point: Point) => distance(point, centre) < radius;

describe('sources', () => {
  it('fill a sphere with their length, and leave the far side alone', async () => {
    const edges = await withSources([{ type: 'sphere', at: [2, 2, 2], radius: 1.5, length: 0.5 }]);
    expectLength(edges, within(1.5, [2, 2, 2]), 0.5);
    expectLength(edges, (p) => distance(p, [2, 2, 2]) > 7, 2.5);
  });

  it('let the smallest win where they overlap', async () => {
    const edges = await withSources([
      { type: 'box', min: [0, 0, 0], max: [2, 2, 2], length: 0.45 },
      { type: 'box', min: [-5, -5, -5], max: [5, 5, 5], length: 1 },
    ]);
    expectLength(edges, (p) => Math.max(...p) < 2, 0.45);
    expectLength(edges, (p) => Math.max(...p) > 3.5 && Math.max(...p) < 5, 1);
  });

  it('follow a segment to its ends and no farther', async () => {
    const edges = await withSources([{ type: 'segment', from: [0, 5, 5], to: [3, 5, 5], length: 0.25 }]);
    const away = ([x, y, z]: Point): number => Math.hypot(Math.max(0, x - 3), y - 5, z - 5);
    const asked = (p: Point): number => 0.25 + 0.4 * Math.max(0, away(p) - 0.25);
    expectLength(edges, (p) => away(p) < 0.5, asked);
    expectLength(edges, (p) => p[0] > 4.5 && away(p) < 4, asked);
  });

  it.each<[string, Point]>([
    ['inside', [4.1, 5.7, 3.3]],
    ['in the middle of a flat face', [4.1, 6.7, 10]],
  ])('are found at a point %s, however small and steep', async (_, at) => {
    const edges = await withSources([{ type: 'point', at, length: 0.02, falloff: 0.1 }]);
    expect(Math.min(...edges.map(({ middle }) => distance(middle, at)))).toBeLessThan(0.04);
    expect(Math.min(...edges.map(({ length }) => length))).toBeLessThan(0.04);
  });

  it('grow back to the edge length over their falloff', async () => {
    const edges = await withSources([{ type: 'point', at: [0, 0, 0], length: 0.5, falloff: 12 }]);
    const asked = (p: Point): number => 0.5 + (2 * Math.max(0, Math.hypot(...p) - 0.5)) / 12;
    expectLength(edges, within(3, [0, 0, 0]), asked);
    expectLength(edges, (p) => Math.abs(Math.hypot(...p) - 7) < 2, asked);
  });

  it('grow no faster than the grading, whatever their falloff', async () => {
    const edges = await withSources([{ type: 'point', at: [0, 0, 0], length: 0.4, falloff: 1 }], 0.15);
    expectLength(
      edges,
      (p) => Math.abs(Math.hypot(...p) - 4) < 2,
      (p) => 0.4 + 0.15 * (Math.hypot(...p) - 0.4),
    );
  });
});

describe('a function of position', () => {
  it('is followed, and asked only about the bounding box', async () => {
    let farthest = 0;
    const lengthAt = (x: number, y: number, z: number): number => {
      farthest = Math.max(farthest, Math.abs(x - 5), Math.abs(y - 5), Math.abs(z - 5));
      return 0.8 + 0.2 * x;
    };
    const edges = edgesOf(await tetrahedralize(CUBE, { edgeLength: 5, sizing: { lengthAt } }));
    for (const x of [1, 4, 8])
      expectLength(
        edges,
        (p) => Math.abs(p[0] - x) < 1,
        (p) => lengthAt(...p),
      );
    expect(farthest).toBe(5);
  });

  it('is graded where it jumps', async () => {
    const lengthAt = (...p: Point): number => (distance(p, [3, 6, 4]) < 1 ? 0.4 : Infinity);
    const edges = edgesOf(await tetrahedralize(CUBE, { edgeLength: 5, grading: 0.3, sizing: { lengthAt } }));
    const away = (p: Point): number => distance(p, [3, 6, 4]) - 1;
    expectLength(edges, (p) => away(p) < 0, 0.4);
    expectLength(
      edges,
      (p) => away(p) > 0.5 && away(p) < 3,
      (p) => 0.4 + 0.3 * away(p),
    );
  });
});

it('interpolates a background mesh, and grades away from its end', async () => {
  const { positions: unit, tetrahedra } = cubes([[0, 0, 0]]);
  const positions = unit.map((x, i) => x * (i % 3 === 0 ? 4 : 10));
  const lengths = Array.from({ length: 8 }, (_, v) => 1.6 - 0.2 * positions[3 * v]);
  const sizing = { background: { positions, tetrahedra, lengths } };
  const edges = edgesOf(await tetrahedralize(CUBE, { edgeLength: 5, sizing }));
  for (const x of [1, 3])
    expectLength(
      edges,
      (p) => Math.abs(p[0] - x) < 1,
      (p) => 1.6 - 0.2 * p[0],
    );
  expectLength(
    edges,
    (p) => p[0] > 5,
    (p) => 0.8 + 0.4 * (p[0] - 4),
  );
});

it('makes the inside coarser than the surface', async () => {
  const mesh = await tetrahedralize(CUBE, { edgeLength: 0.9, interiorEdgeLength: 1.8, grading: 0.6 });
  expectLength(edgesOf(mesh, true), () => true, 0.9);
  expectLength(edgesOf(mesh), (p) => p.every((x) => Math.abs(x - 5) < 3.3), 1.8);
});

describe('parts and tags', () => {
  it("holds a part's length throughout its volume", async () => {
    const pair = together(box([0, 0, 0], [6, 6, 6]), box([20, 0, 0], [30, 10, 10]));
    const parts = labelled(pair, ([x]) => (x < 10 ? 'small' : 'large'));
    const sizing = { parts: { small: { length: 0.8 } } };
    const edges = edgesOf(await tetrahedralize({ ...pair, parts }, { edgeLength: 2.5, sizing }));
    expectLength(edges, within(1.5, [3, 3, 3]), 0.8);
    expectLength(edges, ([x]) => x > 10, 2.5);
  });

  it("holds a tag's length on its faces", async () => {
    const tags = labelled(CUBE, ([, , z]) => (z === 10 ? 'top' : 'rest'));
    const mesh = await tetrahedralize(
      { ...CUBE, tags },
      { edgeLength: 2.5, sizing: { tags: { top: { length: 0.8 } } } },
    );
    expectLength(edgesOf(mesh, true), ([, , z]) => z === 10, 0.8);
    expectLength(edgesOf(mesh, true), ([, , z]) => z < 4, 2.5);
  });

  it.each([
    ['smaller', 0.3, { top: { epsilon: 0.03 } }],
    ['larger', 0.03, { bottom: { epsilon: 0.3 } }],
  ])('keeps a tag within an epsilon of its own that is %s than the general one', async (_, epsilon, own) => {
    const ball = sphere(5, 24);
    const tags = labelled(ball, ([, , z]) => (z > 0 ? 'top' : 'bottom'));
    const mesh = await tetrahedralize({ ...ball, tags }, { edgeLength: 5, epsilon, sizing: { tags: own } });
    const edges = edgesOf(mesh, true);
    const [top, bottom] = [1, -1].map((side) =>
      edges.filter(({ ends }) => ends.every((v) => side * vertex(mesh, v)[2] > 0.5)),
    );
    const sag = (half: Edge[]): number => Math.max(...half.map(({ middle }) => 5 - Math.hypot(...middle)));
    // The input's own facets lie up to 0.009 under the sphere.
    expect(sag(top)).toBeLessThan(0.03 + 0.009);
    expect(sag(bottom)).toBeLessThan(0.3 + 0.009);
    expect(mean(bottom.map(({ length }) => length))).toBeGreaterThan(2 * mean(top.map(({ length }) => length)));
    expect(mesh.report.epsilon).toBeCloseTo(0.3, 12);
    expect(mesh.report.lost).toEqual([]);
  });

  it('reports input as lost by its own epsilon', async () => {
    const finned = together(CUBE, quad([5, 2, 10], [5, 8, 10], [5, 8, 10.2], [5, 2, 10.2]));
    const input = { ...finned, tags: labelled(finned, ([, , z]) => (z > 10 ? 'fin' : 'cube')) };
    const options = { edgeLength: 5, epsilon: 0.3 };
    expect((await tetrahedralize(input, options)).report.lost).toEqual([]);
    const { report } = await tetrahedralize(input, { ...options, sizing: { tags: { fin: { epsilon: 0.05 } } } });
    expect(report.lost).toHaveLength(1);
    expect(report.lost[0].area).toBeCloseTo(6 * 0.15, 1);
  });
});
