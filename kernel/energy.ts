// Conformal AMIPS. With S the sum of a tetrahedron's squared edge lengths and D six times its volume, the cube of the
// energy is S³ / (16 D²): rational, and 27 for a regular tetrahedron.
import { type ExactPoint, exactShape } from './homogeneous.js';
import { Rational } from './rational.js';

/** Above this energy doubles may be wrong by orders of magnitude, and differently for each order of the corners. */
export const EXACT_ENERGY_ABOVE = 1e8;

const ZERO = new Rational(0n);
const SCALE = new Rational(16n * 36n);

/** The cubed energy, worked out in rationals and then rounded. Infinite if, and only if, the volume is not positive. */
export function exactCubedEnergy(corners: readonly ExactPoint[]): number {
  const { volume, squares } = exactShape(corners);
  if (volume.compare(ZERO) <= 0) return Infinity;
  const cubed = squares.times(squares).times(squares).over(volume.times(volume).times(SCALE));
  return Math.min(cubed.toNumber(), 1e300);
}
