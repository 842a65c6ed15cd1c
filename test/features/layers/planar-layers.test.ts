import { describe, expect, test } from 'vitest';
import { writeTriangles } from '../../../src/formats/write.js';
import { type PlanarOptions, triangulate } from '../../../src/index.js';
import { measureTriangles } from '../../../src/measure/triangle-quality.js';
import { checkTriangles } from '../../../src/measure/triangle-validity.js';
import { filesOf, readFirst } from '../../formats/fixtures.js';
import { circle } from './shapes.js';

type Outline = [number, number][];

const CHANNEL: Outline = [
  [0, 0],
  [4, 0],
  [4, 1],
  [0, 1],
];
const ENDS = { tag: ['inlet=x=min', 'outlet=x=max'] };

async function layered(outlines: Outline[], options: PlanarOptions) {
  const segments = outlines.flatMap((outline) =>
    outline.flatMap((point, i) => [...point, ...outline[(i + 1) % outline.length]]),
  );
  const mesh = await triangulate(
    { segments },
    { boundaryLayers: 3, firstLayer: 0.01, layerGrowth: 2, edgeLength: 0.3, ...options },
  );
  const { faults, unusedVertices, boundary } = checkTriangles(mesh);
  expect([unusedVertices, ...Object.values(faults).map(({ count }) => count)]).toEqual([0, 0, 0, 0, 0, 0]);
  const edges = (ends: ArrayLike<number>) =>
    Array.from({ length: ends.length / 2 }, (_, i) => `${ends[2 * i]} ${ends[2 * i + 1]}`);
  expect(edges(mesh.boundary.subarray(0, boundary.length)).sort()).toEqual(edges(boundary).sort());
  expect(measureTriangles(mesh).area).toBeCloseTo(mesh.report.area, 10);
  return mesh;
}

describe('layers in the plane', () => {
  test('have the heights asked for, and slide along the ends of a channel', async () => {
    const { positions, quadrilaterals, report } = await layered([CHANNEL], { ...ENDS, scale: 10 });
    const depths = Array.from(quadrilaterals!, (v) =>
      Math.min(positions[3 * v + 1], 10 - positions[3 * v + 1]).toFixed(9),
    );
    expect(new Set(depths)).toEqual(new Set([0, 0.1, 0.3, 0.7].map((x) => x.toFixed(9))));
    expect(report.boundaryLayers).toMatchObject([
      { area: expect.closeTo(80), coverage: 1, firstHeight: expect.closeTo(0.1, 9) },
    ]);
  });

  test('push the triangles aside where they are thick', async () => {
    const { report } = await layered([circle(48, 1)], { edgeLength: 0.13, firstLayer: 0.04 });
    expect(report.boundaryLayers![0].firstHeight).toBeGreaterThan(0.039);
    expect(report.quality.angle.min).toBeGreaterThan(14);
  });

  test('thin in a narrow gap', async () => {
    const { report } = await layered([CHANNEL.map(([x, y]) => [x / 4, y / 10])], { ...ENDS, edgeLength: 0.05 });
    expect(report.boundaryLayers![0].coverage).toBe(1);
    expect(7 * report.boundaryLayers![0].firstHeight).toBeCloseTo(0.1 / 3, 2);
  });

  test('end in triangles at the tip of a needle', async () => {
    const { report } = await layered(
      [
        [
          [0, 0],
          [4, 0],
          [4, 1],
          [2.1, 1],
          [2, 0.3],
          [2.05, 1],
          [0, 1],
        ],
      ],
      ENDS,
    );
    expect(report.boundaryLayers![0].coverage).toBeGreaterThan(0.9);
    expect(report.boundaryLayers![0].coverage).toBeLessThan(1);
  });

  test('are split into triangles on request', async () => {
    expect(await layered([CHANNEL], { cells: 'tetrahedra' })).not.toHaveProperty('quadrilaterals');
  });

  test.each(['a.msh', 'a.mesh', 'a.vtu'])('come back from %s', async (name) => {
    const mesh = await layered([CHANNEL], ENDS);
    const { planar } = await readFirst(filesOf(await writeTriangles(mesh, name)), { keepCells: true });
    expect(planar).toMatchObject({ triangles: mesh.triangles, quadrilaterals: mesh.quadrilaterals });
    expect(planar!.tags.names).toHaveLength(3);
  });

  test('have their sides named in an .inp file', async () => {
    const mesh = await layered([CHANNEL], ENDS);
    const text = new TextDecoder().decode(filesOf(await writeTriangles(mesh, 'a.inp'))['a.inp']);
    const sides = [.../NAME=INLET.*\n([^*]*)/.exec(text)![1].matchAll(/(\d+), S(\d)/g)];
    const xs = sides.flatMap(([, element, side]) => {
      const nodes = new RegExp(`^${element},(\\d.*)`, 'm').exec(text)![1].split(',').map(Number);
      return [-1, 0].map((k) => mesh.positions[3 * (nodes[(Number(side) + k) % nodes.length] - 1)]);
    });
    expect(text).toContain('TYPE=CPS4');
    expect(sides.length).toBeGreaterThan(6);
    expect(new Set(xs)).toEqual(new Set([0]));
  });
});
