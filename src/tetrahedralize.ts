import { Improver } from './improve/improve.js';
import {
  type SurfaceInput,
  checkElementLimit,
  checkEpsilon,
  checkSurface,
  estimateElements,
  frameOf,
  roughMeasures,
  toWorkingScale,
} from './intake.js';
import { extract } from './mesh/extract.js';
import type { MeshOptions } from './options.js';
import { buildSolid } from './pipeline.js';
import { Run } from './run.js';
import { resolveSettings, validateOptions } from './settings.js';
import { type MeshResult, summarise } from './summary.js';

/**
 * Meshes the solid that a triangle soup describes, whatever its holes, self-intersections and normals.
 *
 * @example
 * const mesh = await tetrahedralize({ positions, triangles }, { edgeLength: '2%' });
 * console.log(mesh.tetrahedra.length / 4, mesh.report.quality.dihedral.min);
 */
export async function tetrahedralize(input: SurfaceInput, options: MeshOptions = {}): Promise<MeshResult> {
  const run = new Run(options);
  validateOptions(options);
  const surface = checkSurface(input);
  const frame = frameOf(surface);
  const settings = resolveSettings(options, frame);
  const tags = surface.tags ?? surface.parts;
  const soup = { positions: toWorkingScale(surface.positions, frame), triangles: surface.triangles, tags: tags?.ids };
  checkEpsilon(settings.epsilon, frame);
  checkElementLimit(estimateElements(roughMeasures(soup.positions, soup.triangles), settings.edgeLength), settings);
  const sizes = {
    sizeAt: () => settings.edgeLength,
    largestSize: settings.edgeLength,
    epsilonOf: () => settings.epsilon,
  };

  const raw = await buildSolid(
    { soup, sizes, settings, arrangement: { count: 1, regions: (solidOf) => solidOf(0) } },
    run,
  );
  const improver = new Improver(raw.mesh, raw.constraints, settings);
  await run.need('clean', 0.6, improver.clean());
  await run.attempt('improve', 0.95, improver.improve());
  return run.finish('extract', 1, () => {
    const { passes, pinches } = improver;
    const outcome = { solid: extract(raw.mesh), input: raw.input, tags, regionNames: ['solid'], passes, pinches };
    return { ...summarise(outcome, settings, frame, run), unit: surface.unit };
  });
}
