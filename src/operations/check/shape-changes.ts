import { InputSurface } from '../../../envelope/input-surface.js';
import type { Warning } from '../../base/report.js';
import type { Point, VolumeMesh } from '../../base/types.js';
import { differencesOf, farthestFrom, shapeChanged, topologyOf, volumesOf } from '../../measure/shape.js';
import { uniformSizes } from '../../mesh/size-field.js';
import type { Frame } from '../../options/settings.js';
import { type Soup, clean } from '../../stages/prepare/soup.js';
import { orientOperands, turnToWeights } from '../../stages/prepare/orient.js';
import { findShells, isProperlyNested, shapeOf, crossingTriangles } from '../../stages/prepare/soundness.js';

/**
 * The audit that meshing ends with, for a mesh from any program, at the working scale. `boundary` is the outer faces of
 * its regions other than the `surround`.
 */
export function shapeChanges(
  mesh: VolumeMesh,
  boundary: Uint32Array,
  surround: number,
  soup: Soup,
  { scale }: Frame,
  epsilon: number,
): Warning[] {
  const { positions } = mesh;
  const { faces, rings } = clean(soup, { epsilon, sizes: uniformSizes({ edgeLength: Infinity, epsilon }) });
  const { weights } = orientOperands(faces, rings);
  const oriented = turnToWeights(faces, rings, weights);
  const inputSurface = new InputSurface(faces.positions, faces.triangles, epsilon, oriented);
  if (!isProperlyNested(inputSurface, weights, findShells(inputSurface)) || crossingTriangles(faces).size > 0)
    return [];
  const drawn = shapeOf(faces);
  const volume = volumesOf(mesh).reduce((sum, part, region) => (region === surround ? sum : sum + part), 0);
  const whole = { name: 'solid', volume: volume / scale ** 3, inputVolume: drawn.volume / scale ** 3 };
  return differencesOf([whole], topologyOf(positions, boundary), drawn.topology).map(({ what }) =>
    shapeChanged(what, farthestFrom(inputSurface.tree, positions, boundary).map((x) => x / scale) as Point),
  );
}
