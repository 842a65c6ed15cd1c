// The options of the operations on an existing mesh.
import { type OptionTable, pick } from './definition.js';
import { DELAUNAY_OPTIONS, type DelaunayOptions } from './delaunay-options.js';
import { type Length, MESH_OPTIONS, type MeshOptions } from './mesh-options.js';
import type { Sizing } from './sizing-options.js';
import { COUNT, LENGTH, SWITCH, oneOf } from './values.js';

/** What the operations that rework a mesh have in common. */
export interface ReworkOptions extends Pick<
  MeshOptions,
  'epsilon' | 'featureAngle' | 'timeLimit' | 'signal' | 'onProgress'
> {
  /** The smallest dihedral angle to work toward, in degrees. Default 30. */
  minAngle?: number;
  /** Keeps every outer face, and every face between two regions, exactly as it is. */
  fixedBoundary?: boolean;
}

/** Options of `improve`. */
export interface ImproveOptions extends ReworkOptions, DelaunayOptions {}

const REWORK_OPTIONS = {
  fixedBoundary: { type: SWITCH, help: 'keep the outer faces and those between regions exactly as they are' },
  epsilon: { type: LENGTH, default: MESH_OPTIONS.epsilon.default, help: 'how far the boundary may move' },
  // Each degree more costs much more time.
  minAngle: { ...MESH_OPTIONS.minAngle, default: 30, help: 'the smallest dihedral angle to work toward' },
  ...pick(MESH_OPTIONS, ['featureAngle', 'timeLimit', 'signal', 'onProgress']),
} satisfies OptionTable<ReworkOptions>;

export const IMPROVE_OPTIONS = { ...REWORK_OPTIONS, ...DELAUNAY_OPTIONS } satisfies OptionTable<ImproveOptions>;

/** Options of `coarsenLevels`, and with an edge length those of `coarsen`. */
export interface CoarsenOptions extends ReworkOptions {
  /** How far the boundary may lie from the input's. Default: a tenth of the new edge length there. */
  epsilon?: Length;
  /** The smallest dihedral angle to work toward, in degrees. Default 20. */
  minAngle?: number;
}

const COARSENING = {
  ...REWORK_OPTIONS,
  epsilon: { type: LENGTH, defaultText: 'a tenth of the edge length', help: IMPROVE_OPTIONS.epsilon.help },
  // A higher angle puts vertices back.
  minAngle: { ...IMPROVE_OPTIONS.minAngle, default: 20 },
} satisfies OptionTable<CoarsenOptions>;

export const COARSEN_OPTIONS = {
  edgeLength: { type: LENGTH, help: 'the length that edges aim for' },
  ...COARSENING,
} satisfies OptionTable<CoarsenOptions & { edgeLength?: Length }>;

export const HIERARCHY_OPTIONS: OptionTable<CoarsenOptions & { levels?: number }> = {
  levels: {
    type: COUNT,
    placeholder: 'count',
    help: 'write a multigrid hierarchy, doubling the edges from level to level',
  },
  ...COARSENING,
};

/** Values at the vertices, by name: one number for each vertex, or several in a row for each. */
export type Fields<Values = ArrayLike<number>> = Record<string, Values>;

/** What to bisect. At least one of `elements`, `edgeLength` and `sizing` is needed, and they may be combined. */
export interface RefineOptions {
  /** Elements to bisect at least once, counted from zero. */
  elements?: ArrayLike<number>;
  /** Bisect until no edge is longer. */
  edgeLength?: Length;
  /** Bisect until no element's edges are longer than this asks for at its corners and its centre. */
  sizing?: Sizing;
  /** Carried over to the result by linear interpolation. */
  fields?: Fields;
  /** A result with more elements is refused. Default 20 million. */
  maxElements?: number;
}

export const REFINE_OPTIONS: OptionTable<RefineOptions> = {
  edgeLength: { type: LENGTH, help: 'bisect until no edge is longer' },
  ...pick(MESH_OPTIONS, ['maxElements', 'sizing']),
  elements: {},
  fields: {},
};

/**
 * - `median`: cells join the centroids of edges, faces and elements. They are sound on any mesh.
 * - `voronoi`: cells join circumcentres, so each face is square to its edge. Areas and volumes are signed, and can be
 *   negative where the mesh is not Delaunay or a circumcentre lies beyond the boundary.
 */
export type DualKind = 'median' | 'voronoi';

/** Options of `dual`. */
export interface DualOptions {
  /** Whether cells have their corners at centroids or at circumcentres. Default `'median'`. */
  kind?: DualKind;
}

export const DUAL_OPTIONS = {
  kind: { type: oneOf('median', 'voronoi'), default: 'median' },
} satisfies OptionTable<DualOptions>;

/** Options of `tagFaces`. `epsilon` is how far a face may lie from a plane, and `featureAngle` is where a patch ends. */
export type TagOptions = Pick<MeshOptions, 'tag' | 'epsilon' | 'featureAngle'>;

export const TAG_OPTIONS: OptionTable<TagOptions> = {
  tag: MESH_OPTIONS.tag,
  epsilon: { ...IMPROVE_OPTIONS.epsilon, help: 'how far a face may lie from the plane of a --tag' },
  featureAngle: { ...MESH_OPTIONS.featureAngle, help: 'the patch of a --tag ends at edges that turn by more' },
};
