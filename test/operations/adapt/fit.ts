import type { Point, VolumeMesh } from '../../../src/index.js';
import { pointOf, volumeOfElement } from '../existing/meshes.js';

/** A tensor with one length along a unit axis and another across it, as xx, yy, zz, xy, yz, xz. */
export function uniaxial([x, y, z]: number[], along: number, across: number): number[] {
  const [usual, more] = [across ** -2, along ** -2 - across ** -2];
  return [usual + more * x * x, usual + more * y * y, usual + more * z * z, more * x * y, more * y * z, more * x * z];
}

export const atVertices = (mesh: VolumeMesh, valueAt: (...point: Point) => number | number[]): Float64Array =>
  Float64Array.from(Array.from({ length: mesh.positions.length / 3 }, (_, v) => valueAt(...pointOf(mesh, v))).flat());

/** Measures each element in the tensor at its centre, and each of its edges in that at the edge's middle. */
export function fitOf(mesh: VolumeMesh, tensorAt: (...point: Point) => number[]) {
  const middle = (points: Point[]) => [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[k] / points.length, 0));
  const squared = ([xx, yy, zz, xy, yz, xz]: number[], a: Point, b: Point) => {
    const [x, y, z] = a.map((value, k) => value - b[k]);
    return xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + yz * y * z + xz * x * z);
  };
  let [unit, leastQuality] = [0, 1];
  mesh.regions.ids.forEach((_, t) => {
    const corners = [0, 1, 2, 3].map((k) => pointOf(mesh, mesh.tetrahedra[4 * t + k]));
    const edges = corners.flatMap((a, i) => corners.slice(i + 1).map((b) => [a, b] as [Point, Point]));
    for (const edge of edges)
      unit += +(Math.abs(Math.log2(squared(tensorAt(...(middle(edge) as Point)), ...edge))) <= 1);
    const tensor = tensorAt(...(middle(corners) as Point));
    const [xx, yy, zz, xy, yz, xz] = tensor;
    const determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz * yz - yy * xz * xz - zz * xy * xy;
    const squares = edges.reduce((sum, edge) => sum + squared(tensor, ...edge), 0);
    leastQuality = Math.min(leastQuality, (12 * Math.cbrt(9 * volumeOfElement(mesh, t) ** 2 * determinant)) / squares);
  });
  return { unitEdges: unit / mesh.regions.ids.length / 6, leastQuality };
}
