import { describe, expect, test } from 'vitest';
import { ball, BRACKET, BRICK, circle, DEVICE, raised, rectangle, tilted } from '../../../scripts/examples/solids.js';
import { brokenPromises } from '../../../scripts/judge/promises.js';
import { type MeshOptions, type MeshResult, type Surface, tetrahedralize } from '../../../src/index.js';
import { scaledJacobian } from '../../../src/measure/scaled-jacobian.js';
import { boundaryLoops } from '../../../src/mesh/cells.js';
import { splitCells } from '../../../src/mesh/split-cells.js';
import { expectSoundCells } from '../mixed-cells.js';

const cornersOf = ({ hexahedra }: MeshResult) =>
  Array.from({ length: hexahedra!.length / 8 }, (_, i) => [...hexahedra!.subarray(8 * i, 8 * i + 8)]);
/** The lowest corner and the sides of each hexahedron's bounding box. */
const boxesOf = (mesh: MeshResult) =>
  cornersOf(mesh).map((corners) => {
    const along = [0, 1, 2].map((k) => corners.map((vertex) => mesh.positions[3 * vertex + k]));
    return { low: along.map((x) => Math.min(...x)), sides: along.map((x) => Math.max(...x) - Math.min(...x)) };
  });

async function meshed(surface: Surface, options: MeshOptions): Promise<MeshResult> {
  const mesh = await tetrahedralize(surface, { cells: 'hex-dominant', edgeLength: '10%', threads: 1, ...options });
  expectSoundCells(mesh);
  expect(cornersOf(mesh).filter((v) => scaledJacobian(mesh.positions, 'hexahedron', v) < 0.3)).toEqual([]);
  expect(Object.values(mesh.report.volumeShares!).reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  expect(mesh.report.warnings).toEqual([]);
  return mesh;
}

test('the scaled Jacobian is 1 for a box, and the sine of its angle for a leaning one', () => {
  const leaning = (by: number) =>
    Float64Array.from([0, 1].flatMap((z) => [0, 1, 3, 2].flatMap((k) => [5 * (k & 1) + by * z, k >> 1, z])));
  const corners = [0, 1, 2, 3, 4, 5, 6, 7];
  expect(scaledJacobian(leaning(0), 'hexahedron', corners)).toBeCloseTo(1, 12);
  expect(scaledJacobian(leaning(Math.sqrt(3)), 'hexahedron', corners)).toBeCloseTo(0.5, 12);
});

describe('hex-dominant', () => {
  test('fills a brick at any angle, keeps its tags, and gives the same mesh again', async () => {
    const brick = tilted(BRICK, 0.5);
    const mesh = await meshed(brick, { edgeLength: 3.3 });
    expect(mesh.report.volumeShares!.hexahedra).toBeGreaterThan(0.95);
    expect(mesh.report.volume).toBeCloseTo(6000, 6);
    const { positions } = tilted({ ...brick, positions: Float64Array.of(0, 0, 1) }, 0.5);
    const heightOf = (vertex: number) => positions.reduce((sum, x, k) => sum + x * mesh.positions[3 * vertex + k], 0);
    boundaryLoops(mesh).forEach((loop, face) => {
      const isAt = (z: number) => loop.every((vertex) => Math.abs(heightOf(vertex) - z) < 1e-6);
      expect(mesh.tags.names[mesh.tags.ids[face]]).toBe(isAt(0) ? 'bottom' : isAt(10) ? 'top' : 'side');
    });
    expect((await meshed(brick, { edgeLength: 3.3 })).positions).toEqual(mesh.positions);
  });

  test('follows a curved wall within epsilon, however its cells are split', async () => {
    const ring = raised(circle(10, 0, 0, 48), [circle(6, 0, 0, 48)], 0, 5);
    const mesh = await meshed(ring, { edgeLength: 2, epsilon: 0.1 });
    expect(mesh.report.volumeShares!.hexahedra).toBeGreaterThan(0.7);
    expect(Math.abs(mesh.report.volume / (24 * Math.sin(Math.PI / 24) * 64 * 5) - 1)).toBeLessThan(0.01);
    const { mesh: split, faces } = splitCells(mesh);
    const sources = faces.map((face) => mesh.sources[face]);
    expect(brokenPromises(ring, { ...split, sources, report: mesh.report })).toEqual([]);
  });

  test('makes its cells narrower to fill a plate, and leaves a thinner one alone', async () => {
    const options = { cells: 'hex-dominant', edgeLength: 9, defeature: 0.001, threads: 1 } as const;
    for (const [thickness, epsilon, leastShare] of [
      [1, 0.15, 0.8],
      [0.45, 0.06, 0],
    ]) {
      const plate = tilted(raised(rectangle(0, 0, 30, 24), [], 0, thickness), 0.4);
      const { report } = await tetrahedralize(plate, { ...options, epsilon });
      expect(Math.abs(report.volume / (720 * thickness) - 1)).toBeLessThan(0.01);
      expect(report.volumeShares!.hexahedra).toBeGreaterThanOrEqual(leastShare);
    }
  });

  test('makes hexahedra of the boundary layers under its own', async () => {
    const mesh = await meshed(BRACKET, { edgeLength: 6, boundaryLayers: 2, firstLayer: 0.2, layersOn: ['side'] });
    expect(mesh.report.volumeShares!.hexahedra).toBeGreaterThan(0.8);
    expect(mesh.report.volume).toBeCloseTo(30 * 12 * 98, 6);
    // The wall at x = 0 has 50 x 30 / 6² quadrilaterals, less a few.
    const first = boxesOf(mesh).filter(({ low, sides }) => Math.abs(low[0]) + Math.abs(sides[0] - 0.2) < 0.02);
    expect(first.length).toBeGreaterThan(30);
  });

  test('gives a valid mesh, and its shares, where nothing can be merged', async () => {
    const positions = Float64Array.of(0, 0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1);
    const triangles = Uint32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 1, 1, 3, 2);
    const { report } = await meshed({ positions, triangles }, { edgeLength: 2 });
    expect(report).toMatchObject({ hexahedra: 0, volumeShares: { hexahedra: 0, tetrahedra: expect.closeTo(1) } });
  });
});

