import type { Surface, VolumeMesh } from '../base/types.js';

/** What a file holds. */
export interface Model {
  /** The format that the content turned out to have, such as `stl` or `msh`. */
  format: string;
  /** The triangles as read, with polygons triangulated. Empty for a file that has only cells or points. */
  surface: Surface;
  /** The tetrahedra as read, not reoriented, where the file has any. */
  volume?: VolumeMesh;
  /** What was left out or assumed, one line each. */
  warnings: string[];
}

export type Geometry = Pick<Model, 'surface' | 'volume'>;

/** Options of `readModel`. */
export interface ReadOptions {
  /** The most that a file may hold or unpack to. It also bounds the triangles that instances may multiply to. */
  maxBytes?: number;
  /**
   * Fetches a file that belongs to the model, by a path inside the model's folder: a glTF buffer, or TetGen's `.node`
   * beside its `.ele`. Gives `undefined` where there is no such file.
   */
  readCompanion?: (path: string) => Promise<Uint8Array | undefined>;
}

export const DEFAULT_MAX_BYTES = 2e9;
