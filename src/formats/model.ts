import type { Drawing, TriangleMesh } from '../base/drawing.js';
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
  /** The same triangles with their regions, tagged edges and curved sides, where a mesh file lies in the plane z = 0. */
  planar?: TriangleMesh;
  /** The curves of an SVG, DXF or .poly file. */
  drawing?: Drawing;
  /** What was left out or assumed, one line each. */
  warnings: string[];
}

export type Geometry = Pick<Model, 'surface' | 'volume' | 'planar' | 'drawing'>;

export const DEFAULT_MAX_BYTES = READ_OPTIONS.maxBytes.default;
