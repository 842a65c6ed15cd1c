/** The triangles of a strip or a fan. Every second triangle of a strip is listed the other way round. */
export function unrolled(vertices: ArrayLike<number>, isFan: boolean): Uint32Array {
  const triangles = new Uint32Array(3 * Math.max(vertices.length - 2, 0));
  for (let i = 2; i < vertices.length; i++) {
    triangles[3 * i - 6] = vertices[isFan ? 0 : i - 2 + (i & 1)];
    triangles[3 * i - 5] = vertices[isFan ? i - 1 : i - 1 - (i & 1)];
    triangles[3 * i - 4] = vertices[i];
  }
  return triangles;
}
