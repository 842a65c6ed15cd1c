import { IndexTable } from '../../../kernel/index-table.js';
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
  /** Whether small features are to go, which takes a mesh. */
  isDefeatured: boolean;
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
  /** The same for exact cuts, which can afford to keep all that the triangles carry. */
  fineKindOf(origin: number): number;
  /** Whether the result is labelled, so that the patches of holes must stay apart from the faces around them. */
  hasKinds: boolean;
}

export function jobOf(
  { frame, settings, plan, surface }: ComposedRequest,
  options: RepairOptions,
  kinds: ArrayLike<number> | undefined,
  hasAppearance: boolean,
): Job {
  const { epsilon, featureAngle } = settings;
  const precision = choosePrecision(options.precision, frame, epsilon);
  const { grain } = precision;
  const touching = Math.max(TOUCHING_SHARE * frame.diagonal, TOUCHING_STEPS * grain);
  const reach = Math.max(UNTANGLING_SHARE * epsilon, Math.min(4 * grain, epsilon / 4));
  const fine = new IndexTable();
  const parts = plan ? undefined : surface.parts?.ids;
  return {
    isBoolean: plan?.formula !== undefined,
    epsilon,
    featureAngle,
    tolerance: Math.min(touching, reach / 2),
    leeway: { precision: onGrid(precision, frame), reach, leastHeight: HAIRLINE_SHARE * epsilon },
    roundGiven: precision.round,
    keepsDoubles: options.precision !== 'single',
    kindOf: (origin) => kinds?.[origin] ?? 0,
    fineKindOf: (origin) =>
      hasAppearance ? origin : fine.claim(kinds?.[origin] ?? 0, parts?.[origin] ?? 0, 0, origin),
    isDefeatured: options.defeature !== undefined,
    hasKinds: kinds !== undefined,
  };
}
