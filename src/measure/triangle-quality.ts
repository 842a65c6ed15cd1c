import { type TriangleMesh, orderOf } from '../base/drawing.js';
import type { Distribution } from '../base/report.js';
import type { Point } from '../base/types.js';
import { splitQuadrilaterals } from '../mesh/split-cells.js';
import { measureCurved } from './curved-triangle.js';
import { Tally } from './tally.js';

const ANGLE_BIN = 10;
const ANGLE_EDGES = Array.from({ length: 180 / ANGLE_BIN + 1 }, (_, i) => i * ANGLE_BIN);

/** The shape of a mesh's triangles. */
export interface TriangleQuality {
  /** All three angles between the corners of each triangle, in degrees. The worst is the smallest. */
  angle: Distribution;
  /** For curved triangles: the least Jacobian that is proved, over that of the straight triangle. */
  jacobian?: number;
}

export interface TriangleMeasures {
  /** Out to the curved sides. A clockwise triangle has a negative area. */
  area: number;
  regionAreas: number[];
  quality: TriangleQuality;
}

/** The vertices at all nodes of a triangle, corners first. */
export function nodesOf({ triangles, midNodes }: TriangleMesh, triangle: number): number[] {
  const more = midNodes ? (3 * midNodes.triangles.length) / triangles.length : 0;
  const corners = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
  return midNodes ? [...corners, ...midNodes.triangles.subarray(more * triangle, more * (triangle + 1))] : corners;
}

export function centreOfTriangle({ positions, triangles }: TriangleMesh, triangle: number): Point {
  const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
  return [0, 1, 2].map((k) => (positions[3 * a + k] + positions[3 * b + k] + positions[3 * c + k]) / 3) as Point;
}

/** Quadrilaterals count toward the areas. Their halves give the angles only where there are no triangles. */
export function measureTriangles(mesh: TriangleMesh): TriangleMeasures {
  if (mesh.quadrilaterals) {
    const all = measureTriangles(splitQuadrilaterals(mesh));
    return mesh.triangles.length === 0
      ? all
      : { ...all, quality: measureTriangles({ ...mesh, quadrilaterals: undefined }).quality };
  }
  const { positions, triangles, regions } = mesh;
  const angles = new Tally(ANGLE_EDGES, 'lowest');
  const regionAreas = regions.names.map(() => 0);
  let jacobian = 1;
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    let area = 0;
    for (let k = 0; k < 3; k++) {
      const a = 3 * triangles[3 * triangle + k];
      const b = 3 * triangles[3 * triangle + ((k + 1) % 3)];
      const c = 3 * triangles[3 * triangle + ((k + 2) % 3)];
      const [ux, uy] = [positions[b] - positions[a], positions[b + 1] - positions[a + 1]];
      const [vx, vy] = [positions[c] - positions[a], positions[c + 1] - positions[a + 1]];
      area = (ux * vy - uy * vx) / 2;
      const angle = (Math.atan2(2 * Math.abs(area), ux * vx + uy * vy) * 180) / Math.PI;
      angles.add(angle, triangle, Math.min(Math.floor(angle / ANGLE_BIN), ANGLE_EDGES.length - 2));
    }
    if (mesh.midNodes) {
      const nodes = nodesOf(mesh, triangle);
      const curved = measureCurved(
        nodes.map((v) => positions[3 * v]),
        nodes.map((v) => positions[3 * v + 1]),
      );
      jacobian = Math.min(jacobian, curved.leastJacobian / Math.abs(2 * area));
      area = curved.area;
    }
    regionAreas[regions.ids[triangle]] += area;
  }
  const angle = angles.distribution((triangle) => centreOfTriangle(mesh, triangle));
  const area = regionAreas.reduce((sum, own) => sum + own, 0);
  return { area, regionAreas, quality: orderOf(mesh) > 1 ? { angle, jacobian } : { angle } };
}
