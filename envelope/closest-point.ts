/**
 * The squared distance from `point` to the triangle whose nine coordinates start at `at`, which may be degenerate.
 * The closest point is written to `closest`.
 */
export function closestOnTriangle(point: Float64Array, t: Float64Array, at: number, closest: Float64Array): number {
  const ux = t[at + 3] - t[at];
  const uy = t[at + 4] - t[at + 1];
  const uz = t[at + 5] - t[at + 2];
  const vx = t[at + 6] - t[at];
  const vy = t[at + 7] - t[at + 1];
  const vz = t[at + 8] - t[at + 2];
  const px = point[0] - t[at];
  const py = point[1] - t[at + 1];
  const pz = point[2] - t[at + 2];
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz;
  const pv = px * vx + py * vy + pz * vz;
  const area = uu * vv - uv * uv;
  let s = pu * vv - pv * uv;
  let r = pv * uu - pu * uv;
  if (s >= 0 && r >= 0 && s + r <= area && area > 1e-12 * uu * vv) {
    s /= area;
    r /= area;
  } else {
    // The best of the three edges, each by its squared distance less |p|².
    const ww = uu - 2 * uv + vv;
    const pw = pv - pu + uu - uv;
    const onU = pu <= 0 ? 0 : pu >= uu ? 1 : pu / uu;
    const onV = pv <= 0 ? 0 : pv >= vv ? 1 : pv / vv;
    const onW = pw <= 0 ? 0 : pw >= ww ? 1 : pw / ww;
    const byU = onU * (onU * uu - 2 * pu);
    const byV = onV * (onV * vv - 2 * pv);
    const byW = uu - 2 * pu + onW * (onW * ww - 2 * pw);
    if (byW < byU && byW < byV) {
      s = 1 - onW;
      r = onW;
    } else {
      s = byU <= byV ? onU : 0;
      r = byU <= byV ? 0 : onV;
    }
  }
  // Whatever rounding did to s and r, this is a point of the triangle, so the distance is never too small.
  const x = s * ux + r * vx;
  const y = s * uy + r * vy;
  const z = s * uz + r * vz;
  closest[0] = t[at] + x;
  closest[1] = t[at + 1] + y;
  closest[2] = t[at + 2] + z;
  return (px - x) * (px - x) + (py - y) * (py - y) + (pz - z) * (pz - z);
}
