import { nextCorner, previousCorner, triangleOf } from '../../../../kernel/edge-rings.js';
import { dot, normalise, squaredDistance, triangleNormal } from '../../../../kernel/vectors.js';
import type { Rim } from './rims.js';

/** The triangles that count, at each vertex of some rims. */
export class Surroundings {
  private readonly fans: Map<number, number[]> = new Map();

  constructor(
    private readonly positions: Float64Array,
    private readonly triangles: Int32Array,
    weights: Int32Array,
    rims: Rim[],
  ) {
    for (const rim of rims) for (const vertex of rim) this.fans.set(vertex, []);
    triangles.forEach((vertex, corner) => weights[triangleOf(corner)] !== 0 && this.fans.get(vertex)?.push(corner));
  }

  isEdge(a: number, b: number): boolean {
    const { triangles } = this;
    return this.fans.get(a)!.some((at) => triangles[nextCorner(at)] === b || triangles[previousCorner(at)] === b);
  }

  /**
   * Of the length of a rim, the share around whose vertices the surface is gently curved or flat, and so says how it
   * would go on. At the others it turns by more than `featureAngle`.
   */
  smoothShare(rim: Rim, featureAngle: number): number {
    let [smooth, whole] = [0, 0];
    rim.forEach((vertex, i) => {
      const normals = this.fans.get(vertex)!.map((corner) => this.normalAt(corner));
      const least = Math.cos(featureAngle);
      const isSmooth = normals.every((one) => normals.every((other) => dot(one, other) >= least || !dot(other, other)));
      const length = [1, rim.length - 1]
        .map((step) => Math.sqrt(squaredDistance(this.positions, vertex, rim[(i + step) % rim.length])))
        .reduce((one, other) => one + other);
      whole += length;
      if (isSmooth) smooth += length;
    });
    return smooth / whole;
  }

  /** For each vertex of a rim, the gradient of the area of the triangles at it. */
  pulls(rim: Rim): Float64Array {
    const { positions: p, triangles } = this;
    const pulls = new Float64Array(3 * rim.length);
    rim.forEach((vertex, i) => {
      for (const corner of this.fans.get(vertex)!) {
        const normal = this.normalAt(corner);
        const [b, c] = [triangles[nextCorner(corner)], triangles[previousCorner(corner)]];
        const across = (k: number): number => p[3 * c + (k % 3)] - p[3 * b + (k % 3)];
        for (let k = 0; k < 3; k++)
          pulls[3 * i + k] += (normal[(k + 1) % 3] * across(k + 2) - normal[(k + 2) % 3] * across(k + 1)) / 2;
      }
    });
    return pulls;
  }

  /** Of length one, or zero. */
  private normalAt(corner: number): Float64Array {
    const { triangles: c } = this;
    const normal = new Float64Array(3);
    triangleNormal(this.positions, c[corner], c[nextCorner(corner)], c[previousCorner(corner)], normal);
    normalise(normal);
    return normal;
  }
}
