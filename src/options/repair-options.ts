import { type WallOptions, checkSwitch } from './compose-options.js';
import type { InsideRule, MeshOptions } from './mesh-options.js';
import { badOption, validateOptions } from './settings.js';

/** Options of `repair`. */
export interface RepairOptions
  extends WallOptions, Pick<MeshOptions, 'epsilon' | 'featureAngle' | 'timeLimit' | 'signal' | 'onProgress'> {
  /** Default `'auto'`. */
  inside?: Exclude<InsideRule, 'all'>;
  /** Fills the cavities, and so drops whatever lies in them. */
  fillCavities?: boolean;
  /** Keeps only the part with the largest volume. */
  keepLargest?: boolean;
  /**
   * The numbers in which the result must be sound: `'single'` for 32 bits, as in STL and in most slicers, or `'double'`.
   * The default, `'auto'`, takes 32 bits where they are fine enough for the input's place and epsilon.
   */
  precision?: 'auto' | 'single' | 'double';
}

/** The options that repair has in common with meshing. */
export const SHARED_OPTIONS = ['epsilon', 'featureAngle', 'timeLimit', 'inside', 'thickness', 'shell'] as const;

export function meshOptionsOf(options: RepairOptions): MeshOptions {
  return Object.fromEntries(SHARED_OPTIONS.map((name) => [name, options[name]]));
}

export function validateRepairOptions(options: RepairOptions): void {
  const shared = meshOptionsOf(options);
  if (shared.inside === 'all') throw badOption('inside', 'all', 'auto, winding, flood or even-odd for a surface');
  validateOptions(shared);
  checkSwitch('fillCavities', options.fillCavities);
  checkSwitch('keepLargest', options.keepLargest);
  if (![undefined, 'auto', 'single', 'double'].includes(options.precision))
    throw badOption('precision', options.precision, 'auto, single or double');
}
