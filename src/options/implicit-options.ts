import { TetsmithError } from '../base/errors.js';
import type { Length, MeshOptions } from './mesh-options.js';
import { checkNumber, checkSwitch, validateOptions } from './settings.js';

/** These say what to make of given triangles, and a function or an image has none. */
const FOR_TRIANGLES = [
  'inside',
  'exactSurface',
  'thickness',
  'shell',
  'keepSheets',
  'regions',
  'surround',
  'padding',
] as const;

/** The options of `tetrahedralize` that apply to functions and images. */
export type SampledOptions = Omit<MeshOptions, (typeof FOR_TRIANGLES)[number]>;

/** Options of `meshImplicit`. */
export interface ImplicitOptions extends SampledOptions {
  /** The spacing of the samples; a part or a gap thinner than this may be missed. Default `'1%'` of the box's diagonal. */
  cellSize?: Length;
}

/** Which voxels of an image are meshed. */
export interface LevelOptions {
  /** Mesh where the values are at least this. Without it the values are labels, and each but 0 becomes a region. */
  iso?: number;
  /** With `iso`: mesh where the values are at most that, as for signed distances. */
  below?: boolean;
}

/** Options of `meshImage`. By default `featureAngle` is 180, and `epsilon` a fifth of the least spacing. */
export interface ImageOptions extends SampledOptions, LevelOptions {}

export function validateSampledOptions(options: SampledOptions): void {
  const stray = FOR_TRIANGLES.find((name) => Reflect.get(options, name));
  if (stray)
    throw new TetsmithError('bad-option', `${stray} is for triangles, and cannot go with an image or a function`);
  validateOptions(options);
}

export function validateLevelOptions({ iso, below }: LevelOptions): void {
  checkNumber('iso', iso, Number.isFinite, 'a finite number');
  checkSwitch('below', below);
  if (below && iso === undefined) throw new TetsmithError('bad-option', 'below needs an iso value');
}
