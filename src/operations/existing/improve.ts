import { checkEpsilon } from '../../pipeline/intake.js';
import { measureQuality } from '../../measure/quality.js';
import { VOLUME_TOLERANCE } from '../../measure/shape.js';
import { checkOptions, knownOptions, withWarnings } from '../../options/definition.js';
import { asksForDelaunay } from '../../options/delaunay-options.js';
import { IMPROVE_OPTIONS, type ImproveOptions } from '../../options/existing-options.js';
import type { Quality } from '../../base/report.js';
import { Run } from '../../parallel/run.js';
import { resolveSettings } from '../../options/settings.js';
import { NO_FLOOR } from '../../stages/improve/bare.js';
import { FIXED_FEATURES, FIXED_TOPOLOGY, type Latitude } from '../../stages/improve/constraints.js';
import { type MeshInput, checkMesh } from './checked-mesh.js';
import { SOUND_ANGLE, raiseQuality } from './passes.js';
import { angleWarnings, obstacleOf, volumeChange, volumeWarnings } from './rework-warnings.js';
import { type ReworkReport, type ReworkedMesh, rework } from './rework.js';
import { localSizes, nearestSize } from './sizes.js';
import type { Workspace } from './workspace.js';

/** Splitting an element makes it up to about this many times worse, before the moves that follow mend it. */
const SETBACK = 3;
/** A Delaunay mesh has smaller angles than another, and gets a warning below this one unless another is asked for. */
const POOR_ANGLE = 8;

/** A mesh with better elements. */
export interface ImprovedMesh extends ReworkedMesh {
  report: ReworkReport & { before: Quality };
}

/**
 * Raises the quality of a mesh from any program, and keeps its regions, its tags and about the size of its elements.
 * Neither its smallest dihedral angle nor its largest energy gets worse, unless it is to be made Delaunay.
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
  const delaunay = asksForDelaunay(options) ? await import('../../features/delaunay/delaunay.js') : undefined;
  const { minAngle = delaunay ? SOUND_ANGLE : IMPROVE_OPTIONS.minAngle.default, fixedBoundary = false } = options;
  const task = {
    ...settings,
    stage: 'improve',
    until: 1,
    fixedBoundary,
    sizeAt: nearestSize(mesh, localSizes(mesh)),
    floor: { angle: before.dihedral.min, energy: before.energy.max },
  };
  const attempt = async (latitude: Latitude): Promise<ReworkedMesh> => {
    const work = (workspace: Workspace): Generator<void> => raiseQuality(workspace, settings, minAngle, latitude);
    if (delaunay) {
      const conforming = function* (workspace: Workspace): Generator<void> {
        yield* work(workspace);
        yield* delaunay.makeDelaunay(workspace.mesh, { ...workspace.constraints, latitude }, options);
      };
      return rework(mesh, { ...task, work: conforming, floor: NO_FLOOR }, run);
    }
    const floored = await rework(mesh, { ...task, work }, run);
    if (run.wasCutShort || !isHeldByFloor(floored.report.quality, before, minAngle)) return floored;
    const free = await rework(mesh, { ...task, work, floor: NO_FLOOR }, run);
    const { dihedral, energy } = free.report.quality;
    return dihedral.min > floored.report.quality.dihedral.min && energy.max <= before.energy.max ? free : floored;
  };
  let result = await attempt(FIXED_TOPOLOGY);
  // A thin part can gain or lose much within epsilon once its edges give way, and refining alone may mend it.
  if (!run.wasCutShort && volumeChange(mesh, result).share > VOLUME_TOLERANCE / 2) {
    const held = await attempt(FIXED_FEATURES);
    if (!run.wasCutShort && 2 * volumeChange(mesh, held).share < volumeChange(mesh, result).share) result = held;
  }
  const cause = obstacleOf(fixedBoundary);
  const target = delaunay ? (options.minAngle ?? POOR_ANGLE) : minAngle;
  result.report.warnings.push(...volumeWarnings(mesh, result), ...angleWarnings(result.report.quality, target, cause));
  if (delaunay) result.report.warnings.push(...delaunay.delaunayWarnings(result, options, cause));
  return withWarnings({ ...result, report: { ...result.report, before } }, warnings);
}

/** Whether a poor result is so near the input's worst that the rule against worse elements may have blocked its way. */
function isHeldByFloor({ dihedral, energy }: Quality, before: Quality, minAngle: number): boolean {
  const isNear = dihedral.min < SETBACK * before.dihedral.min || SETBACK * energy.max > before.energy.max;
  return isNear && dihedral.min < Math.min(minAngle, SOUND_ANGLE);
}
