import { scaleFor } from '../../base/scale.js';
import { addPlanarLayers } from '../../features/layers/planar-layers.js';
import { chooseWalls, resolveLayers } from '../../features/layers/settings.js';
import { ofTriangles } from '../../features/layers/simplices.js';
import { measureTriangles } from '../../measure/triangle-quality.js';
import { PLANAR_OPTIONS, type PlanarOptions } from '../../options/planar-options.js';
import type { Run } from '../../parallel/run.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { PlanarResult } from './report.js';
import type { Scene } from './scene.js';

/** A finished mesh of a scene, with boundary layers. */
export async function withLayers(
  mesh: PlanarResult,
  { frame, toResult }: Scene,
  options: PlanarOptions,
  run: Run,
): Promise<PlanarResult> {
  const { report } = mesh;
  // Unlike the scene's own scale, a power of two is exact.
  const scale = scaleFor(frame.diagonal * toResult);
  const ratio = scale * toResult;
  const inputFrame = {
    scale: frame.scale * ratio,
    diagonal: frame.diagonal * ratio,
    resolution: frame.resolution * ratio,
  };
  const settings = resolveLayers(options, inputFrame, report.edgeLength * scale);
  const simplices = ofTriangles(mesh, scale);
  const walls = chooseWalls(simplices, options);
  const { maxElements = PLANAR_OPTIONS.maxElements.default } = options;
  checkElementLimit(report.triangles + walls.count * settings.count, { maxElements });
  const work = addPlanarLayers(mesh, simplices, scale, settings, walls);
  const { mesh: layered, coreCount, boundaryLayers, warnings } = await run.uninterruptible('layers', 1, work);
  const { positions, triangles, quadrilaterals } = layered;
  const { quality } = measureTriangles({
    ...layered,
    quadrilaterals: undefined,
    triangles: triangles.subarray(0, 3 * coreCount),
  });
  return {
    ...layered,
    report: {
      ...report,
      vertices: positions.length / 3,
      triangles: triangles.length / 3,
      ...(quadrilaterals && { quadrilaterals: quadrilaterals.length / 4 }),
      quality,
      boundaryLayers,
      warnings: [...report.warnings, ...warnings],
    },
  };
}
