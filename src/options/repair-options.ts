import type { WallOptions } from './compose-options.js';
import { type OptionTable, pick } from './definition.js';
import { type InsideRule, MESH_OPTIONS, type MeshOptions } from './mesh-options.js';
import { LENGTH, type Length, SWITCH, badOption, oneOf, valueType } from './values.js';

/** Options of `repair`. */
export interface RepairOptions
  extends
    WallOptions,
    Pick<MeshOptions, 'epsilon' | 'defeature' | 'featureAngle' | 'timeLimit' | 'signal' | 'onProgress'> {
  /** Default `'auto'`. */
  inside?: Exclude<InsideRule, 'all'>;
  /** Fills the cavities, and so drops whatever lies in them. */
  fillCavities?: boolean;
  /** Keeps only the part with the largest volume. */
  keepLargest?: boolean;
  /** Hollows the solid inward, to walls of this thickness. Where it is thinner than two walls it stays full. */
  hollow?: Length;
  /** Holes to drill into the cavity, each at the outside nearest a point. */
  drain?: [x: number, y: number, z: number, diameter: number][];
  /**
   * The numbers in which the result must be sound: `'single'` for 32 bits, as in STL and in most slicers, or `'double'`.
   * The default, `'auto'`, takes 32 bits where they are fine enough for the input's place and epsilon.
   */
  precision?: 'auto' | 'single' | 'double';
}

/** The options that repair has in common with meshing. */
export const SHARED_OPTIONS = [
  'epsilon',
  'defeature',
  'featureAngle',
  'timeLimit',
  'inside',
  'thickness',
  'shell',
] as const;

export function meshOptionsOf(options: RepairOptions): MeshOptions {
  return pick(options, SHARED_OPTIONS);
}

const DRAINS = valueType(
  'rows',
  (value) =>
    Array.isArray(value) &&
    value.every((row) => Array.isArray(row) && row.length === 4 && row.every(Number.isFinite) && row[3] > 0),
  'one or more places, each as x, y, z and a diameter above 0',
);

export const REPAIR_OPTIONS: OptionTable<RepairOptions> = {
  ...pick(MESH_OPTIONS, [...SHARED_OPTIONS, 'signal', 'onProgress']),
  inside: {
    ...MESH_OPTIONS.inside,
    conflict: ({ inside }: MeshOptions) =>
      inside === 'all' && badOption('inside', inside, 'auto, winding, flood or even-odd for a surface').message,
  },
  fillCavities: { type: SWITCH, help: 'fill the cavities, and drop what lies in them' },
  keepLargest: { type: SWITCH, help: 'keep only the part with the largest volume' },
  hollow: {
    type: LENGTH,
    help: 'hollow the solid inward, to walls this thick',
    conflict: ({ shell }) => shell && 'hollow cannot go with shell, which makes walls of the surfaces themselves',
  },
  drain: { type: DRAINS, placeholder: 'x,y,z,diameter', help: 'drill a hole into the cavity there (repeatable)' },
  precision: {
    type: oneOf('auto', 'single', 'double'),
    defaultText: 'single for STL and GLB, else auto',
    placeholder: 'numbers',
    help: 'the numbers in which the result must be sound: single, double or auto',
  },
};
