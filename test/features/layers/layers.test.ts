import { describe, expect, test } from 'vitest';
import { type MeshOptions, type MeshResult, type Point, tetrahedralize } from '../../../src/index.js';
import { measureCells } from '../../../src/measure/cell-quality.js';
import { boundaryLoops } from '../../../src/mesh/cells.js';
import { expectSoundCells } from '../mixed-cells.js';
import { circle, sidesOf, surfaceOfQuads } from './shapes.js';

const rectangle = (width: number, depth: number, x = 0): [number, number][] => [
  [x, 0],
  [x + width, 0],
  [x + width, depth],
  [x, depth],
];
const lid = (outline: [number, number][], z: number): Point[] =>
  (z > 0 ? outline : outline.toReversed()).map(([x, y]) => [x, y, z]);
const closed = (outline: [number, number][], height: number) => [
  ...sidesOf(outline, height),
  lid(outline, 0),
  lid(outline, height),
];

const DUCT = surfaceOfQuads({ wall: sidesOf(rectangle(1, 1), 2) });
const CAPPED = surfaceOfQuads({
  wall: sidesOf(rectangle(1, 1), 2),
  ends: [lid(rectangle(1, 1), 0), lid(rectangle(1, 1), 2)],
});
const LAYERS = { boundaryLayers: 3, firstLayer: 0.01, layerGrowth: 2, edgeLength: 0.4, threads: 1 };

/** Meshes, and asserts all that any mesh with layers promises. */
async function layered(surface: Parameters<typeof tetrahedralize>[0], options: MeshOptions): Promise<MeshResult> {
  const mesh = await tetrahedralize(surface, { ...LAYERS, ...options });
  expectSoundCells(mesh);
  return mesh;
}

const volumeOf = (mesh: MeshResult) => measureCells(mesh.positions, mesh).volume;
const facesOf = (mesh: MeshResult, tag: string) =>
  boundaryLoops(mesh)
    .filter((_, face) => mesh.tags.names[mesh.tags.ids[face]] === tag)
    .map((loop) => loop.map((vertex) => [...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)]));

