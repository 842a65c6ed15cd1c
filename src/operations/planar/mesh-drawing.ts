import type { Drawing } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import {
  type AnyMeshOptions,
  EXTRUDE_OPTIONS,
  type ExtrudeOptions,
  PLANAR_OPTIONS,
  type PlanarOptions,
} from '../../options/planar-options.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { type PlanarResult, triangulate } from './triangulate.js';
import { flagOf } from '../../options/definition.js';

/** For programs that take one set of options for every kind of input. Those that do not apply are refused. */
export async function meshDrawing(
  drawing: Drawing,
  { extrude: height, ...options }: AnyMeshOptions,
): Promise<PlanarResult | MeshResult> {
  const table = height === undefined ? PLANAR_OPTIONS : EXTRUDE_OPTIONS;
  const [stray] =
    Object.entries(options).find(([name, value]) => value !== undefined && !Object.hasOwn(table, name)) ?? [];
  if (stray) {
    const flag = flagOf(stray);
    const unless = Object.hasOwn(EXTRUDE_OPTIONS, stray) ? ', unless it is raised with --extrude' : '';
    throw new TetsmithError('bad-option', `${flag} does not apply to a drawing${unless}`);
  }
  if (height === undefined) return triangulate(drawing, options as PlanarOptions);
  return (await import('./extrude.js')).extrude(drawing, height, options as ExtrudeOptions);
}
