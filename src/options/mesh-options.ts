import { COMPOSE_OPTIONS, type ComposeOptions } from './compose-options.js';
import { DELAUNAY_OPTIONS, type DelaunayOptions } from './delaunay-options.js';
import type { OptionTable } from './definition.js';
import { AXES } from './periodic-axes.js';
import { TAG_HELP, TAG_RULES } from './selectors.js';
import { LAYER_OPTIONS, type LayerOptions } from './layer-options.js';
import { SIZING_OPTIONS, type SizingOptions } from './sizing-options.js';
import { COUNT, LENGTH, type Length, SWITCH, numberThat, oneOf } from './values.js';

export type { Length };

/** The dihedral angle of a regular tetrahedron, which no mesh can better. */
const BEST_ANGLE = 70.5;

/** How the inside is told from the outside. */
export type InsideRule = 'auto' | 'winding' | 'flood' | 'even-odd' | 'all';

/** How far a run has come. */
export interface Progress {
  stage: string;
  /** An estimate for the whole run, from 0 to 1. It never falls. */
  fraction: number;
}

/** Options of `tetrahedralize`. */
export interface MeshOptions extends SizingOptions, ComposeOptions, LayerOptions, DelaunayOptions {
  /** The length that edges aim for. Default `'5%'`. */
  edgeLength?: Length;
  /** How far the boundary may lie from the input. Default `'0.1%'`. */
  epsilon?: Length;
  /**
   * Lets go of small features: gaps and holes narrower than this close, and thinner walls may thicken. Without it they all
   * keep their shape, unless `epsilon` is coarser than its default, or `coarsen` or `targetElements` is given.
   */
  defeature?: Length;
  /** The most by which the elements of thin walls and rods may be flattened or lengthened; 1 forbids it. */
  maxStretch?: number;
  /** Refine until no element has a larger AMIPS energy. Default 10. */
  stopEnergy?: number;
  /** Work harder, until no dihedral angle is smaller than this many degrees. */
  minAngle?: number;
  /** Edges of the input that turn by more degrees than this are kept sharp; 180 keeps none. Default 35. */
  featureAngle?: number;
  /** The most rounds of improvement. Default 80. */
  maxPasses?: number;
  /** Seconds after which the best mesh so far is returned. */
  timeLimit?: number;
  /** Default `'auto'`. */
  inside?: InsideRule;
  /**
   * Names boundary faces, each entry as `NAME=SELECTOR`; later ones win. A selector is a plane such as `x=min` or `y=12.5`,
   * `at:X,Y,Z` for the patch nearest a point, `box:X0,Y0,Z0,X1,Y1,Z1` or `normal:X,Y,Z`.
   */
  tag?: string | readonly string[];
  /** Tags each smooth patch between creases, as `patch_1`, `patch_2` and so on from the largest. */
  tagPatches?: boolean;
  /** Gives opposite sides of the bounding box the same nodes and triangles, along these axes: `'x,y'` or `['x', 'y']`. */
  periodic?: string | readonly string[];
  /** 2 gives ten-node elements, curved to the input at the boundary. Default 1. */
  order?: 1 | 2;
  /** Adds `embedding` to the result, so that the input's vertices can follow the mesh as it deforms. */
  embed?: boolean;
  /** Multiplies all coordinates. Lengths in options are in the input's units; the mesh and the report are scaled. */
  scale?: number;
  /**
   * Keeps every vertex of the input, and tiles each of its triangles with boundary faces, to rounding error. The input
   * must be closed and nowhere touch itself.
   */
  exactSurface?: boolean;
  /** Threads to use; the result does not depend on it. Default: the cores available. */
  threads?: number;
  /** Requests estimated to need more elements than this are refused. Default 20 million. */
  maxElements?: number;
  /** Ends the run with the best mesh so far, or with a `stopped` error if there is none yet. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export const MESH_OPTIONS = {
  edgeLength: {
    type: LENGTH,
    default: '5%',
    help: 'the length that edges aim for, in model units or as a share of the diagonal',
    aliases: [{ flags: '-l, --lr <ratio>', syntax: 'share', help: 'as in fTetWild: -l 0.05 is --edge-length 5%' }],
  },
  epsilon: {
    type: LENGTH,
    default: '0.1%',
    help: 'how far the boundary may lie from the input',
    aliases: [{ flags: '-e, --epsr <ratio>', syntax: 'share', help: 'as in fTetWild: -e 1e-3 is --epsilon 0.1%' }],
  },
  defeature: {
    type: LENGTH,
    help: 'close gaps and holes below this length, and let thinner walls thicken',
    conflict: ({ exactSurface }) => exactSurface && 'defeature cannot go with exactSurface, which keeps every feature',
  },
  maxStretch: {
    type: numberThat((x) => x >= 1, '1 or more'),
    placeholder: 'factor',
    help: 'limit the flattening of elements in thin walls; 1 forbids it',
  },
  stopEnergy: {
    type: numberThat((x) => x >= 3, 'at least 3, the energy of a regular tetrahedron'),
    default: 10,
    placeholder: 'energy',
    help: 'refine until no element has a larger AMIPS energy',
  },
  minAngle: {
    type: numberThat((x) => x > 0 && x <= BEST_ANGLE, `above 0 and at most ${BEST_ANGLE} degrees`),
    placeholder: 'degrees',
    help: 'work harder, until no dihedral angle is smaller',
  },
  ...DELAUNAY_OPTIONS,
  featureAngle: {
    type: numberThat((x) => x > 0 && x <= 180, 'above 0 and at most 180 degrees'),
    default: 35,
    placeholder: 'degrees',
    help: 'keep edges sharp that turn by more; 180 keeps none',
  },
  inside: {
    type: oneOf('auto', 'winding', 'flood', 'even-odd', 'all'),
    default: 'auto',
    placeholder: 'rule',
    help: 'auto, winding, flood, even-odd or all',
  },
  exactSurface: { type: SWITCH, help: 'keep every vertex and triangle of a sound input exactly where it is' },
  maxPasses: {
    type: numberThat((x) => Number.isInteger(x) && x >= 0, 'a whole number, 0 or more'),
    default: 80,
    placeholder: 'count',
    help: 'the most rounds of improvement',
    aliases: [{ flags: '--max-its <count>', help: 'as in fTetWild: --max-passes' }],
  },
  timeLimit: {
    type: numberThat((x) => x > 0, 'a positive number of seconds'),
    placeholder: 'seconds',
    help: 'stop then, and write the best mesh so far',
  },
  threads: {
    type: COUNT,
    placeholder: 'count',
    help: 'threads for one model; the mesh does not depend on it',
    aliases: [{ flags: '--max-threads <count>', help: 'as in fTetWild: --threads' }],
  },
  maxElements: {
    type: numberThat((x) => x >= 1, '1 or more'),
    default: 20e6,
    defaultText: '20e6',
    placeholder: 'count',
    help: 'refuse a request estimated to need more',
  },
  ...SIZING_OPTIONS,
  tag: { type: TAG_RULES, placeholder: 'name=selector', help: TAG_HELP },
  tagPatches: { type: SWITCH, help: 'tag each smooth patch between creases, for boundary conditions' },
  periodic: {
    type: AXES,
    placeholder: 'axes',
    help: 'give opposite sides the same triangles, along any of x,y,z',
    conflict: ({ exactSurface, boundaryLayers }) =>
      Boolean(exactSurface || boundaryLayers) &&
      `periodic cannot go with ${exactSurface ? 'an exact surface' : 'boundary layers'}`,
  },
  order: {
    type: numberThat((x) => x === 1 || x === 2, '1 or 2'),
    default: 1,
    placeholder: 'order',
    help: '2 writes ten-node elements, curved to the input',
  },
  scale: {
    type: numberThat((x) => x > 0 && x < Infinity, 'a positive factor, such as 0.001'),
    placeholder: 'factor',
    help: "multiply all coordinates; lengths in options stay in the input's units",
  },
  ...COMPOSE_OPTIONS,
  ...LAYER_OPTIONS,
  embed: { type: SWITCH },
  signal: {},
  onProgress: {},
} satisfies OptionTable<MeshOptions>;
