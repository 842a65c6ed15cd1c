import { TetsmithError } from '../../base/errors.js';
import type { Frame } from '../../options/settings.js';
import type { RepairOptions } from '../../options/repair-options.js';

/** Shares of epsilon that the spacing of 32-bit numbers may reach when they are chosen, and when they are demanded. */
const FINE_SHARE = 0.02;
const COARSEST_SHARE = 0.25;
const LARGEST_SINGLE = 2 ** 127;
const SMALLEST_SINGLE = 2 ** -149;

/** The numbers in which a result is written, at the working scale. */
export interface Precision {
  /** No two neighbouring numbers within the input's reach are farther apart; 0 for doubles. */
  grain: number;
  round(positions: Float64Array): Float64Array;
}

export const DOUBLE: Precision = { grain: 0, round: (positions) => positions };

export function singlePrecision({ scale, resolution, diagonal }: Frame): Precision {
  const reach = resolution / Number.EPSILON + diagonal;
  return {
    grain:
      reach / scale < LARGEST_SINGLE
        ? Math.max(2 ** (Math.floor(Math.log2(reach)) - 23), SMALLEST_SINGLE * scale)
        : Infinity,
    round: (positions) => positions.map((x) => Math.fround(x / scale) * scale),
  };
}

/**
 * 32-bit numbers crowd around zero, where two sheets could lie 1e-18 apart and be one to a reader that welds within a
 * tolerance. This rounds to a grid as well, which is finer than the grain.
 */
export function onGrid(precision: Precision, { diagonal }: Frame): Precision {
  if (precision === DOUBLE) return precision;
  const spacing = 2 ** (Math.floor(Math.log2(diagonal)) - 24);
  const round = (positions: Float64Array): Float64Array =>
    precision.round(positions).map((x) => Math.round(x / spacing) * spacing + 0);
  return { ...precision, round };
}

/** The precision in which a surface must be sound. */
export function choosePrecision(wanted: RepairOptions['precision'], frame: Frame, epsilon: number): Precision {
  const single = singlePrecision(frame);
  if (wanted !== 'single') return wanted !== 'double' && single.grain <= FINE_SHARE * epsilon ? single : DOUBLE;
  if (single.grain <= COARSEST_SHARE * epsilon) return single;
  throw new TetsmithError(
    'bad-output',
    "32-bit numbers, as in STL and GLB, are too coarse for epsilon at the input's place and size; " +
      'write OBJ, PLY, OFF or 3MF, raise --epsilon, or move the input nearer the origin',
  );
}
