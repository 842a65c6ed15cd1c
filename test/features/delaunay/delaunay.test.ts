import { describe, expect, it } from 'vitest';
import { heatStep } from '../../../scripts/examples/heat-step.js';
import { type VolumeMesh, dual, improve, tetrahedralize, triangulate } from '../../../src/index.js';
import { describeDelaunayFaults, findDelaunayFaults, findPlanarDelaunayFaults } from '../../../src/measure/delaunay.js';
import { Workspace, cubeObj } from '../../apps/cli/harness.js';
import { box, sphere, together } from '../../measure/shapes.js';
import { meshed, turned } from '../../soups.js';

const CUBE = box([0, 0, 0], [1, 1, 1]);
const least = (values: Float64Array) => values.reduce((a, b) => Math.min(a, b));
const failure = (mesh: VolumeMesh) => describeDelaunayFaults(findDelaunayFaults(mesh), 'face')?.message;

/** By the exact test, and by the areas that the dual works out in its own way, in each region by itself. */
function expectConforming(mesh: VolumeMesh) {
  expect(failure(mesh)).toBeUndefined();
  for (const region of new Set(mesh.regions.ids)) {
    const tetrahedra = mesh.tetrahedra.filter((_, slot) => mesh.regions.ids[slot >> 2] === region);
    const { faces, boundary } = dual({ positions: mesh.positions, tetrahedra }, { kind: 'voronoi' });
    expect(Math.min(least(faces.areas), least(boundary.areas))).toBeGreaterThan(0);
  }
}