describe('boundary layers', () => {
  test('have the heights asked for, leave the wall as it was, and slide along the ends of a duct', async () => {
    const [plain, mesh] = await Promise.all([
      tetrahedralize(CAPPED, { edgeLength: 0.4, threads: 1 }),
      layered(CAPPED, { layersOn: ['wall'] }),
    ]);
    expect(facesOf(mesh, 'wall')).toEqual(facesOf(plain, 'wall'));
    expect(mesh.report).toMatchObject({ prisms: 3 * facesOf(mesh, 'wall').length, pyramids: 0 });
    const depthOf = (v: number) =>
      Math.min(...[0, 1].flatMap((k) => [mesh.positions[3 * v + k], 1 - mesh.positions[3 * v + k]]));
    expect(new Set(Array.from(mesh.prisms!, (v) => depthOf(v).toFixed(9)))).toEqual(
      new Set([0, 0.01, 0.03, 0.07].map((x) => x.toFixed(9))),
    );
    expect(facesOf(mesh, 'ends').some((face) => face.length === 4)).toBe(true);
    expect(volumeOf(mesh)).toBeCloseTo(2, 12);
    expect(mesh.report.boundaryLayers).toEqual([
      {
        tag: 'wall',
        area: expect.closeTo(8),
        coverage: 1,
        firstHeight: expect.closeTo(0.01, 6),
        leastFirstHeight: expect.closeTo(0.01, 6),
      },
    ]);
  });

  test('push the tetrahedra aside where they are thicker than an edge is long', async () => {
    const pipe = surfaceOfQuads({ wall: sidesOf(circle(24, 1), 1.5) });
    const { report } = await layered(pipe, { edgeLength: 0.27, boundaryLayers: 4, firstLayer: 0.1, layerGrowth: 1 });
    expect(report.boundaryLayers![0].coverage).toBe(1);
    expect(report.boundaryLayers![0].firstHeight).toBeGreaterThan(0.09);
  });

  test('thin in a gap that is too narrow for them, and do not end', async () => {
    const slot = surfaceOfQuads({ wall: closed(rectangle(1, 1), 0.1) });
    const mesh = await layered(slot, { edgeLength: 0.2 });
    const [{ coverage, firstHeight }] = mesh.report.boundaryLayers!;
    expect(coverage).toBe(1);
    expect(7 * firstHeight).toBeLessThan(0.05);
    expect(7 * firstHeight).toBeGreaterThan(0.015);
    expect(volumeOf(mesh)).toBeCloseTo(0.1, 12);
  });

  test('end in pyramids at a knife edge, around a part that is then dropped', async () => {
    const blade = surfaceOfQuads({
      blade: closed(
        [
          [0, 0],
          [1, -0.1],
          [1.2, 0],
          [1, 0.1],
        ],
        0.5,
      ),
    });
    const mesh = await layered(blade, { onlySurround: true, padding: 0.4, edgeLength: 0.5, firstLayer: 0.002 });
    expect(mesh.report.pyramids).toBeGreaterThan(0);
    expect(mesh.report.boundaryLayers!.map(({ tag }) => tag)).toEqual(['blade']);
    expect(mesh.report.skewness!.max).toBeLessThan(4);
    expect(volumeOf(mesh)).toBeCloseTo(2 * 1 * 1.3 - 0.06, 3);
  });

  test('lie only in the surround where the parts are kept', async () => {
    const mesh = await layered(surfaceOfQuads({ cube: closed(rectangle(1, 1), 1) }), {
      surround: 'box',
      padding: 0.5,
      edgeLength: 0.7,
    });
    const ofPrisms = mesh.regions.ids.subarray(mesh.report.tetrahedra);
    expect(new Set(Array.from(ofPrisms, (id) => mesh.regions.names[id]))).toEqual(new Set(['surround']));
    expect(volumeOf(mesh)).toBeCloseTo(8, 12);
  });

  test('taper off beyond a tag whose neighbour goes on in its plane', async () => {
    const [left, right] = [rectangle(1, 1), rectangle(1, 1, 1)];
    const channel = surfaceOfQuads({
      plate: [lid(right, 0)],
      slip: [lid(left, 0)],
      other: [...sidesOf(rectangle(2, 1), 1), lid(rectangle(2, 1), 1)],
    });
    const mesh = await layered(channel, { layersOn: ['plate'] });
    expect(mesh.report.boundaryLayers).toMatchObject([{ tag: 'plate', coverage: 1 }]);
    expect(mesh.report.pyramids).toBeGreaterThan(0);
    expect(volumeOf(mesh)).toBeCloseTo(2, 12);
  });

  test('cross the face between two regions', async () => {
    const two = surfaceOfQuads({ a: closed(rectangle(1, 1), 1), b: closed(rectangle(1, 1, 1), 1) });
    const mesh = await layered({ ...two, parts: two.tags, tags: undefined }, { regions: true, edgeLength: 0.6 });
    expect(mesh.report.boundaryLayers!.map(({ coverage }) => coverage)).toEqual([1, 1]);
    expect(
      facesOf(mesh, 'interface_a_b')
        .flat()
        .every(([x]) => x === 1),
    ).toBe(true);
    expect(facesOf(mesh, 'interface_a_b').some((face) => face.length === 4)).toBe(true);
  });

  test('slide along a curved side without leaving it', async () => {
    const outline = circle(96, 1);
    const fan = (z: number) =>
      outline.flatMap((_, i) => (i % 2 ? [] : [lid([[0, 0], ...[0, 1, 2].map((k) => outline[(i + k) % 96])], z)]));
    const mesh = await layered(surfaceOfQuads({ floor: fan(0), rest: [...sidesOf(outline, 1), ...fan(1)] }), {
      layersOn: ['floor'],
      epsilon: 0.02,
    });
    expect(mesh.report.boundaryLayers![0].coverage).toBeGreaterThan(0.95);
    for (const [x, y, z] of facesOf(mesh, 'rest').flat())
      if (z < 0.5) expect(Math.abs(Math.hypot(x, y) - 1)).toBeLessThan(0.02);
  });

  test('are split into tetrahedra on request', async () => {
    const mesh = await layered(DUCT, { cells: 'tetrahedra', scale: 0.001 });
    expect(Object.keys(mesh).filter((key) => /prisms|pyramids|Quad/.test(key))).toEqual([]);
    expect(mesh.report.boundaryLayers![0].firstHeight).toBeCloseTo(1e-5, 6);
    expect(mesh.report.boundaryLayers).toMatchObject([{ tag: 'wall', coverage: 1 }]);
  });

  test('are as thin as asked, with a warning where checkMesh would object', async () => {
    const { report } = await layered(CAPPED, { firstLayer: 1e-5, edgeLength: 1 });
    expect(report.boundaryLayers!.map(({ coverage }) => coverage)).toEqual([1, 1]);
    expect(report.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('the aspect ratio reaches'),
    ]);
  });

  test.each<[MeshOptions, RegExp]>([
    [{ order: 2 }, /cannot go with elements of order 2/],
    [{ boundaryLayers: undefined }, /firstLayer needs boundary layers/],
    [{ boundaryLayers: 40 }, /thick in all, more than the whole model/],
    [{ firstLayer: 1e-15 }, /too thin/],
    [{ layersOn: ['wal'] }, /no tag "wal" to put layers on; the tags are wall, hole/],
  ])('refuse %j', async (options, message) => {
    await expect(tetrahedralize(DUCT, { ...LAYERS, ...options })).rejects.toThrow(message);
  });
});

test('onlySurround keeps ten-node elements, and tells of a sealed pocket', async () => {
  const cavity = closed(rectangle(1, 1), 1).map((quad) =>
    quad.toReversed().map((point) => point.map((x) => 0.3 + 0.4 * x) as Point),
  );
  const hollow = surfaceOfQuads({ part: [...closed(rectangle(1, 1), 1), ...cavity] });
  const mesh = await tetrahedralize(hollow, { onlySurround: true, padding: 0.5, edgeLength: 1, order: 2, threads: 1 });
  expect(mesh.report.volume).toBeCloseTo(7 + 0.4 ** 3, 12);
  expect(mesh.report.shape.regions).toMatchObject([{ name: 'surround', volume: expect.closeTo(mesh.report.volume) }]);
  expect(mesh.report.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('seal off 1 pocket')]);
  const at = (vertex: number) => mesh.positions[3 * vertex];
  mesh.midNodes!.boundary.forEach((middle, i) =>
    expect(at(middle)).toBeCloseTo((at(mesh.boundary[i]) + at(mesh.boundary[i % 3 === 2 ? i - 2 : i + 1])) / 2, 12),
  );
});
