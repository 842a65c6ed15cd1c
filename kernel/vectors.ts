// Plain floating-point geometry on points that are stored as x, y, z in a row. None of it is exact.

export function squaredDistance(p: Float64Array, a: number, b: number): number {
  const x = p[3 * a] - p[3 * b];
  const y = p[3 * a + 1] - p[3 * b + 1];
  const z = p[3 * a + 2] - p[3 * b + 2];
  return x * x + y * y + z * z;
}

export function copyPoint(from: Float64Array, a: number, to: Float64Array, b: number): void {
  to[3 * b] = from[3 * a];
  to[3 * b + 1] = from[3 * a + 1];
  to[3 * b + 2] = from[3 * a + 2];
}

/** Writes the point that lies the share `t` of the way from a to b. */
export function interpolate(p: Float64Array, a: number, b: number, t: number, out: Float64Array): void {
  for (let k = 0; k < 3; k++) out[k] = p[3 * a + k] + t * (p[3 * b + k] - p[3 * a + k]);
}

export function triangleCentre(p: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  for (let k = 0; k < 3; k++) out[k] = (p[3 * a + k] + p[3 * b + k] + p[3 * c + k]) / 3;
}

/** Writes (b - a) × (c - a), whose length is twice the triangle's area. */
export function triangleNormal(p: Float64Array, a: number, b: number, c: number, out: Float64Array): void {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
}

export function dot(u: Float64Array, v: Float64Array): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

/** Scales a vector to length one, unless it is zero, and returns the length that it had. */
export function normalise(v: Float64Array): number {
  const length = Math.sqrt(dot(v, v));
  if (length > 0) for (let k = 0; k < 3; k++) v[k] /= length;
  return length;
}

const first = new Float64Array(3);
const second = new Float64Array(3);

export function triangleArea(p: Float64Array, a: number, b: number, c: number): number {
  triangleNormal(p, a, b, c, first);
  return Math.sqrt(dot(first, first)) / 2;
}

/** A triangle's height over its longest side. */
export function triangleWidth(p: Float64Array, a: number, b: number, c: number): number {
  const longest = Math.max(squaredDistance(p, a, b), squaredDistance(p, b, c), squaredDistance(p, c, a));
  return (2 * triangleArea(p, a, b, c)) / Math.sqrt(longest);
}

/** The cosine of the angle by which a surface turns at the edge ab between the triangles abc and bad: 1 if flat. */
export function turnCosine(p: Float64Array, a: number, b: number, c: number, d: number): number {
  triangleNormal(p, a, b, c, first);
  triangleNormal(p, b, a, d, second);
  const lengths = Math.sqrt(dot(first, first) * dot(second, second));
  return lengths > 0 ? Math.max(-1, Math.min(1, dot(first, second) / lengths)) : 1;
}

/** Positive for a right-handed tetrahedron. */
export function tetrahedronVolume(p: Float64Array, a: number, b: number, c: number, d: number): number {
  triangleNormal(p, a, b, c, first);
  for (let k = 0; k < 3; k++) second[k] = p[3 * d + k] - p[3 * a + k];
  return dot(first, second) / 6;
}

/** The lowest x, y, z and then the highest, of all the points or of those that `indices` names. */
export function boundingBox(p: Float64Array, indices?: ArrayLike<number>): Float64Array {
  const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
  const count = indices ? indices.length : p.length / 3;
  for (let i = 0; i < count; i++) {
    const at = 3 * (indices ? indices[i] : i);
    for (let k = 0; k < 3; k++) {
      if (p[at + k] < box[k]) box[k] = p[at + k];
      if (p[at + k] > box[3 + k]) box[3 + k] = p[at + k];
    }
  }
  return box;
}

export function boxDiagonal(box: Float64Array): number {
  return Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

/** The cotangent of a triangle's angle at a. */
export function cotangent(p: Float64Array, a: number, b: number, c: number): number {
  const twiceDot = squaredDistance(p, a, b) + squaredDistance(p, a, c) - squaredDistance(p, b, c);
  return twiceDot / (4 * triangleArea(p, a, b, c) || Number.MIN_VALUE);
}
