/** The length that edges should have around a point. */
export type SizeField = (point: Float64Array) => number;
