import { squaredDistanceToBox } from '../../envelope/box-tree.js';
import { copyPoint } from '../../kernel/vectors.js';
import type { WallPiece } from './wall-sizes.js';

/** The length that edges should have around a point. */
export type SizeField = (point: Float64Array) => number;

/** How fine a mesh is to be, at the working scale. */
export interface Sizes {
  sizeAt: SizeField;
  /** No value of `sizeAt` is larger. */
  largestSize: number;
  /** Whether none is smaller either. */
  isUniform?: boolean;
  /** Where sizes are at least this, the shape of the surface's triangles does not matter. At 0 it matters nowhere. */
  coarsestShaped?: number;
  /** Whether solids are cut with each other before their triangles are shaped, however little of them is hidden. */
  cutsFirst?: boolean;
  /** Epsilon for a triangle of the soup. */
  epsilonOf: (triangle: number) => number;
  /** How many elements lie across each plate, and the plates that are too thick to be found as thin walls. */
  layers?: { count: number; plates: WallPiece[] };
}

/** Sizes grow to this many times the largest only well away from the box. */
const REMOTE_SIZE = 3;

/** The same sizes within a box, and beyond it sizes that grow as fast as the distance. */
export function coarserBeyond(box: Float64Array, sizes: Sizes): Sizes {
  const sizeAt: SizeField = (point) => sizes.sizeAt(point) + Math.sqrt(squaredDistanceToBox(point, box, 0));
  return {
    ...sizes,
    sizeAt,
    isUniform: false,
    coarsestShaped: sizes.coarsestShaped ?? REMOTE_SIZE * sizes.largestSize,
  };
}

export function uniformSizes({ edgeLength, epsilon }: { edgeLength: number; epsilon: number }): Sizes {
  return { sizeAt: () => edgeLength, largestSize: edgeLength, isUniform: true, epsilonOf: () => epsilon };
}

/**
 * The field at each of the first `count` points, or at those with `anchors`, which are in use. A function cannot cross to
 * another thread, but these can.
 */
export function sizesAt(sizeAt: SizeField, positions: Float64Array, count: number, anchors?: Int32Array): Float32Array {
  const sizes = new Float32Array(count);
  const point = new Float64Array(3);
  for (let vertex = 0; vertex < count; vertex++) {
    if (anchors && anchors[vertex] < 0) continue;
    copyPoint(positions, vertex, point, 0);
    sizes[vertex] = sizeAt(point);
  }
  return sizes;
}
