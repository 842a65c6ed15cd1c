import { TetsmithError } from '../base/errors.js';
import { type OptionTable, pick } from './definition.js';
import { type Length, MESH_OPTIONS, type MeshOptions } from './mesh-options.js';
import { FLAT_TAG_RULES } from './selectors.js';
import { LENGTH, numberThat, oneOf } from './values.js';

// prettier-ignore
const SHARED = [
  'edgeLength', 'epsilon', 'featureAngle', 'timeLimit', 'threads', 'maxElements', 'sizing', 'grading',
  'interiorEdgeLength', 'curvature', 'targetElements', 'coarsen', 'scale', 'regions', 'padding', 'signal', 'onProgress',
  'boundaryLayers', 'firstLayer', 'layerGrowth', 'layersOn', 'cells', 'delaunay', 'radiusEdge',
] as const;

/** Options of `triangulate`. Those that it shares with `tetrahedralize` mean the same. */
export interface PlanarOptions extends Pick<MeshOptions, (typeof SHARED)[number]> {
  /** Work harder, until no angle is smaller than this many degrees. */
  minAngle?: number;
  /** Names edges of the boundary, as in 3D. A selector may leave out z: `'inlet=x=min'`, `'pin=at:3,4'`. */
  tag?: MeshOptions['tag'];
  /** `flood` meshes the holes too, and `all` the whole page. Default `'auto'`. */
  inside?: 'auto' | 'flood' | 'all';
  /** 2 gives triangles of six nodes and 3 of ten, curved to the input. Default 1. */
  order?: 1 | 2 | 3;
}

export const PLANAR_OPTIONS = {
  ...pick(MESH_OPTIONS, SHARED),
  minAngle: { ...MESH_OPTIONS.minAngle, type: numberThat((x) => x > 0 && x <= 60, 'above 0 and at most 60 degrees') },
  tag: { ...MESH_OPTIONS.tag, type: FLAT_TAG_RULES },
  inside: { ...MESH_OPTIONS.inside, type: oneOf('auto', 'flood', 'all'), default: 'auto' },
  order: { ...MESH_OPTIONS.order, type: numberThat((x) => x === 1 || x === 2 || x === 3, '1, 2 or 3'), default: 1 },
} satisfies OptionTable<PlanarOptions>;

const NOT_FOR_EXTRUSIONS = ['thickness', 'shell', 'keepSheets', 'surround', 'exactSurface', 'embed'] as const;

/** Options of `extrude`: those of `tetrahedralize`, but `regions`, `inside` and `padding` are about the drawing. */
export type ExtrudeOptions = Omit<MeshOptions, (typeof NOT_FOR_EXTRUSIONS)[number] | 'inside'> &
  Pick<PlanarOptions, 'inside'>;

export const EXTRUDE_OPTIONS = {
  ...Object.fromEntries(
    Object.entries(MESH_OPTIONS).filter(([name]) => !NOT_FOR_EXTRUSIONS.some((not) => not === name)),
  ),
  inside: PLANAR_OPTIONS.inside,
} as OptionTable<ExtrudeOptions>;

/** The options of a command that meshes surfaces and drawings alike. */
export interface AnyMeshOptions extends Omit<MeshOptions, 'order'>, Pick<PlanarOptions, 'order'> {
  extrude?: Length;
}

export const ANY_MESH_OPTIONS: OptionTable<AnyMeshOptions> = {
  ...(MESH_OPTIONS as OptionTable<Omit<MeshOptions, 'order'>>),
  order: { ...PLANAR_OPTIONS.order, help: '2 writes elements that are curved to the input; drawings also take 3' },
  tag: PLANAR_OPTIONS.tag,
  extrude: { type: LENGTH, placeholder: 'height', help: 'raise a drawing by this height, and mesh it with tetrahedra' },
};

/** The same options for an input that is no drawing. */
export function forSolids({ extrude, ...options }: AnyMeshOptions): MeshOptions {
  if (extrude !== undefined) throw new TetsmithError('bad-option', '--extrude applies only to a drawing');
  return options as MeshOptions;
}
