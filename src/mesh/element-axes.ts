/**
 * The directions in which a tetrahedron is long and flat. Each is one step of power iteration, from its longest edge and
 * from the normal of its largest face. This runs for every cost in a thin wall, which is why it is spelt out.
 */
export class ElementAxes {
  /** After `measure`: the unit axes. */
  readonly long: Float64Array = new Float64Array(3);
  readonly flat: Float64Array = new Float64Array(3);
  /** The sums of the squared edges: whole, along the long axis, and along the flat one. */
  total: number = 0.5;
  along: number = 0.5;
  across: number = 0.5;
  /** The length of the longest edge. */
  longest: number = 0.5;

  /** The six edges, and then the normals of the four faces. */
  private readonly vectors: Float64Array = new Float64Array(30);
  /** The sum of e eᵀ over the edges, and its adjugate, which is that of n nᵀ over the faces but for a factor. */
  private readonly spread: Float64Array = new Float64Array(6);
  private readonly adjugate: Float64Array = new Float64Array(6);

  measure(p: Float64Array, a: number, b: number, c: number, d: number): void {
    const { vectors: e, spread: s, adjugate } = this;
    const ux = (e[0] = p[3 * b] - p[3 * a]);
    const uy = (e[1] = p[3 * b + 1] - p[3 * a + 1]);
    const uz = (e[2] = p[3 * b + 2] - p[3 * a + 2]);
    const vx = (e[3] = p[3 * c] - p[3 * a]);
    const vy = (e[4] = p[3 * c + 1] - p[3 * a + 1]);
    const vz = (e[5] = p[3 * c + 2] - p[3 * a + 2]);
    const wx = (e[6] = p[3 * d] - p[3 * a]);
    const wy = (e[7] = p[3 * d + 1] - p[3 * a + 1]);
    const wz = (e[8] = p[3 * d + 2] - p[3 * a + 2]);
    for (let k = 0; k < 3; k++) {
      e[9 + k] = e[3 + k] - e[k];
      e[12 + k] = e[6 + k] - e[k];
      e[15 + k] = e[6 + k] - e[3 + k];
    }
    e[18] = (e[21] = vy * wz - vz * wy) + (e[24] = wy * uz - wz * uy) + (e[27] = uy * vz - uz * vy);
    e[19] = (e[22] = vz * wx - vx * wz) + (e[25] = wz * ux - wx * uz) + (e[28] = uz * vx - ux * vz);
    e[20] = (e[23] = vx * wy - vy * wx) + (e[26] = wx * uy - wy * ux) + (e[29] = ux * vy - uy * vx);

    const x = ux + vx + wx;
    const y = uy + vy + wy;
    const z = uz + vz + wz;
    const xx = (s[0] = 4 * (ux * ux + vx * vx + wx * wx) - x * x);
    const xy = (s[1] = 4 * (ux * uy + vx * vy + wx * wy) - x * y);
    const xz = (s[2] = 4 * (ux * uz + vx * vz + wx * wz) - x * z);
    const yy = (s[3] = 4 * (uy * uy + vy * vy + wy * wy) - y * y);
    const yz = (s[4] = 4 * (uy * uz + vy * vz + wy * wz) - y * z);
    const zz = (s[5] = 4 * (uz * uz + vz * vz + wz * wz) - z * z);
    adjugate[0] = yy * zz - yz * yz;
    adjugate[1] = xz * yz - xy * zz;
    adjugate[2] = xy * yz - xz * yy;
    adjugate[3] = xx * zz - xz * xz;
    adjugate[4] = xy * xz - xx * yz;
    adjugate[5] = xx * yy - xy * xy;

    const edge = this.largest(0, 18);
    this.total = xx + yy + zz;
    this.longest = Math.sqrt(e[edge] * e[edge] + e[edge + 1] * e[edge + 1] + e[edge + 2] * e[edge + 2]);
    this.along = this.follow(s, edge, this.long);
    this.across = this.follow(adjugate, this.largest(18, 30), this.flat);
  }

  /** Where the longest of some of the vectors starts. */
  private largest(from: number, to: number): number {
    const { vectors: e } = this;
    let found = from;
    for (let at = from, most = 0; at < to; at += 3) {
      const squared = e[at] * e[at] + e[at + 1] * e[at + 1] + e[at + 2] * e[at + 2];
      if (squared <= most) continue;
      most = squared;
      found = at;
    }
    return found;
  }

  /** Writes the direction of a matrix times one of the vectors, and returns the sum of the squared edges along it. */
  private follow(m: Float64Array, at: number, axis: Float64Array): number {
    const { vectors: e, spread: s } = this;
    let x = m[0] * e[at] + m[1] * e[at + 1] + m[2] * e[at + 2];
    let y = m[1] * e[at] + m[3] * e[at + 1] + m[4] * e[at + 2];
    let z = m[2] * e[at] + m[4] * e[at + 1] + m[5] * e[at + 2];
    const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    axis[0] = x *= scale;
    axis[1] = y *= scale;
    axis[2] = z *= scale;
    return Math.abs(x * (s[0] * x + 2 * (s[1] * y + s[2] * z)) + y * (s[3] * y + 2 * s[4] * z) + s[5] * z * z);
  }
}
