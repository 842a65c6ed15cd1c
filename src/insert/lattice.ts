import type { TriangleTree } from '../../envelope/triangle-tree.js';
import { seededRandom } from '../../kernel/random.js';
import { boxDiagonal } from '../../kernel/vectors.js';
import type { SizeField } from '../size-field.js';

/** A body-centred lattice whose cubes are this many target lengths wide has edges of the target length on average. */
const CUBE_WIDTH = 1.08;
/** Lattice points keep this share of their cube's width away from the surface. */
const CLEARANCE = 0.45;
/** The box stands this share of the diagonal away from the surface. */
const PADDING = 0.12;

export interface Filling {
  /** The length that edges should have, and the largest that it gets. */
  sizeAt: SizeField;
  largestSize: number;
  /** A guess is enough: it only decides where points are worth their cost. */
  isInside: (point: Float64Array) => boolean;
}

/**
 * The corners of a padded box, then points that keep clear of the surface: a body-centred lattice inside the solid,
 * which starts near its final quality, and outside it just enough to keep the tetrahedra there local.
 */
export function backgroundPoints(surface: TriangleTree, { sizeAt, largestSize, isInside }: Filling): Float64Array {
  const bounds = surface.nodes.boxes.subarray(0, 6);
  const padding = PADDING * boxDiagonal(bounds);
  const box = bounds.map((value, k) => (k < 3 ? value - padding : value + padding));
  const points: number[] = [];
  for (let i = 0; i < 8; i++) points.push(box[i & 1 ? 3 : 0], box[i & 2 ? 4 : 1], box[i & 4 ? 5 : 2]);
  const random = seededRandom(3);
  const point = new Float64Array(3);
  let hint = -1;

  const distanceFrom = (x: number, y: number, z: number, reach: number): number => {
    point[0] = x;
    point[1] = y;
    point[2] = z;
    hint = surface.nearest(point, hint, reach);
    return surface.distance;
  };
  const add = (x: number, y: number, z: number): void => {
    const margin = padding / 4;
    if (Math.min(x - box[0], y - box[1], z - box[2], box[3] - x, box[4] - y, box[5] - z) > margin) points.push(x, y, z);
  };
  const addOutside = (x: number, y: number, z: number, width: number): void => {
    // Off the grid, these points are not cospherical.
    const jitter = (): number => 0.1 * width * (random() - 0.5);
    add(x + jitter(), y + jitter(), z + jitter());
  };

  function fill(x: number, y: number, z: number, width: number, isDeep: boolean): void {
    const half = width / 2;
    if (x - half > box[3] || y - half > box[4] || z - half > box[5]) return;
    const distance = isDeep ? Infinity : distanceFrom(x, y, z, 1.4 * width);
    point[0] = x;
    point[1] = y;
    point[2] = z;
    const isLeaf = width <= Math.SQRT2 * CUBE_WIDTH * sizeAt(point);
    const isClear = distance > 0.87 * width;
    const inside = isDeep || ((isLeaf || isClear) && isInside(point));
    if (!inside && isClear) return addOutside(x, y, z, width);
    if (isLeaf) {
      if (distance > CLEARANCE * width) {
        if (inside) add(x, y, z);
        else addOutside(x, y, z, width);
      }
      const isCornerClear =
        isDeep || distanceFrom(x - half, y - half, z - half, CLEARANCE * width) >= 0.99 * CLEARANCE * width;
      if (isCornerClear && (isDeep || isInside(point))) add(x - half, y - half, z - half);
      return;
    }
    const step = width / 4;
    for (let i = 0; i < 8; i++)
      fill(
        x + (i & 1 ? step : -step),
        y + (i & 2 ? step : -step),
        z + (i & 4 ? step : -step),
        half,
        inside && distance > 1.3 * width,
      );
  }

  const extent = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const cube = CUBE_WIDTH * Math.min(largestSize, extent);
  const width = cube * 2 ** Math.ceil(Math.log2(extent / cube));
  fill(box[0] + width / 2, box[1] + width / 2, box[2] + width / 2, width, false);
  return Float64Array.from(points);
}
