import { triangleOf } from '../../../kernel/edge-rings.js';
import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import type { TriangleMesh } from '../../base/drawing.js';
import { distinctLabels } from '../../base/labels.js';
import type { Surface } from '../../base/types.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';
import { checkOptions, pick } from '../../options/definition.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { EXTRUDE_OPTIONS, type ExtrudeOptions } from '../../options/planar-options.js';
import { workingLength } from '../../options/settings.js';
import { LENGTH, type Length, badOption } from '../../options/values.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { tetrahedralize } from '../tetrahedralize/tetrahedralize.js';
import type { DrawingInput } from './intake.js';
import { type PlanarResult, triangulate } from './triangulate.js';

/** The walls follow a curve with this many faces to a turn, which leaves most of epsilon to the tetrahedra. */
const FACES_A_TURN = 96;
/** The share of epsilon that the tetrahedra get however much the walls have taken. */
const LEAST_SHARE = 0.25;
const FLAT_SHARE_OF_TIME = 0.1;

/**
 * Meshes a drawing, raised from z = 0 to `height`, with tetrahedra. Its regions and tags carry over, and the two flat
 * sides have the tags `bottom` and `top`.
 *
 * @example
 * const mesh = await extrude(model.drawing, 5, { edgeLength: 2 });
 */
export async function extrude(input: DrawingInput, height: Length, options: ExtrudeOptions = {}): Promise<MeshResult> {
  const { flat, surface, options: solidOptions } = await raise(input, height, options);
  const { distances, warnings } = flat.report;
  const mesh = await tetrahedralize(surface, solidOptions);
  const { report } = mesh;
  const taken = distances.boundaryToInput * (options.scale ?? 1);
  report.epsilon += taken;
  report.distances.boundaryToInput += taken;
  report.warnings.unshift(...warnings.filter(({ code }) => code === 'lost-input' || code === 'shape-changed'));
  return flat.regions.names.length > 1 ? mesh : { ...mesh, regions: { ...mesh.regions, names: flat.regions.names } };
}

/** The surface of the raised drawing, and the options with which to mesh it. */
export async function raise(
  input: DrawingInput,
  height: Length,
  options: ExtrudeOptions,
): Promise<{ flat: PlanarResult; surface: Surface; options: MeshOptions }> {
  if (height === undefined) throw badOption('height', height, 'a positive length');
  LENGTH.check('height', height);
  checkOptions(EXTRUDE_OPTIONS, options);
  const { onProgress, ...rest } = options;
  const flat = await triangulate(input, {
    ...pick(options, ['epsilon', 'featureAngle', 'regions', 'inside', 'padding', 'maxElements', 'timeLimit', 'signal']),
    curvature: FACES_A_TURN,
    onProgress: (progress) => onProgress?.({ ...progress, fraction: FLAT_SHARE_OF_TIME * progress.fraction }),
  });
  const { epsilon, distances } = flat.report;
  const top = workingLength(height, { scale: 1, diagonal: boxDiagonal(boundingBox(flat.positions)), resolution: 0 });
  const solidOptions: MeshOptions = {
    ...rest,
    inside: 'winding',
    padding: undefined,
    regions: flat.regions.names.length > 1,
    epsilon: Math.max(epsilon - distances.boundaryToInput, LEAST_SHARE * epsilon),
    onProgress: ({ stage, fraction }) =>
      onProgress?.({ stage, fraction: FLAT_SHARE_OF_TIME + (1 - FLAT_SHARE_OF_TIME) * fraction }),
  };
  return { flat, surface: raised(flat, top), options: solidOptions };
}

/** A closed surface for each region. */
function raised({ positions, triangles, boundary, regions, tags, unit }: TriangleMesh, top: number): Surface {
  const up = positions.length / 3;
  const faces: { corners: number[]; region: number; tag: string }[] = [];
  regions.ids.forEach((region, t) => {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    faces.push(
      { corners: [a, c, b], region, tag: 'bottom' },
      { corners: [a + up, b + up, c + up], region, tag: 'top' },
    );
  });
  const sides = new TriangleSides(triangles);
  tags.ids.forEach((id, edge) => {
    const [a, b] = boundary.subarray(2 * edge, 2 * edge + 2);
    const [left, right] = [sides.from(a, b), sides.from(b, a)].map((side) =>
      side < 0 ? -1 : regions.ids[triangleOf(side)],
    );
    if (left === right) return;
    for (const corners of [
      [a, b, b + up],
      [a, b + up, a + up],
    ]) {
      faces.push({ corners, region: left, tag: tags.names[id] });
      if (right >= 0) faces.push({ corners: corners.toReversed(), region: right, tag: tags.names[id] });
    }
  });
  return {
    positions: new Float64Array(6 * up).map((_, i) => (i >= 3 * up && i % 3 === 2 ? top : positions[i % (3 * up)])),
    triangles: Uint32Array.from(faces.flatMap(({ corners }) => corners)),
    parts: { ids: Uint32Array.from(faces, ({ region }) => region), names: regions.names },
    tags: distinctLabels(faces.map(({ tag }) => tag)),
    unit,
  };
}
