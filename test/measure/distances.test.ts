import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { boundFromInput, boundToInput, measureDistances } from '../../src/measure/distances.js';
import type { Point } from '../../src/base/types.js';
import { type Triangles, box, quad, soup, sphere, together } from './shapes.js';

const EPSILON = 0.002;
const SOLID = box([0, 0, 0], [1, 1, 1], 7);
const WALLS = box([0, 0, 0], [1, 1, 1]);

function boundDistances(input, positions, triangles, isHole, epsilon) {
  const treeOf = (corners) => new TriangleTree(positions, corners);
  const measured = triangles.filter((_, i) => !isHole(Math.floor(i / 3)));
  return { ...boundToInput(input, treeOf(measured), epsilon), ...boundFromInput(input, treeOf(triangles), epsilon) };
}

function bound(input: Triangles, solid: Triangles = SOLID): ReturnType<typeof boundDistances> {
  const tree = new TriangleTree(input.positions, input.triangles);
  return boundDistances(tree, solid.positions, solid.triangles, () => false, EPSILON);
}

describe.each([measureDistances, boundDistances])('$name', (measureWith) => {
  const measure = (input: Triangles, solid = SOLID, epsilon = EPSILON, isHole = (face: number) => face < 0) =>
    measureWith(new TriangleTree(input.positions, input.triangles), solid.positions, solid.triangles, isHole, epsilon);

  it('finds no distance between two triangulations of one box', () => {
    const { boundaryToInput, inputToSolid, lost } = measure(WALLS);
    expect(Math.max(boundaryToInput, inputToSolid)).toBeLessThan(1e-12);
    expect(lost).toEqual([]);
  });

  it('gives input inside the solid no distance', () => {
    const wall = quad([0, 0, 0.2], [1, 0, 0.3], [1, 1, 0.9], [0, 1, 0.8]);
    const { inputToSolid, lost } = measure(together(WALLS, wall, sphere(0, 1)));
    expect(inputToSolid).toBeLessThan(1e-12);
    expect(lost).toEqual([]);
  });

  it('tells the two directions apart', () => {
    const { boundaryToInput, inputToSolid } = measure(box([-0.001, -0.001, -0.001], [1.001, 1.001, 1.001]));
    expect(boundaryToInput).toBeCloseTo(0.001, 9);
    expect(inputToSolid).toBeCloseTo(0.001 * Math.sqrt(3), 9);
  });

  it('leaves out the faces that close holes', () => {
    const open = { ...WALLS, triangles: WALLS.triangles.subarray(6) };
    expect(measure(open).boundaryToInput).toBeGreaterThan(0.49);
    expect(measure(open, SOLID, EPSILON, (face) => face < 2 * 7 * 7).boundaryToInput).toBeLessThan(1e-12);
  });

  it.each([
    [1, 0],
    [1e-12, 0],
    [1e12, 0],
    [1, 5e6],
  ])('reports both ends of a sheet through a solid of size %d at %d', (size, shift) => {
    const place = (part: Triangles): Triangles => ({ ...part, positions: part.positions.map((x) => x * size + shift) });
    const sheet = quad([-0.25, 0.2, 0.5], [1.5, 0.2, 0.5], [1.5, 0.7, 0.5], [-0.25, 0.7, 0.5]);
    const { inputToSolid, lost } = measure(place(together(WALLS, sheet)), place(SOLID), EPSILON * size);
    expect(inputToSolid / size).toBeCloseTo(0.5, 6);
    expect(lost).toHaveLength(2);
    expect(lost[0].area / size ** 2).toBeCloseTo(0.5 * (0.5 - EPSILON), 3);
    expect(lost[1].area / size ** 2).toBeCloseTo(0.5 * (0.25 - EPSILON), 3);
    expect(lost[0].at[0]).toBeGreaterThan(size + shift);
    expect(lost[1].at[0]).toBeLessThan(shift);
  });

  it('finds the small part of a large sheet that crosses a cavity', () => {
    const cavity = box([0.71, 0.13, 0.49], [0.73, 0.15, 0.51]);
    cavity.triangles.reverse();
    const sheet = quad([0, 0, 0.5], [1, 0, 0.5], [1, 1, 0.5], [0, 1, 0.5]);
    const { inputToSolid, lost } = measure(together(WALLS, cavity, sheet), together(SOLID, cavity));
    expect(inputToSolid / 0.01).toBeCloseTo(1, 1);
    expect(lost).toHaveLength(1);
    expect(lost[0].area / (0.02 - 2 * EPSILON) ** 2).toBeCloseTo(1, 1);
  });

  it('takes a cracked sheet for one patch', () => {
    const strip = (x: number): Triangles => quad([x, 0, 2], [x + 0.099, 0, 2], [x + 0.099, 1, 2], [x, 1, 2]);
    const { lost } = measure(together(WALLS, ...[0, 0.1, 0.2].map(strip)));
    expect(lost.map(({ area }) => area)).toEqual([expect.closeTo(0.297, 9)]);
  });

  it('reports a triangle exactly when a corner of it lies beyond epsilon of a convex solid', () => {
    const coordinate = fc
      .oneof(fc.integer({ min: -4, max: 4 }), fc.integer({ min: 0, max: 1004 }))
      .map((x) => x / 1000);
    const corners = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 3, maxLength: 3 });
    const property = fc.property(corners, (triangle: Point[]) => {
      const exact = Math.max(...triangle.map((p) => Math.hypot(...p.map((x) => Math.max(-x, x - 1, 0)))));
      const { inputToSolid, lost } = measure(soup(triangle), SOLID, EPSILON, () => true);
      expect(inputToSolid).toBeCloseTo(exact, 9);
      if (exact <= EPSILON * 0.999) expect(lost).toEqual([]);
      const [u, v] = [1, 2].map((i) => triangle[i].map((x, k) => x - triangle[0][k]));
      const hasArea = [0, 1, 2].some((k) => Math.abs(u[k] * v[(k + 1) % 3] - v[k] * u[(k + 1) % 3]) > 1e-9);
      if (exact > EPSILON * 1.02 && hasArea) expect(lost).not.toEqual([]);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

describe('boundDistances', () => {
  it('finds the sag of a coarse sphere, which lies inside its faces', () => {
    const coarse = sphere(1, 8);
    const tree = new TriangleTree(coarse.positions, coarse.triangles);
    tree.nearest(new Float64Array(3));
    expect(bound(sphere(1, 64), coarse).boundaryToInput / (1 - tree.distance)).toBeCloseTo(1, 1);
  });

  it('reports the boundary that has no input near it', () => {
    const { stray } = bound({ ...WALLS, triangles: WALLS.triangles.subarray(6) });
    expect(stray.map(({ area }) => area)).toEqual([expect.closeTo((1 - 2 * EPSILON) ** 2, 2)]);
  });
});
