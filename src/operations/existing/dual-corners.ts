import {
  dot,
  interpolate,
  squaredDistance,
  tetrahedronVolume,
  triangleCentre,
  triangleNormal,
} from '../../../kernel/vectors.js';
import { EDGE_CORNERS, EDGE_ORDERS } from '../../mesh/edges.js';
import { faceSlot } from '../../mesh/faces.js';
import type { DualKind } from '../../options/existing-options.js';
import type { CheckedMesh } from './checked-mesh.js';

// The dual's corners in one element are numbered: its own four, then the centres of its edges, its faces and itself.
export const FIRST_EDGE = 4;
export const FIRST_FACE = 10;
export const CENTRE = 14;

const edgeBetween = (i: number, j: number): number =>
  FIRST_EDGE + EDGE_CORNERS.findIndex((ends) => ends.includes(i) && ends.includes(j));

/** For each edge the quadrilateral that parts its ends, facing from the first toward the second. */
export const EDGE_QUADS = EDGE_ORDERS.map(([, , left, right], edge) => [
  FIRST_EDGE + edge,
  FIRST_FACE + right,
  CENTRE,
  FIRST_FACE + left,
]);

/** For each face the quadrilaterals at its three corners, facing outward. Each starts at its corner. */
export const FACE_QUADS = [0, 1, 2, 3].map((face) =>
  [0, 1, 2].map((k) => {
    const [own, next, last] = [0, 1, 2].map((step) => faceSlot(face, (k + step) % 3));
    return [own, edgeBetween(own, next), FIRST_FACE + face, edgeBetween(own, last)];
  }),
);

/** The corners that the dual has in one element at a time. */
export class DualCorners {
  /** They are taken from the element's first corner, so that a mesh far from the origin loses no digits. */
  readonly points: Float64Array = new Float64Array(3 * (CENTRE + 1));
  private readonly point: Float64Array = new Float64Array(3);
  private readonly normal: Float64Array = new Float64Array(3);

  constructor(
    private readonly mesh: CheckedMesh,
    private readonly kind: DualKind,
  ) {}

  load(tet: number): void {
    const { points, point } = this;
    const { scaled, tetrahedra } = this.mesh;
    for (let i = 0; i < 4; i++)
      for (let k = 0; k < 3; k++)
        points[3 * i + k] = scaled[3 * tetrahedra[4 * tet + i] + k] - scaled[3 * tetrahedra[4 * tet] + k];
    for (let edge = 0; edge < 6; edge++) {
      interpolate(points, EDGE_CORNERS[edge][0], EDGE_CORNERS[edge][1], 0.5, point);
      points.set(point, 3 * (FIRST_EDGE + edge));
    }
    for (let face = 0; face < 4; face++) {
      if (this.kind === 'median')
        triangleCentre(points, faceSlot(face, 0), faceSlot(face, 1), faceSlot(face, 2), point);
      else this.findCircleCentre(faceSlot(face, 0), faceSlot(face, 1), faceSlot(face, 2));
      points.set(point, 3 * (FIRST_FACE + face));
    }
    if (this.kind === 'median') interpolate(points, FIRST_EDGE, FIRST_EDGE + 5, 0.5, point);
    else this.findSphereCentre();
    points.set(point, 3 * CENTRE);
  }

  /** Its barycentric weight for a corner is the opposite side squared, times the other two squared less that. */
  private findCircleCentre(a: number, b: number, c: number): void {
    const { points: p, point, normal } = this;
    const bc = squaredDistance(p, b, c);
    const ca = squaredDistance(p, c, a);
    const ab = squaredDistance(p, a, b);
    triangleNormal(p, a, b, c, normal);
    const total = 4 * dot(normal, normal);
    const towardB = (ca * (ab + bc - ca)) / total;
    const towardC = (ab * (bc + ca - ab)) / total;
    for (let k = 0; k < 3; k++)
      point[k] = p[3 * a + k] + towardB * (p[3 * b + k] - p[3 * a + k]) + towardC * (p[3 * c + k] - p[3 * a + k]);
  }

  private findSphereCentre(): void {
    const { points, point, normal } = this;
    const divisor = 12 * tetrahedronVolume(points, 0, 1, 2, 3);
    point.fill(0);
    for (let corner = 1; corner < 4; corner++) {
      triangleNormal(points, 0, (corner % 3) + 1, ((corner + 1) % 3) + 1, normal);
      for (let k = 0; k < 3; k++) point[k] += (squaredDistance(points, 0, corner) * normal[k]) / divisor;
    }
  }
}
