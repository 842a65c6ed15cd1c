import type { ComposedRequest } from '../../features/compose/compose.js';
import type { RepairOptions } from '../../options/repair-options.js';
import { choosePrecision, onGrid } from './precision.js';
import type { Leeway } from './untangler.js';

/** Features closer than this share of the diagonal, or than a few steps of the output's numbers, touch. */
const TOUCHING_SHARE = 2e-6;
const TOUCHING_STEPS = 2;
/** The share of epsilon that is kept back for untangling, unless the numbers are too coarse for that to be of use. */
const UNTANGLING_SHARE = 0.05;
/** A new triangle thinner than this share of epsilon is widened where that can be done. */
const HAIRLINE_SHARE = 5e-4;

/** What binds a repair, at the working scale. */
export interface Job {
  isBoolean: boolean;
  epsilon: number;
  featureAngle: number;
  /** Features closer than this touch. */
  tolerance: number;
  leeway: Leeway;
  /** Rounds the input's points. New points are rounded by the leeway's precision, which is a little coarser. */
  roundGiven(positions: Float64Array): Float64Array;
  /** Whether the input's points keep their 64 bits, although the result must also be sound in 32. */
  keepsDoubles: boolean;
  /** A number for each triangle of the soup; borders between different numbers are kept. */
  kindOf(origin: number): number;
  /** Whether the result is labelled, so that the patches of holes must stay apart from the faces around them. */
  hasKinds: boolean;
}

export function jobOf(
  { frame, settings, plan }: ComposedRequest,
  options: RepairOptions,
  kinds?: ArrayLike<number>,
): Job {
  const { epsilon, featureAngle } = settings;
  const precision = choosePrecision(options.precision, frame, epsilon);
  const { grain } = precision;
  const touching = Math.max(TOUCHING_SHARE * frame.diagonal, TOUCHING_STEPS * grain);
  const reach = Math.max(UNTANGLING_SHARE * epsilon, Math.min(4 * grain, epsilon / 4));
  return {
    isBoolean: plan?.formula !== undefined,
    epsilon,
    featureAngle,
    tolerance: Math.min(touching, reach / 2),
    leeway: { precision: onGrid(precision, frame), reach, leastHeight: HAIRLINE_SHARE * epsilon },
    roundGiven: precision.round,
    keepsDoubles: options.precision !== 'single',
    kindOf: (origin) => kinds?.[origin] ?? 0,
    hasKinds: kinds !== undefined,
  };
}