describe('delaunay', () => {
  it('keeps the maximum principle of a finite-volume solve, which the usual mesh breaks', async () => {
    const [usual, own] = [await heatStep(false), await heatStep(true)];
    expect(least(usual.temperatures)).toBeLessThan(-1e-4);
    expect(least(own.temperatures)).toBeGreaterThan(-1e-10);
    expect(Math.max(...own.temperatures)).toBeLessThan(1 + 1e-10);
    expect(Math.abs(own.imbalance)).toBeLessThan(1e-10);
    expectConforming(own.mesh);
  });

  it.each([
    ['a ball', sphere(1, 6), '15%'],
    ['a plate at an angle', turned(box([0, 0, 0], [1, 1, 0.05]), 1), '20%'],
  ] as const)('conforms on %s, with no sliver', async (_, shape, edgeLength) => {
    const mesh = await meshed(shape, { delaunay: true, edgeLength, epsilon: '0.5%', defeature: '0.1%' });
    expectConforming(mesh);
    expect(mesh.report.quality.dihedral.min).toBeGreaterThan(12);
    expect(mesh.report.warnings).toEqual([]);
  });

  it('conforms on both sides of an interface', async () => {
    const stack = together(box([0, 0, 0], [1, 1, 0.5]), box([0.2, 0, 0.5], [0.7, 1, 0.6]));
    const parts = { ids: Array.from({ length: 24 }, (_, t) => +(t >= 12)), names: ['silicon', 'oxide'] };
    const mesh = await tetrahedralize(
      { ...stack, parts },
      { delaunay: true, regions: true, edgeLength: '20%', threads: 1 },
    );
    expectConforming(mesh);
    expect(mesh.report.shape.regions.map(({ volume }) => volume)).toEqual([
      expect.closeTo(0.5, 3),
      expect.closeTo(0.05, 3),
    ]);
  });

  it('adds the vertices that a mesh of only the corners needs', async () => {
    const mesh = await tetrahedralize(box([0, 0, 0], [1.5, 1, 0.75]), { coarsen: true, radiusEdge: 1.6, threads: 1 });
    expectConforming(mesh);
    expect(mesh.report.quality.radiusEdge.max).toBeLessThanOrEqual(1.6);
  });

  it('bounds the radius-edge ratio', async () => {
    const mesh = await meshed(CUBE, { radiusEdge: 1.2 });
    expectConforming(mesh);
    expect(mesh.report.quality.radiusEdge.max).toBeLessThan(1.2);
  });

  it('improves a mesh into one, or says where its fixed boundary forbids that', async () => {
    const usual = await meshed(CUBE);
    expect(failure(usual)).toMatch(/not Delaunay/);
    const better = await improve(usual, { delaunay: true });
    expectConforming(better);
    expect(better.report.volume).toBeCloseTo(1, 3);

    const blunt = { positions: [-2, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0.5, 2], tetrahedra: [0, 1, 2, 3] };
    const { warnings } = (await improve(blunt, { delaunay: true, fixedBoundary: true })).report;
    expect(warnings).toContainEqual({
      code: 'not-delaunay',
      message: expect.stringMatching(/encroached.*fixed boundary/),
      at: expect.any(Array),
    });
  });

  it('gives the place of a small angle that puts the bound out of reach', async () => {
    const spike = {
      positions: [0, 0, 0, 4, 0, 0, 4, 0.6, 0, 4, 0, 0.6],
      triangles: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3],
    };
    const { report } = await tetrahedralize(spike, {
      radiusEdge: 1.5,
      exactSurface: true,
      edgeLength: '30%',
      epsilon: '2%',
      threads: 1,
    });
    const { at } = report.warnings.find(({ message }) => /radius-edge/.test(message))!;
    expect(Math.hypot(...at!)).toBeLessThan(1);
  });

  it('is refused with what would undo it', async () => {
    for (const rival of [
      { order: 2 },
      { boundaryLayers: 2 },
      { periodic: 'x' },
      { maxStretch: 5 },
      { cells: 'hex-core' },
    ] as const)
      await expect(tetrahedralize(CUBE, { delaunay: true, ...rival })).rejects.toThrow(/^delaunay cannot go with/);
    await expect(tetrahedralize(CUBE, { radiusEdge: 0.9 })).rejects.toThrow(/radiusEdge.*1 or more/);
  });

  it('leaves no border of a drawing encroached', async () => {
    const fan = [0.2, 0.5, 1.1].flatMap((rise) => [0, 0, 3, 3 * rise]);
    const drawing = {
      segments: [0, 0, 3, 0, 3, 0, 3, 4, 3, 4, 0, 4, 0, 4, 0, 0, ...fan],
      curves: [[0, 4, 2, 1, 3, 4]],
    };
    const failureOf = async (options: object) =>
      describeDelaunayFaults(findPlanarDelaunayFaults(await triangulate(drawing, options)), 'edge')?.message;
    expect(await failureOf({})).toMatch(/encroached/);
    expect(await failureOf({ delaunay: true })).toBeUndefined();
    const { report } = await triangulate(
      { segments: drawing.segments.slice(0, 16), curves: drawing.curves },
      { radiusEdge: 1.02 },
    );
    expect(report.quality.angle.min).toBeGreaterThan((Math.asin(0.5 / 1.02) * 180) / Math.PI);
  });

  it('is told by check, on the numbers in the file', async () => {
    const space = new Workspace({ 'cube.obj': cubeObj(1) });
    await space.run('cube.obj -o usual.mesh --edge-length 20%');
    await space.run('improve usual.mesh -o own.mesh --delaunay');
    expect(await space.run('check usual.mesh')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Delaunay +no: \d+ of [\d,]+ interior faces/),
    });
    const asked = await space.run('check usual.mesh --delaunay --json');
    const { count, vertices } = JSON.parse(asked.stdout).delaunay.notDelaunay;
    expect([asked.code, vertices.length]).toEqual([1, count]);
    expect(await space.run('check own.mesh --delaunay')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Delaunay +yes/),
    });
    expect((await space.run('check own.mesh --radius-edge 1 -q')).stdout).toMatch(
      /radius-edge ratio is .* above 1, at/,
    );
  });
});
