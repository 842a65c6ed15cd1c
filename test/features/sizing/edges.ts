// Measures of the edges that come out of the mesher, and the shapes that the tests of sizing put in.
import { expect } from 'vitest';
import type { Labels, Point, VolumeMesh } from '../../../src/index.js';
import { type Triangles, box, quad, soup, together } from '../../measure/shapes.js';

export interface Edge {
  ends: [number, number];
  middle: Point;
  length: number;
}

export const vertex = ({ positions: p }: { positions: Float64Array }, v: number): Point => [
  p[3 * v],
  p[3 * v + 1],
  p[3 * v + 2],
];
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
export const mean = (values: number[]): number => values.reduce((sum, x) => sum + x, 0) / values.length;

/** The edges of all elements, or with `onBoundary` those of the boundary faces, each once. */
export function edgesOf(mesh: VolumeMesh, onBoundary: boolean = false): Edge[] {
  const [cells, width] = onBoundary ? [mesh.boundary, 3] : [mesh.tetrahedra, 4];
  const edges = new Map<number, Edge>();
  for (let i = 0; i < cells.length; i++)
    for (let j = i + 1; j % width > 0; j++) {
      const ends: Edge['ends'] = [Math.min(cells[i], cells[j]), Math.max(cells[i], cells[j])];
      const [a, b] = ends.map((v) => vertex(mesh, v));
      edges.set(ends[0] * 2 ** 24 + ends[1], {
        ends,
        middle: a.map((x, k) => (x + b[k]) / 2) as Point,
        length: distance(a, b),
      });
    }
  return [...edges.values()];
}

/** The edges in some place have, on average, the length that is asked for there, to within 25%. */
export function expectLength(
  edges: Edge[],
  where: (point: Point) => boolean,
  asked: number | ((point: Point) => number),
): void {
  const ratios = edges
    .filter(({ middle }) => where(middle))
    .map(({ middle, length }) => length / (typeof asked === 'number' ? asked : asked(middle)));
  expect(ratios.length).toBeGreaterThan(10);
  expect(mean(ratios)).toBeGreaterThan(0.75);
  expect(mean(ratios)).toBeLessThan(1.25);
}

/** Not of a size that is a power of two, so that a length at the wrong scale would show. */
export const CUBE = box([0, 0, 0], [10, 10, 10]);

/** A cylinder on the z axis, from 0 to `height`. */
export function cylinder(radius: number, height: number, sides: number, x: number = 0): Triangles {
  const rim = (i: number, z: number): Point => {
    const angle = (2 * Math.PI * (i % sides)) / sides;
    return [x + radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  const sector = (i: number): Triangles[] => [
    quad(rim(i, 0), rim(i + 1, 0), rim(i + 1, height), rim(i, height)),
    soup([[x, 0, 0], rim(i + 1, 0), rim(i, 0), [x, 0, height], rim(i, height), rim(i + 1, height)]),
  ];
  return together(...Array.from({ length: sides }, (_, i) => sector(i)).flat());
}

/** Labels each triangle by its centre. */
export function labelled(shape: Triangles, nameAt: (centre: Point) => string): Labels {
  const names: string[] = [];
  const ids = new Uint32Array(shape.triangles.length / 3).map((_, t) => {
    const name = nameAt(centreOf(shape, shape.triangles, t));
    return names.includes(name) ? names.indexOf(name) : names.push(name) - 1;
  });
  return { ids, names };
}

export function centreOf(mesh: { positions: Float64Array }, faces: Uint32Array, face: number): Point {
  return [0, 1, 2].map((k) =>
    mean([0, 1, 2].map((corner) => mesh.positions[3 * faces[3 * face + corner] + k])),
  ) as Point;
}
