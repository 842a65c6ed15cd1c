import { ANGLE_WEIGHT } from '../../stages/improve/cost.js';

/**
 * An element's record starts with the depth of its circumcentre under each of its four faces, as a share of the radius:
 * 1/3 for a regular tetrahedron, and negative where the centre lies beyond the face. A face is locally Delaunay if its
 * two depths sum to zero or more, and a face of the boundary is not encroached if its one depth is zero or more.
 */
export const COST = 4;
export const RADIUS_EDGE = 5;
/** A bit for each of ab, ac, ad, bc, bd and cd that must not be encroached; and the least cosine of an angle facing one. */
export const WATCHED = 6;
export const FACING = 7;
export const RECORD = 8;

/** Doubles cannot be trusted with the sign of the volume of an element with a larger cubed energy. */
const FLAT = 1e18;

/** Writes the record of abcd from `at` on. Its cost is that of the optimiser, and infinite if it is flat or inverted. */
export function measureElement(
  p: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  records: Float64Array,
  at: number,
  wantsRatio: boolean,
): void {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  const wx = p[3 * d] - p[3 * a];
  const wy = p[3 * d + 1] - p[3 * a + 1];
  const wz = p[3 * d + 2] - p[3 * a + 2];
  // The inward normals of the faces opposite b, c and d.
  const bx = vy * wz - vz * wy;
  const by = vz * wx - vx * wz;
  const bz = vx * wy - vy * wx;
  const cx = wy * uz - wz * uy;
  const cy = wz * ux - wx * uz;
  const cz = wx * uy - wy * ux;
  const dx = uy * vz - uz * vy;
  const dy = uz * vx - ux * vz;
  const dz = ux * vy - uy * vx;
  const determinant = dx * wx + dy * wy + dz * wz;
  const ab = squared(ux, uy, uz);
  const ac = squared(vx, vy, vz);
  const ad = squared(wx, wy, wz);
  const bc = squared(vx - ux, vy - uy, vz - uz);
  const bd = squared(wx - ux, wy - uy, wz - uz);
  const cd = squared(wx - vx, wy - vy, wz - vz);
  const faceA = squared(bx + cx + dx, by + cy + dy, bz + cz + dz);
  const faceB = squared(bx, by, bz);
  const faceC = squared(cx, cy, cz);
  const faceD = squared(dx, dy, dz);

  // The way from a to the circumcentre, times twice the determinant.
  const x = ab * bx + ac * cx + ad * dx;
  const y = ab * by + ac * cy + ad * dy;
  const z = ab * bz + ac * cz + ad * dz;
  const reach = squared(x, y, z);
  const underB = x * bx + y * by + z * bz;
  const underC = x * cx + y * cy + z * cz;
  const underD = x * dx + y * dy + z * dz;
  const volumeSquared = determinant * determinant;
  records[at] = (2 * volumeSquared - underB - underC - underD) / Math.sqrt(reach * faceA);
  records[at + 1] = underB / Math.sqrt(reach * faceB);
  records[at + 2] = underC / Math.sqrt(reach * faceC);
  records[at + 3] = underD / Math.sqrt(reach * faceD);

  const squares = ab + ac + ad + bc + bd + cd;
  const inverse = 1 / volumeSquared;
  const energy = (squares * squares * squares * inverse) / 16;
  let sharpest = (faceC * faceD) / ab;
  sharpest = larger(sharpest, (faceB * faceD) / ac);
  sharpest = larger(sharpest, (faceB * faceC) / ad);
  sharpest = larger(sharpest, (faceA * faceD) / bc);
  sharpest = larger(sharpest, (faceA * faceC) / bd);
  sharpest = larger(sharpest, (faceA * faceB) / cd);
  records[at + COST] = determinant > 0 && energy < FLAT ? larger(energy, ANGLE_WEIGHT * sharpest * inverse) : Infinity;
  const watched = records[at + WATCHED] | 0;
  let facing = 1;
  if (watched & 1) facing = leastFacing(facing, ab, ac, bc, ad, bd);
  if (watched & 2) facing = leastFacing(facing, ac, ab, bc, ad, cd);
  if (watched & 4) facing = leastFacing(facing, ad, ab, bd, ac, cd);
  if (watched & 8) facing = leastFacing(facing, bc, ab, ac, bd, cd);
  if (watched & 16) facing = leastFacing(facing, bd, ab, ad, bc, cd);
  if (watched & 32) facing = leastFacing(facing, cd, ac, ad, bc, bd);
  records[at + FACING] = facing;
  records[at + RADIUS_EDGE] = wantsRatio ? Math.sqrt((reach * inverse) / (4 * Math.min(ab, ac, ad, bc, bd, cd))) : 0;
}

/** From the squares of an edge, and of the other two sides of each of its two faces. */
function leastFacing(least: number, edge: number, p: number, q: number, r: number, s: number): number {
  return Math.min(least, (p + q - edge) / (2 * Math.sqrt(p * q)), (r + s - edge) / (2 * Math.sqrt(r * s)));
}

function squared(x: number, y: number, z: number): number {
  return x * x + y * y + z * z;
}

/** `Math.max` is slower, since it must see to NaN and to the sign of zero. */
function larger(x: number, y: number): number {
  return x > y ? x : y;
}
