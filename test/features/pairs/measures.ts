// What the checks of the features read off a mesh of any kinds of cell.
import { tetrahedronVolume, triangleArea } from '../../../kernel/vectors.js';
import type { MeshResult } from '../../../src/index.js';
import { Cells, boundaryLoops, cellOf } from '../../../src/mesh/cells.js';

export const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const mean = (values: number[]): number => sum(values) / values.length;
export const span = (values: number[]): number => Math.max(...values) - Math.min(...values);
export const distance = (p: number[], q: number[]): number => Math.hypot(...p.map((x, k) => x - q[k]));
export const middle = (points: number[][]): number[] => [0, 1, 2].map((k) => mean(points.map((p) => p[k])));

/** Lengths are those of the input, whatever the mesh was scaled by. */
export function measure(mesh: MeshResult, scale: number = 1) {
  const positions = mesh.positions.map((x) => x / scale);
  const points = Array.from({ length: positions.length / 3 }, (_, v) => [...positions.subarray(3 * v, 3 * v + 3)]);
  const all = new Cells(mesh);
  const cells = Array.from({ length: all.count }, (_, cell) => ({
    shape: all.blockOf(cell).shape,
    corners: Array.from(all.cornersOf(cell), (v) => points[v]),
    region: mesh.regions.names[mesh.regions.ids[cell]],
    volume: 0,
  }));
  const edges = new Map<string, number[][]>();
  all.forEachSide((side) => {
    const [loop, cell] = [all.loopOf(side), cellOf(side)];
    for (const [i, a] of loop.entries()) {
      const [b, c] = [loop[(i + 1) % loop.length], loop[(i + 2) % loop.length]];
      // The triangles at the corners cover a triangle three times, and a quadrilateral twice.
      cells[cell].volume -= tetrahedronVolume(positions, a, b, c, all.cornersOf(cell)[0]) / (6 - loop.length);
      if (a < b) edges.set(`${a} ${b}`, [points[a], points[b]]);
    }
  });
  const faces = boundaryLoops(mesh).map((loop, face) => ({
    loop,
    corners: loop.map((v) => points[v]),
    tag: mesh.tags.names[mesh.tags.ids[face]],
    area: sum(loop.slice(2).map((v, i) => triangleArea(positions, loop[0], loop[i + 1], v))),
  }));
  return {
    points,
    cells,
    faces,
    edges: [...edges.values()],
    /** The sides of the bounding box. */
    size: [0, 1, 2].map((k) => span(points.map((p) => p[k]))),
    volumeOf: (isCounted: (cell: (typeof cells)[0]) => boolean) =>
      sum(cells.filter(isCounted).map(({ volume }) => volume)),
    areaOf: (isCounted: (face: (typeof faces)[0]) => boolean) => sum(faces.filter(isCounted).map(({ area }) => area)),
  };
}
