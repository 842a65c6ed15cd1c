import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { type MeshResult, type Point, tetrahedralize } from '../../../src/index.js';
import { box, sphere, together } from '../../measure/shapes.js';
import { CUBE, cylinder, edgesOf, expectLength, vertex } from './edges.js';

describe('curvature', () => {
  it('gives cylinders of any radius the same number of elements around', async () => {
    const pair = together(cylinder(1, 2, 96), cylinder(3, 4, 96, 12));
    const edges = edgesOf(await tetrahedralize(pair, { edgeLength: 5, epsilon: 0.1, curvature: 20 }), true);
    expectLength(edges, ([x, , z]) => x < 5 && z > 0 && z < 2, (2 * Math.PI) / 20);
    expectLength(edges, ([x, , z]) => x > 5 && z > 0 && z < 4, (6 * Math.PI) / 20);
  });

  it.each([0, 0.02])('follows a sphere, and not its noise of %d', async (noise) => {
    const ball = sphere(5, 24);
    const positions = ball.positions.map((x, i) => {
      const seed = vertex(ball, Math.floor(i / 3)).reduce((sum, c) => 1009 * sum + Math.round(100 * c), 0);
      return x * (1 + (noise / 5) * (2 * seededRandom(seed)() - 1));
    });
    const mesh = await tetrahedralize({ ...ball, positions }, { edgeLength: 8, epsilon: 0.2, curvature: 24 });
    expectLength(edgesOf(mesh, true), () => true, (10 * Math.PI) / 24);
  });

  it('does not count a crease as a curve', async () => {
    const [plain, curved] = await Promise.all(
      [undefined, 60].map((curvature) => tetrahedralize(CUBE, { edgeLength: 4, curvature })),
    );
    expect(curved.tetrahedra).toEqual(plain.tetrahedra);
  });
});

/** The fewest edges on a path from one set of vertices to another. */
function stepsBetween(mesh: MeshResult, from: (point: Point) => boolean, to: (point: Point) => boolean): number {
  const edges = edgesOf(mesh);
  let reached = new Set(edges.flatMap(({ ends }) => ends).filter((v) => from(vertex(mesh, v))));
  let steps = 0;
  for (; ![...reached].some((v) => to(vertex(mesh, v))) && steps < 100; steps++)
    reached = new Set(edges.filter(({ ends }) => ends.some((v) => reached.has(v))).flatMap(({ ends }) => ends));
  return steps;
}

describe('layers', () => {
  it.each([2, 3, 5])('puts at least %d elements across a plate', async (layers) => {
    const mesh = await tetrahedralize(box([0, 0, 0], [12 / layers, 11 / layers, 1]), { edgeLength: 3, layers });
    expect(
      stepsBetween(
        mesh,
        ([, , z]) => z < 0.01,
        ([, , z]) => z > 0.99,
      ),
    ).toBeGreaterThanOrEqual(layers);
    expect(
      stepsBetween(
        mesh,
        ([, , z]) => z < 0.01,
        ([, , z]) => z > 0.99,
      ),
    ).toBeLessThanOrEqual(layers + 1);
  });

  it('finds a wall whatever its normals, and takes no buried face or narrow gap for one', async () => {
    const soup = together(CUBE, box([9.5, 3, 4], [16, 7, 5]), box([-6.5, 0, 0], [-0.5, 10, 10]));
    const insideOut = { ...soup, triangles: soup.triangles.toReversed() };
    const mesh = await tetrahedralize(insideOut, { edgeLength: 2.5, layers: 2 });
    const onFin = (height: number) => (p: number[]) => p[0] > 11 && Math.abs(p[2] - height) < 0.01;
    expect(stepsBetween(mesh, onFin(4), onFin(5))).toBe(2);
    expectLength(edgesOf(mesh), ([x]) => x < 4, 2.5);
  });

  it('does not multiply the elements along a wall, unless flat ones are forbidden', async () => {
    const plate = box([0, 0, 0], [20, 20, 1]);
    const count = async (options: object) =>
      (await tetrahedralize(plate, { edgeLength: 3, ...options })).report.tetrahedra;
    const [one, three] = [await count({}), await count({ layers: 3 })];
    expect(three / one).toBeLessThan(5);
    expect((await count({ layers: 3, maxStretch: 1 })) / three).toBeGreaterThan(3);
  });
});
