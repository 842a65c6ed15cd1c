/** The length that edges should have around a point. */
export type SizeField = (point: Float64Array) => number;

/** How fine a mesh is to be, at the working scale. */
export interface Sizes {
  sizeAt: SizeField;
  /** No value of `sizeAt` is larger. */
  largestSize: number;
  /** Epsilon for a triangle of the soup. */
  epsilonOf: (triangle: number) => number;
}

export function uniformSizes({ edgeLength, epsilon }: { edgeLength: number; epsilon: number }): Sizes {
  return { sizeAt: () => edgeLength, largestSize: edgeLength, epsilonOf: () => epsilon };
}
