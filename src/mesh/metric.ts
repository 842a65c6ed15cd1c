/**
 * How lengths and shapes are measured where regular elements will not do. It belongs to one mesh, and keeps what it needs
 * by vertex. An element is judged by its image under a symmetric linear map, the square root of a metric tensor, which is
 * stored as xx, xy, xz, yy, yz, zz.
 */
export interface Metric {
  /** In degrees. However good its image, an element should have no true dihedral angle above this: gradients suffer. */
  readonly largestAngle: number;
  /** Gives a vertex the values of the place where it now is. */
  place(vertex: number): void;
  /** Gives the vertex `to` the values that `from` would have if it moved there. */
  copy(from: number, to: number): void;
  /** Called when a vertex has moved. Without it, a vertex takes its values along. */
  follow?(vertex: number): void;
  /** The squared length of the edge ab, as it is held against a target length. */
  squaredLength(a: number, b: number, target: number): number;
  /** Where the edge ab is best split, as a share of the way from a. */
  middleOf(a: number, b: number): number;
  /** Writes the map for the element abcd. Returns false, and writes nothing, if it is measured as it is. */
  mapOf(a: number, b: number, c: number, d: number, map: Float64Array): boolean;
}

/** The vertices of a mesh that may grow. */
export interface Vertices {
  readonly positions: Float64Array;
  readonly vertexCount: number;
  /** Negative for a vertex that is not in use. */
  readonly anchors?: Int32Array;
}

/** What a mesh's elements are to be like throughout space. Where a mesh is improved on several threads, it crosses to them. */
export interface MetricField {
  /** The length that edges should have at a point, or `ceiling` if that is less. */
  sizeAt(point: Float64Array, ceiling: number): number;
  /** The metric at a mesh's vertices, present and to come; or none, if all is measured as it is. */
  metricOn(mesh: Vertices): Metric | undefined;
}

/** Applies a map to the vector that starts at `at`, in place. */
export function applyMap(map: Float64Array, vectors: Float64Array, at: number): void {
  const x = vectors[at];
  const y = vectors[at + 1];
  const z = vectors[at + 2];
  vectors[at] = map[0] * x + map[1] * y + map[2] * z;
  vectors[at + 1] = map[1] * x + map[3] * y + map[4] * z;
  vectors[at + 2] = map[2] * x + map[4] * y + map[5] * z;
}

/** Writes the four corners of the image of the element abcd, with a at the origin. */
export function mapElement(
  map: Float64Array,
  p: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  image: Float64Array,
): void {
  for (let k = 0; k < 3; k++) {
    image[k] = 0;
    image[3 + k] = p[3 * b + k] - p[3 * a + k];
    image[6 + k] = p[3 * c + k] - p[3 * a + k];
    image[9 + k] = p[3 * d + k] - p[3 * a + k];
  }
  for (let at = 3; at < 12; at += 3) applyMap(map, image, at);
}

/** Writes the map that stretches space by a factor along a unit axis. */
export function stretchAlong(axis: Float64Array, factor: number, map: Float64Array): void {
  const gain = factor - 1;
  map[0] = 1 + gain * axis[0] * axis[0];
  map[1] = gain * axis[0] * axis[1];
  map[2] = gain * axis[0] * axis[2];
  map[3] = 1 + gain * axis[1] * axis[1];
  map[4] = gain * axis[1] * axis[2];
  map[5] = 1 + gain * axis[2] * axis[2];
}
