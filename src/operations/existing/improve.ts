import { place } from '../../base/figures.js';
import { checkEpsilon } from '../../pipeline/intake.js';
import { measureQuality } from '../../measure/quality.js';
import { checkOptions, knownOptions, withWarnings } from '../../options/definition.js';
import { IMPROVE_OPTIONS, type ImproveOptions } from '../../options/existing-options.js';
import type { Quality } from '../../base/report.js';
import { Run } from '../../parallel/run.js';
import { resolveSettings } from '../../options/settings.js';
import { type MeshInput, checkMesh } from './checked-mesh.js';
import { raiseQuality } from './passes.js';
import { type ReworkReport, type ReworkedMesh, rework } from './rework.js';
import { localSizes, nearestSize } from './sizes.js';
import type { Workspace } from './workspace.js';

/** A mesh with better elements. */
export interface ImprovedMesh extends ReworkedMesh {
  report: ReworkReport & { before: Quality };
}

/**
 * Raises the quality of a mesh from any program, and keeps its regions, its tags and about the size of its elements.
 * Neither its smallest dihedral angle nor its largest energy gets worse.
 *
 * @example
 * const better = await improve(mesh, { fixedBoundary: true });
 * console.log(better.report.before.dihedral.min, better.report.quality.dihedral.min);
 */
export async function improve(input: MeshInput, options: ImproveOptions = {}): Promise<ImprovedMesh> {
  const run = new Run(options);
  const warnings = checkOptions(IMPROVE_OPTIONS, options);
  const mesh = checkMesh(input);
  const settings = resolveSettings(knownOptions<ImproveOptions>(IMPROVE_OPTIONS, options), mesh.frame);
  checkEpsilon(settings.epsilon, mesh.frame);
  const before = measureQuality(mesh.positions, mesh.tetrahedra).quality;
  const { minAngle = IMPROVE_OPTIONS.minAngle.default, fixedBoundary = false } = options;
  const task = {
    ...settings,
    stage: 'improve',
    until: 1,
    fixedBoundary,
    sizeAt: nearestSize(mesh, localSizes(mesh)),
    floor: { angle: before.dihedral.min, energy: before.energy.max },
    work: (workspace: Workspace) => raiseQuality(workspace, settings, minAngle),
  };
  const result = await rework(mesh, task, run);
  const { min, worstAt } = result.report.quality.dihedral;
  if (min < minAngle) {
    const cause = fixedBoundary ? 'the fixed boundary' : 'a wedge in the boundary, or epsilon,';
    const message = `the smallest angle is ${min.toFixed(2)}°, below the target of ${minAngle}°, at ${place(worstAt)}; ${cause} may forbid more`;
    result.report.warnings.push({ code: 'quality-missed', message });
  }
  return withWarnings({ ...result, report: { ...result.report, before } }, warnings);
}
