// The cost of an element is its cubed AMIPS energy, or, inside the solid, ANGLE_WEIGHT / sin² of its worst dihedral
// angle where that is more. Both grow as 1 / volume², and neither needs a root.
import { EXACT_ENERGY_ABOVE, exactCubedEnergy } from '../../../kernel/energy.js';
import { ROUNDING, orient } from '../../../kernel/predicates.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { FineTetrahedron } from '../../../kernel/double-double.js';

/** Makes an angle of 12° cost as much as an energy of 10, and one of 20° as much as an energy of 7.3. */
export const ANGLE_WEIGHT = 45;
/** Below this cubed energy no angle is worth looking at. */
const WELL_SHAPED = 50;
/** In twice the precision: how many times its error a volume must be, to be taken as it is. */
const SURE = 1e8;
export const EXACT_ABOVE = EXACT_ENERGY_ABOVE ** 3;

export function costOfAngle(degrees: number): number {
  return ANGLE_WEIGHT / Math.sin((degrees * Math.PI) / 180) ** 2;
}

export function costOfEnergy(energy: number): number {
  return energy ** 3;
}

export class Costs {
  /** Whether dihedral angles count, or only the energy. */
  readonly weighsAngles: boolean = true;
  /** Times the sum of squared edges, a bound on the determinant's error, with that of unrounded vertices. */
  private readonly noise: number;
  private readonly fine: FineTetrahedron = new FineTetrahedron();

  constructor(private readonly mesh: TetMesh) {
    let largest = 1;
    for (let i = 0; i < 3 * mesh.vertexCount; i++) largest = Math.max(largest, Math.abs(mesh.positions[i]));
    this.noise = 32 * ROUNDING * largest;
  }

  /** Infinite unless abcd is right-handed, which is decided exactly. Any value above `bound` may stand for a larger one. */
  of(a: number, b: number, c: number, d: number, isInside: boolean, bound: number): number {
    const p = this.mesh.positions;
    const ux = p[3 * b] - p[3 * a];
    const uy = p[3 * b + 1] - p[3 * a + 1];
    const uz = p[3 * b + 2] - p[3 * a + 2];
    const vx = p[3 * c] - p[3 * a];
    const vy = p[3 * c + 1] - p[3 * a + 1];
    const vz = p[3 * c + 2] - p[3 * a + 2];
    const wx = p[3 * d] - p[3 * a];
    const wy = p[3 * d + 1] - p[3 * a + 1];
    const wz = p[3 * d + 2] - p[3 * a + 2];
    const dx = uy * vz - uz * vy;
    const dy = uz * vx - ux * vz;
    const dz = ux * vy - uy * vx;
    const determinant = dx * wx + dy * wy + dz * wz;
    const ab = ux * ux + uy * uy + uz * uz;
    const ac = vx * vx + vy * vy + vz * vz;
    const ad = wx * wx + wy * wy + wz * wz;
    const bc = (vx - ux) * (vx - ux) + (vy - uy) * (vy - uy) + (vz - uz) * (vz - uz);
    const bd = (wx - ux) * (wx - ux) + (wy - uy) * (wy - uy) + (wz - uz) * (wz - uz);
    const cd = (wx - vx) * (wx - vx) + (wy - vy) * (wy - vy) + (wz - vz) * (wz - vz);
    const squares = ab + ac + ad + bc + bd + cd;
    const doubt = this.noise * squares;
    if (determinant < -doubt) return Infinity;
    const inverse = 1 / (determinant * determinant);
    const energy = (squares * squares * squares * inverse) / 16;
    if (!(determinant > doubt && energy < EXACT_ABOVE)) {
      const least = (squares * squares * squares) / (16 * (determinant + doubt) * (determinant + doubt));
      return least > bound && doubt > 1e-100 ? Infinity : this.finely(a, b, c, d, bound);
    }
    if (!isInside || energy < WELL_SHAPED || energy > bound) return energy;
    // The sine at an edge is the determinant times its length, over the lengths of its two faces' normals.
    const bx = vy * wz - vz * wy;
    const by = vz * wx - vx * wz;
    const bz = vx * wy - vy * wx;
    const cx = wy * uz - wz * uy;
    const cy = wz * ux - wx * uz;
    const cz = wx * uy - wy * ux;
    const faceA = (bx + cx + dx) * (bx + cx + dx) + (by + cy + dy) * (by + cy + dy) + (bz + cz + dz) * (bz + cz + dz);
    const faceB = bx * bx + by * by + bz * bz;
    const faceC = cx * cx + cy * cy + cz * cz;
    const faceD = dx * dx + dy * dy + dz * dz;
    const worst = Math.max(
      (faceC * faceD) / ab,
      (faceB * faceD) / ac,
      (faceB * faceC) / ad,
      (faceA * faceD) / bc,
      (faceA * faceC) / bd,
      (faceA * faceB) / cd,
    );
    return Math.max(energy, ANGLE_WEIGHT * worst * inverse);
  }

  /** For an element that doubles cannot measure. Twice their precision nearly always can, and rationals do the rest. */
  private finely(a: number, b: number, c: number, d: number, bound: number): number {
    const { mesh, fine } = this;
    const { positions, exact } = mesh;
    const isMeasured = fine.measure(positions, exact, a, b, c, d);
    const { determinant, doubt, squares } = fine;
    if (isMeasured) {
      if (determinant < -doubt) return Infinity;
      const least = (squares * squares * squares) / (16 * (determinant + doubt) * (determinant + doubt));
      if (determinant > SURE * doubt) return least;
      if (least > bound) return Infinity;
    }
    if (!mesh.hasExact(a, b, c, d) && orient(positions, a, b, c, d) <= 0) return Infinity;
    const corners = [mesh.exactVertex(a), mesh.exactVertex(b), mesh.exactVertex(c), mesh.exactVertex(d)];
    return exactCubedEnergy(corners, isMeasured ? squares : undefined);
  }
}
