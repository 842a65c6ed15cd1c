import type { ComposeOptions } from './compose-options.js';
import type { SizingOptions } from './sizing-options.js';

/** A length in model units, or a share of the diagonal of the input's bounding box such as `'5%'`. */
export type Length = number | `${number}%`;

/** How the inside is told from the outside. */
export type InsideRule = 'auto' | 'winding' | 'flood' | 'even-odd' | 'all';

/** How far a run has come. */
export interface Progress {
  stage: string;
  /** An estimate for the whole run, from 0 to 1. It never falls. */
  fraction: number;
}

/** Options of `tetrahedralize`. */
export interface MeshOptions extends SizingOptions, ComposeOptions {
  /** The length that edges aim for. Default `'5%'`. */
  edgeLength?: Length;
  /** How far the boundary may lie from the input. Default `'0.1%'`. */
  epsilon?: Length;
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
  /** Tags each smooth patch between creases, as `patch_1`, `patch_2` and so on from the largest. */
  tagPatches?: boolean;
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
