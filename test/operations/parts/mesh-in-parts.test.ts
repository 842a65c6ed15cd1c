import { expect, test } from 'vitest';
import { triangleArea, triangleNormal } from '../../../kernel/vectors.js';
import { brokenPromises } from '../../../scripts/judge/promises.js';
import { groupsOf } from '../../../src/base/labels.js';
import { partSizes } from '../../../src/base/parted-mesh.js';
import type { VolumeMesh } from '../../../src/base/types.js';
import { measureQuality } from '../../../src/measure/quality.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { meshInParts } from '../../../src/operations/parts/mesh-in-parts.js';
import type { MeshOptions } from '../../../src/options/mesh-options.js';
import type { SurfaceInput } from '../../../src/pipeline/intake.js';
import { box, quad, sphere, together } from '../../measure/shapes.js';
import { inMemory, wholeOf } from './harness.js';

/** Meshes in parts, and holds the result to what every such mesh must be. */
async function meshed(surface: SurfaceInput, parts: number, options: MeshOptions) {
  const { mesh, report } = await meshInParts(parts, inMemory({ order: { surface, options, parts } }));
  const whole = wholeOf(mesh);
  const { faults, unusedVertices } = checkValidity(whole.positions, whole.tetrahedra);
  expect([unusedVertices, ...Object.values(faults).map(({ count }) => count)]).toEqual([0, 0, 0, 0, 0, 0]);
  const sizes = partSizes(mesh);
  expect(sizes).toHaveLength(parts);
  expect(Math.max(...sizes) / Math.min(...sizes)).toBeLessThan(1.15);
  const { min, counts } = measureQuality(whole.positions, whole.tetrahedra).quality.dihedral;
  expect(report).toMatchObject({ vertices: whole.positions.length / 3, quality: { dihedral: { min, counts } } });
  expect(min).toBeGreaterThan(15);
  return { ...whole, report };
}

function areasByTag({ positions, boundary: b, tags }: VolumeMesh) {
  const areaOf = (face: number) => triangleArea(positions, b[3 * face], b[3 * face + 1], b[3 * face + 2]);
  const sum = (faces: number[]) => Number(faces.reduce((total, face) => total + areaOf(face), 0).toFixed(6));
  return Object.fromEntries(groupsOf(tags).map(({ name, items }) => [name, sum(items)]));
}

test('a ball keeps the promises, and its vertices lie on the input along the seams too', async () => {
  const ball = sphere(1, 12);
  const mesh = await meshed(ball, 5, { edgeLength: '7%', epsilon: '1%' });
  expect(brokenPromises(ball, { ...mesh, sources: new Int32Array(mesh.tags.ids.length) })).toEqual([]);
  // The coarse mesh's chords are up to 0.03 inside the sphere, and the input's own 0.007.
  const radii = Array.from(mesh.boundary, (v) => Math.hypot(...mesh.positions.subarray(3 * v, 3 * v + 3)));
  expect(radii.filter((radius) => radius < 0.992).length / radii.length).toBeLessThan(0.02);
  expect(mesh.report.warnings).toEqual([]);
});

test('regions, interfaces and tags come through two levels whole', async () => {
  const surface = { ...together(box([0, 0, 0], [1, 1, 1]), box([1, 0, 0], [3, 1, 1])) };
  const parts = { ids: Array.from({ length: 24 }, (_, t) => +(t >= 12)), names: ['a', 'b'] };
  const options = { edgeLength: 0.16, regions: true, tag: ['end=x=max'], maxElements: 1100 };
  const mesh = await meshed({ ...surface, parts }, 9, options);
  expect(areasByTag(mesh)).toEqual({ surface_a: 5, surface_b: 8, interface_a_b: 1, end: 1 });
  expect(mesh.report.shape.regions.map(({ volume }) => Number(volume.toFixed(9)))).toEqual([1, 2]);
  expect(mesh.report.tetrahedra).toBeGreaterThan(5000);
});

test('a kept sheet is listed once, facing its own way, wherever the seams run', async () => {
  const sheet = quad([0.2, 0.2, 0.5], [0.8, 0.2, 0.5], [0.8, 0.8, 0.5], [0.2, 0.8, 0.5]);
  const mesh = await meshed(together(box([0, 0, 0], [1, 1, 1]), sheet), 8, { edgeLength: 0.15, keepSheets: true });
  expect(areasByTag(mesh)).toEqual({ surface: 6, sheet: 0.36 });
  const normal = new Float64Array(3);
  for (const face of groupsOf(mesh.tags).find(({ name }) => name === 'sheet')!.items) {
    const [a, b, c] = mesh.boundary.subarray(3 * face);
    triangleNormal(mesh.positions, a, b, c, normal);
    expect(normal[2]).toBeGreaterThan(0);
  }
});

test('only the surround is shared out, where the parts are dropped', async () => {
  const mesh = await meshed(box([0, 0, 0], [1, 1, 1]), 3, { edgeLength: 0.3, onlySurround: true, padding: 0.5 });
  expect(mesh.regions.names).toEqual(['surround']);
  expect(mesh.report.volume).toBeCloseTo(7, 9);
  expect(areasByTag(mesh)).toMatchObject({ surface: 6, xmin: 4, zmax: 4 });
});

test('a small source of short edges is met, though the coarse mesh steps over it', async () => {
  const sizing = {
    sources: [{ type: 'point' as const, at: [0.5, 0.5, 0.5] as [number, number, number], length: 0.01 }],
  };
  const { positions, tetrahedra } = await meshed(box([0, 0, 0], [1, 1, 1]), 4, { edgeLength: 0.25, sizing });
  const distanceOf = (v: number) => Math.hypot(...positions.subarray(3 * v, 3 * v + 3).map((x) => x - 0.5));
  expect([...new Set(tetrahedra)].filter((v) => distanceOf(v) < 0.04).length).toBeGreaterThan(10);
});

test('the limit on elements holds for each part, and too many parts are refused', async () => {
  const cube = box([0, 0, 0], [1, 1, 1]);
  await expect(meshed(cube, 2, { edgeLength: 0.1, maxElements: 4000 })).rejects.toThrow(
    /in each of 2 parts.*limit is 4,000/,
  );
  await expect(meshed(cube, 100, { edgeLength: 1 })).rejects.toThrow(/too few for 100 parts/);
});

test('a part that later ones cover is warned of, as in a single run', async () => {
  const surface = together(box([0.5, 0, 0], [1.5, 1, 1]), box([0, 0, 0], [1, 1, 1]), box([1, 0, 0], [2, 1, 1]));
  const parts = { ids: Array.from({ length: 36 }, (_, t) => Math.floor(t / 12)), names: ['core', 'left', 'right'] };
  const { report } = await meshed({ ...surface, parts }, 2, { edgeLength: 0.4, regions: true });
  const lost = report.warnings.filter(({ code }) => code === 'lost-input');
  expect(lost).toMatchObject([{ message: expect.stringContaining('no element is of "core"') }]);
});
