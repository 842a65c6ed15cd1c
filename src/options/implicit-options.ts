import type { OptionDefinition, OptionTable } from './definition.js';
import { type Length, MESH_OPTIONS, type MeshOptions } from './mesh-options.js';
import { LENGTH, SWITCH, numberThat } from './values.js';

/** These say what to make of given triangles, and a function or an image has none. */
const FOR_TRIANGLES = [
  'inside',
  'exactSurface',
  'thickness',
  'shell',
  'keepSheets',
  'regions',
  'surround',
  'onlySurround',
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

const refused = (name: string): OptionDefinition<SampledOptions> => ({
  conflict: () => `${name} is for triangles, and cannot go with an image or a function`,
});

const SAMPLED_OPTIONS: OptionTable<SampledOptions> = {
  ...MESH_OPTIONS,
  ...Object.fromEntries(FOR_TRIANGLES.map((name) => [name, refused(name)])),
};

export const IMPLICIT_OPTIONS = {
  ...SAMPLED_OPTIONS,
  cellSize: { type: LENGTH, default: '1%' },
} satisfies OptionTable<ImplicitOptions>;

export const LEVEL_OPTIONS: OptionTable<LevelOptions> = {
  iso: {
    type: numberThat(Number.isFinite, 'a finite number'),
    placeholder: 'value',
    help: 'mesh where the voxels are at least this; without it, each label becomes a region',
  },
  below: {
    type: SWITCH,
    help: 'with --iso: mesh where they are at most that',
    conflict: ({ iso }) => iso === undefined && 'below needs an iso value',
  },
};

export const IMAGE_OPTIONS: OptionTable<ImageOptions> = { ...SAMPLED_OPTIONS, ...LEVEL_OPTIONS };