describe('hex-core', () => {
  test('puts boxes inside a ball, and pyramids between them and the tetrahedra at its surface', async () => {
    const mesh = await meshed(ball(12), { cells: 'hex-core', edgeLength: 0.25, epsilon: 0.02 });
    expect(mesh.report.volumeShares!.hexahedra).toBeGreaterThan(0.25);
    expect(mesh.report.pyramids).toBeGreaterThan(100);
    const cubes = boxesOf(mesh).filter(({ sides }) => sides.every((side) => Math.abs(side - 0.25) < 0.005));
    // The grid has 32 cubes whose corners are all within 0.7 of the centre.
    const reachOf = (low: number[]) => Math.hypot(...low.map((x) => Math.max(-x, x + 0.25)));
    expect(cubes.filter(({ low }) => reachOf(low) < 0.7)).toHaveLength(32);
  });

  test('halves its boxes toward a source, one level at a time', async () => {
    const sizing = { sources: [{ type: 'point', at: [0, 0, 0], length: 0.6 }] } satisfies MeshOptions['sizing'];
    const mesh = await meshed(BRICK, { cells: 'hex-core', edgeLength: 5, sizing });
    const boxes = boxesOf(mesh);
    const levelOf = ({ sides }: (typeof boxes)[number]) => Math.round(Math.log2(5 / sides[0]));
    expect(new Set(boxes.map(levelOf))).toEqual(new Set([0, 1, 2, 3]));
    expect(levelOf(boxes.find(({ low }) => Math.hypot(...low) < 1e-9)!)).toBe(3);
    const levels = new Map<number, number[]>();
    cornersOf(mesh).forEach((corners, i) =>
      corners.forEach((v) => levels.set(v, [...(levels.get(v) ?? []), levelOf(boxes[i])])),
    );
    expect([...levels.values()].filter((own) => Math.max(...own) - Math.min(...own) > 1)).toEqual([]);
    expect(mesh.report.pyramids).toBeGreaterThan(0);
  });

  test('makes its boxes as flat as a metric asks', async () => {
    const sizing = { metric: [1 / 25, 1 / 25, 1, 0, 0, 0] };
    const mesh = await meshed(BRICK, { cells: 'hex-core', edgeLength: 5, sizing });
    const asked = boxesOf(mesh).filter(({ sides: [x, y, z] }) => Math.hypot(x - 5, y - 5, z - 1) < 0.1);
    expect(asked.length).toBeGreaterThan(0.85 * 6 * 4 * 10);
  });

  test('warns of flat tetrahedra that are left among flat boxes', async () => {
    const disc = raised(circle(15, 0, 0, 7), [], 0, 0.3);
    const { report } = await tetrahedralize(disc, { cells: 'hex-core', edgeLength: 6, epsilon: 0.03, threads: 1 });
    const { min, worstAt: at } = report.quality.dihedral;
    expect(min).toBeLessThan(5);
    expect(report.warnings).toContainEqual(expect.objectContaining({ code: 'quality-missed', at }));
  });

  test('gives each thin layer of a device flat boxes, and each region its volume', async () => {
    const mesh = await meshed(DEVICE, { cells: 'hex-core', edgeLength: 3, regions: true });
    expect(mesh.report.volumeShares!.hexahedra).toBeGreaterThan(0.85);
    [2400, 160, 240, 128].forEach((drawn, i) => expect(mesh.report.shape.regions[i].volume / drawn).toBeCloseTo(1, 3));
    const first = mesh.regions.ids.length - mesh.report.hexahedra!;
    const oxide = boxesOf(mesh).filter((_, i) => mesh.regions.names[mesh.regions.ids[first + i]] === 'oxide');
    expect(oxide.length).toBeGreaterThan(35);
    expect(
      oxide.filter(
        ({ low, sides }) => Math.abs(low[2] - 6) + Math.abs(sides[2] - 0.4) > mesh.report.epsilon || sides[0] < 2,
      ),
    ).toEqual([]);
  });
});

test.each<MeshOptions>([{ order: 2 }, { exactSurface: true }, { periodic: ['x'] }, { targetElements: 100 }])(
  'hexahedra are refused with %o',
  async (options) => {
    const meshing = tetrahedralize(BRICK, { cells: 'hex-core', ...options });
    await expect(meshing).rejects.toMatchObject({
      code: 'bad-option',
      message: expect.stringContaining('hex-core cannot go with'),
    });
  },
);
