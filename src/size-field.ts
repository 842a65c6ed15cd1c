import { squaredDistanceToBox } from '../envelope/box-tree.js';

/** The length that edges should have around a point. */
export type SizeField = (point: Float64Array) => number;

/** How fine a mesh is to be, at the working scale. */
export interface Sizes {
  sizeAt: SizeField;
  /** No value of `sizeAt` is larger. */
  largestSize: number;
  /** Whether none is smaller either. */
  isUniform?: boolean;
  /** Epsilon for a triangle of the soup. */
  epsilonOf: (triangle: number) => number;
}

/** The same sizes within a box, and beyond it sizes that grow as fast as the distance. */
export function coarserBeyond(box: Float64Array, sizes: Sizes): Sizes {
  const sizeAt: SizeField = (point) => sizes.sizeAt(point) + Math.sqrt(squaredDistanceToBox(point, box, 0));
  return { ...sizes, sizeAt, isUniform: false };
}

export function uniformSizes({ edgeLength, epsilon }: { edgeLength: number; epsilon: number }): Sizes {
  return { sizeAt: () => edgeLength, largestSize: edgeLength, isUniform: true, epsilonOf: () => epsilon };
}
