// Conformal AMIPS. With S the sum of a tetrahedron's squared edge lengths and D six times its volume, the cube of the
// energy is S³ / (16 D²): rational, and 27 for a regular tetrahedron.
import { type ExactPoint, exactSquaredEdges, exactVolume } from './homogeneous.js';
import { Rational } from './rational.js';

/** Above this energy doubles may be wrong by orders of magnitude, and differently for each order of the corners. */
export const EXACT_ENERGY_ABOVE = 1e8;

/** 16 D² over the square of the volume. */
const VOLUME_FACTOR = new Rational(576n);
/** Stands for any cubed energy that is larger, so that sums of them stay finite. */
const LARGEST = 1e300;

/**
 * The cubed energy, worked out in rationals and rounded once; infinite if, and only if, the volume is not positive. A
 * caller whose doubles give the sum of the squared edges well enough may pass it, and then only the volume is exact.
 */
export function exactCubedEnergy(corners: readonly ExactPoint[], squares?: number): number {
  const volume = exactVolume(corners[0], corners[1], corners[2], corners[3]);
  if (volume.sign <= 0) return Infinity;
  if (squares !== undefined) {
    const ratio = (squares * Math.sqrt(squares)) / (24 * volume.toNumber());
    return Math.min(ratio * ratio, LARGEST);
  }
  const energy = exactSquaredEdges(corners).power(3n).dividedBy(volume.power(2n).times(VOLUME_FACTOR));
  return Math.min(energy.toNumber(), LARGEST);
}
