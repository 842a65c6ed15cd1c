import { tetrahedronVolume } from '../../../kernel/vectors.js';
import type { VolumeMesh } from '../../base/types.js';
import { place } from '../../base/figures.js';
import { checkEpsilon } from '../../pipeline/intake.js';
import { measureQuality } from '../../measure/quality.js';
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
import { type ReworkReport, type ReworkedMesh, rework } from './rework.js';
import { localSizes, nearestSize } from './sizes.js';
import type { Workspace } from './workspace.js';

/** Splitting an element makes it up to about this many times worse, before the moves that follow mend it. */
const SETBACK = 3;
/** The share of a region's volume that may come or go without a warning. */
const VOLUME_TOLERANCE = 0.01;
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
  const { share, region } = volumeChange(mesh, result);
  if (share > VOLUME_TOLERANCE) {
    const message = `the volume of ${JSON.stringify(region)} changed by ${(100 * share).toFixed(1)}%; a smaller --epsilon, or --fixed-boundary, keeps it`;
    result.report.warnings.push({ code: 'shape-changed', message });
  }
  const { min, worstAt } = result.report.quality.dihedral;
  const cause = fixedBoundary ? 'the fixed boundary' : 'a wedge in the boundary, or epsilon,';
  const target = delaunay ? (options.minAngle ?? POOR_ANGLE) : minAngle;
  if (min < target) {
    const message = `the smallest angle is ${min.toFixed(2)}°, below the target of ${target}°, at ${place(worstAt)}; ${cause} may forbid more`;
    result.report.warnings.push({ code: 'quality-missed', message });
  }
  if (delaunay) result.report.warnings.push(...delaunay.delaunayWarnings(result, options, cause));
  return withWarnings({ ...result, report: { ...result.report, before } }, warnings);
}

/** Whether a poor result is so near the input's worst that the rule against worse elements may have blocked its way. */
function isHeldByFloor({ dihedral, energy }: Quality, before: Quality, minAngle: number): boolean {
  const isNear = dihedral.min < SETBACK * before.dihedral.min || SETBACK * energy.max > before.energy.max;
  return isNear && dihedral.min < Math.min(minAngle, SOUND_ANGLE);
}

/** The region whose volume differs most between two meshes, and by what share. */
function volumeChange(before: VolumeMesh, after: VolumeMesh): { region: string; share: number } {
  const [old, now] = [before, after].map(({ positions, tetrahedra: c, regions }) => {
    const volumes = new Float64Array(regions.names.length);
    regions.ids.forEach(
      (id, t) => (volumes[id] += tetrahedronVolume(positions, c[4 * t], c[4 * t + 1], c[4 * t + 2], c[4 * t + 3])),
    );
    return volumes;
  });
  return before.regions.names
    .map((region, id) => ({ region, share: Math.abs(now[id] / old[id] - 1) || 0 }))
    .reduce((most, next) => (next.share > most.share ? next : most));
}
