import { describe, expect, it } from 'vitest';
import { closestOnTriangle } from '../../../envelope/closest-point.js';
import { triangleArea } from '../../../kernel/vectors.js';
import { type MeshResult, type Point, tetrahedralize } from '../../../src/index.js';
import { box, quad, soup, sphere, together } from '../../measure/shapes.js';
import {
  CUBE,
  centreOf,
  cylinder,
  distance,
  edgesOf,
  expectLength,
  labelled,
  vertex,
} from '../../features/sizing/edges.js';

function areasByTag({ positions, boundary: b, tags }: MeshResult): Record<string, number> {
  const areas: Record<string, number> = {};
  tags.ids.forEach((id, f) => {
    areas[tags.names[id]] =
      (areas[tags.names[id]] ?? 0) + triangleArea(positions, b[3 * f], b[3 * f + 1], b[3 * f + 2]);
  });
  return areas;
}

describe('tags', () => {
  it('keep their border as mesh edges in the middle of a flat face', async () => {
    const block = box([0, 0, 0], [10, 10, 10], 10);
    const isPad = ([x, y, z]: Point, margin: number = 0): boolean =>
      z > 9.9 && Math.max(Math.abs(x - 4.5) - 1.5, Math.abs(y - 5) - 3) < margin;
    const tags = labelled(block, (centre) => (isPad(centre) ? 'pad' : 'rest'));
    const mesh = await tetrahedralize({ ...block, tags }, { edgeLength: 2.3 });
    expect(areasByTag(mesh).pad).toBeCloseTo(18, 9);
    mesh.boundary.forEach((v, corner) => {
      const name = mesh.tags.names[mesh.tags.ids[Math.floor(corner / 3)]];
      expect(isPad(vertex(mesh, v), name === 'pad' ? 1e-9 : -1e-9)).toBe(name === 'pad');
    });
  });

  it('come from the parts where there are none, and mark the faces that close a hole', async () => {
    const open = { ...CUBE, triangles: CUBE.triangles.slice(0, -6) };
    const mesh = await tetrahedralize({ ...open, parts: labelled(open, () => 'cup') }, { edgeLength: 4 });
    expect(mesh.tags.names).toEqual(['cup', 'hole']);
    expect([...mesh.sources].map((source) => (source < 0 ? 1 : 0))).toEqual([...mesh.tags.ids]);
  });
});

describe('tagPatches', () => {
  it('numbers the smooth patches from the largest', async () => {
    const mesh = await tetrahedralize(cylinder(1, 3, 48), { edgeLength: 0.8, epsilon: 0.02, tagPatches: true });
    const areas = areasByTag(mesh);
    expect(mesh.tags.names).toEqual(['patch_1', 'patch_2', 'patch_3']);
    [6 * Math.PI, Math.PI, Math.PI].forEach((area, i) => expect(areas[`patch_${i + 1}`] / area).toBeCloseTo(1, 1));
  });

  it('is not misled by wrong normals, repeats, or a triangle without area along a crease', async () => {
    const brick = box([0, 0, 0], [4, 2, 1]);
    const lidless = { ...brick, triangles: brick.triangles.slice(0, -6) };
    // prettier-ignore
    const lid = soup([
      [0, 0, 1], [2, 0, 1], [0, 2, 1], [2, 0, 1], [4, 2, 1], [0, 2, 1], [2, 0, 1], [4, 2, 1], [4, 0, 1],
      [0, 0, 1], [4, 0, 1], [2, 0, 1],
    ]);
    const input = together(lidless, lid, quad([0, 0, 0], [0, 0, 0], [4, 0, 0], [4, 2, 0]));
    const mesh = await tetrahedralize(input, { edgeLength: 1, tagPatches: true });
    expect(mesh.tags.names.map((name) => Math.round(10 * areasByTag(mesh)[name]) / 10)).toEqual([8, 8, 4, 4, 2, 2]);
  });

  it("keeps the input's tags apart, and leaves them usable for sizing", async () => {
    const block = box([0, 0, 0], [10, 10, 10], 2);
    const tags = labelled(block, ([, , z]) => (z > 5 ? 'upper' : 'lower'));
    const options = { edgeLength: 5, tagPatches: true, sizing: { tags: { upper: { length: 2 } } } };
    const mesh = await tetrahedralize({ ...block, tags }, options);
    expect(mesh.tags.names.filter((name) => /^upper_\d+$/.test(name))).toHaveLength(5);
    expect(mesh.tags.names).toHaveLength(10);
    expectLength(edgesOf(mesh, true), ([, , z]) => z > 5, 2);
  });
});

