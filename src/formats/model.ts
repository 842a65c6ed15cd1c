import type { Surface, VolumeMesh } from '../base/types.js';
import { READ_OPTIONS } from '../options/file-options.js';

export type { ReadOptions } from '../options/file-options.js';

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

export const DEFAULT_MAX_BYTES = READ_OPTIONS.maxBytes.default;
