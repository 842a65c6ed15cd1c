// Conformal AMIPS. With S the sum of a tetrahedron's squared edge lengths and D six times its volume, the cube of the
// energy is S³ / (16 D²): rational, and 27 for a regular tetrahedron.
import { type ExactPoint, exactVolume, squaredGap } from './homogeneous.js';

/** Above this energy doubles may be wrong by orders of magnitude, and differently for each order of the corners. */
export const EXACT_ENERGY_ABOVE = 1e8;

/**
 * The cubed energy from the exact volume, right to the last few digits; infinite if, and only if, that volume is not
 * positive. A caller whose doubles give the sum of the squared edges well enough may pass it.
 */
export function exactCubedEnergy(corners: readonly ExactPoint[], squares?: number): number {
  const volume = exactVolume(corners[0], corners[1], corners[2], corners[3]);
  if (volume.sign <= 0) return Infinity;
  squares ??= corners.reduce((sum, p, i) => corners.slice(0, i).reduce((part, q) => part + squaredGap(p, q), sum), 0);
  const ratio = (squares * Math.sqrt(squares)) / (24 * volume.toNumber());
  return ratio < 1e150 ? ratio * ratio : 1e300;
}