it('gives for each boundary face an input triangle under its centre', async () => {
  const ball = sphere(3, 8);
  const mesh = await tetrahedralize(ball, { edgeLength: 1.5, epsilon: 0.1 });
  mesh.sources.forEach((source, face) => {
    const centre = Float64Array.from(centreOf(mesh, mesh.boundary, face));
    expect(Math.sqrt(closestOnTriangle(centre, ball.positions, 9 * source, new Float64Array(3)))).toBeLessThan(0.1);
  });
});

describe('scale', () => {
  it("takes lengths in the input's units, and gives the mesh and the report in the new ones", async () => {
    const sources = [{ type: 'sphere' as const, at: [10, 10, 10] as Point, radius: 3, length: 1 }];
    const options = { scale: 0.001, edgeLength: 4, epsilon: 0.02, sizing: { sources } };
    const mesh = await tetrahedralize({ ...CUBE, unit: 'millimeter' }, options);
    expect(mesh.unit).toBe('meter');
    expect(Math.max(...mesh.positions)).toBeCloseTo(0.01, 4);
    expect(mesh.report.volume / 1e-6).toBeCloseTo(1, 2);
    expect(mesh.report.epsilon).toBeCloseTo(2e-5, 15);
    expectLength(edgesOf(mesh), (p) => distance(p, [0.01, 0.01, 0.01]) < 0.003, 0.001);
  });

  it.each([
    ['inch', 25.4, 'millimeter'],
    ['millimeter', 3, undefined],
    [undefined, 0.001, undefined],
  ])('turns the unit %s by %d into %s', async (unit, scale, expected) => {
    expect((await tetrahedralize({ ...CUBE, unit }, { scale, edgeLength: '100%' })).unit).toBe(expected);
  });
});

describe('order 2', () => {
  it("puts the mid-nodes of a cylinder's side, and of its rims, on the input", async () => {
    const mesh = await tetrahedralize(cylinder(1, 2, 128), {
      order: 2,
      edgeLength: 0.6,
      epsilon: 0.05,
      scale: 3,
    });
    const radiusOf = (v: number): number => Math.hypot(...vertex(mesh, v).slice(0, 2)) / 3;
    const edges = edgesOf(mesh, true).filter(({ ends }) => ends.every((v) => radiusOf(v) > 0.99));
    expect(Math.min(...edges.map(({ middle: [x, y] }) => Math.hypot(x, y) / 3))).toBeLessThan(0.99);
    const onSide = mesh.midNodes!.boundary.filter((_, side) => {
      const z = centreOf(mesh, mesh.boundary, Math.floor(side / 3))[2];
      return z > 0.2 && z < 5.8;
    });
    expect(onSide.filter((node) => vertex(mesh, node)[2] < 1e-9).length).toBeGreaterThan(8);
    // The input's facets lie up to 0.0003 inside the circle.
    for (const node of onSide) expect(radiusOf(node)).toBeCloseTo(1, 3);
  });

  it('keeps the corners, the elements and the tags of the linear mesh', async () => {
    const open = { ...CUBE, triangles: CUBE.triangles.slice(0, -3) };
    const linear = await tetrahedralize(open, { edgeLength: 5 });
    const curved = await tetrahedralize(open, { edgeLength: 5, order: 2 });
    expect(curved.positions.subarray(0, linear.positions.length)).toEqual(linear.positions);
    expect(curved.positions.length).toBe(linear.positions.length + 3 * edgesOf(linear).length);
    expect(curved).toMatchObject({ tetrahedra: linear.tetrahedra, tags: linear.tags, sources: linear.sources });
  });
});

it('embeds every vertex of the input, at the scale of the mesh', async () => {
  const ball = sphere(3, 6);
  const mesh = await tetrahedralize(ball, { embed: true, scale: 0.1, edgeLength: 2, epsilon: 0.2 });
  const { tetrahedra, weights } = mesh.embedding!;
  expect(tetrahedra).toHaveLength(ball.positions.length / 3);
  ball.positions.forEach((x, i) => {
    const v = Math.floor(i / 3);
    const terms = [0, 1, 2, 3].map(
      (k) => weights[4 * v + k] * vertex(mesh, mesh.tetrahedra[4 * tetrahedra[v] + k])[i % 3],
    );
    expect(terms.reduce((a, b) => a + b)).toBeCloseTo(0.1 * x, 12);
  });
  expect(Math.min(...weights)).toBeGreaterThan(-0.5);
});
