import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WeldedSurface, isClosed } from '../../src/measure/defects.js';
import type { Point } from '../../src/base/types.js';
import { type Triangles, box, soup, together } from './shapes.js';

const BOX = box([0, 0, 0], [1, 1, 1], 2);
const welded = ({ positions, triangles }: Triangles): WeldedSurface => new WeldedSurface(positions, triangles);
const changed = (triangles: number[]): WeldedSurface => welded({ ...BOX, triangles: Uint32Array.from(triangles) });

describe('WeldedSurface', () => {
  it('finds nothing wrong with a box', () => {
    const defects = welded(BOX).defects();
    expect(Object.entries(defects).filter(([, count]) => count > 0)).toEqual([['components', 1]]);
    expect(isClosed(defects)).toBe(true);
    expect(welded(BOX).intersections()).toBe(0);
  });

  it('counts holes, flipped, repeated and degenerate triangles', () => {
    const all = [...BOX.triangles];
    expect(changed(all.slice(3, -3)).defects()).toMatchObject({ openEdges: 6, rims: 2 });
    expect(changed([2, 1, 0, ...all.slice(3)]).defects()).toMatchObject({ inconsistentEdges: 3, openEdges: 0 });
    expect(changed([2, 1, 0, ...all]).defects()).toMatchObject({ duplicateTriangles: 1, nonManifoldEdges: 3 });
    expect(changed([0, 0, 1, ...all]).defects()).toMatchObject({ degenerateTriangles: 1, nonManifoldEdges: 0 });
  });

  it('finds boxes that share a corner', () => {
    const surface = welded(together(BOX, box([1, 1, 1], [2, 2, 2])));
    expect(surface.defects()).toMatchObject({ nonManifoldVertices: 1, components: 1 });
    expect(surface.intersections()).toBe(0);
  });

  it('agrees with the separating axis theorem on triangles that share no corner', () => {
    const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    const cross = (a: Point, b: Point): Point =>
      a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]) as Point;
    const edgesOf = (t: Point[]): Point[] => t.map((p, k) => minus(t[(k + 1) % 3], p));
    const corners = (height: number): fc.Arbitrary<Point[]> =>
      fc.uniqueArray(fc.tuple(fc.nat(4), fc.nat(4), fc.nat(height)), { minLength: 6, maxLength: 6, selector: String });
    const property = fc.property(fc.oneof(corners(0), corners(2)), (points) => {
      const pair = [points.slice(0, 3), points.slice(3)];
      const normals = pair.map(edgesOf).map(([u, v]) => cross(u, v));
      fc.pre(normals.every((normal) => normal.some((x) => x !== 0)));
      const directions = [...pair.flatMap(edgesOf), ...normals];
      const apart = directions.some((u) =>
        directions.some((v) => {
          const axis = cross(u, v);
          const [s, t] = pair.map((triangle) => triangle.map((p) => p[0] * axis[0] + p[1] * axis[1] + p[2] * axis[2]));
          return Math.max(...s) < Math.min(...t);
        }),
      );
      expect(welded(soup(points)).intersections()).toBe(apart ? 0 : 1);
    });
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  // prettier-ignore
  it.each<[string, Point[], number]>([
    ['folded onto it along an edge', [[0, 0, 0], [4, 0, 0], [1, 1, 0]], 1],
    ['beside it along an edge', [[0, 0, 0], [4, 0, 0], [1, -1, 0]], 0],
    ['through it from a corner', [[0, 0, 0], [1, 1, 1], [1, 1, -1]], 1],
    ['clear of it but for a corner', [[0, 0, 0], [1, 1, 1], [1, 2, 1]], 0],
  ])('judges a neighbour %s', (_, neighbour, pairs) => {
    expect(welded(soup([[0, 0, 0], [4, 0, 0], [0, 4, 0], ...neighbour])).intersections()).toBe(pairs);
  });
});
