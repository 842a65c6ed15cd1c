// What a reworked mesh is held to: the volumes of its regions, and its smallest angle.
import { place } from '../../base/figures.js';
import type { Quality, Warning } from '../../base/report.js';
import type { VolumeMesh } from '../../base/types.js';
import { VOLUME_TOLERANCE, volumesOf } from '../../measure/shape.js';

/** The region whose volume differs most between two meshes, and by what share. */
export function volumeChange(before: VolumeMesh, after: VolumeMesh): { region: string; share: number } {
  const [old, now] = [volumesOf(before), volumesOf(after)];
  return before.regions.names
    .map((region, id) => ({ region, share: Math.abs(now[id] / old[id] - 1) || 0 }))
    .reduce((most, next) => (next.share > most.share ? next : most));
}

export function volumeWarnings(before: VolumeMesh, after: VolumeMesh): Warning[] {
  const { share, region } = volumeChange(before, after);
  if (share <= VOLUME_TOLERANCE) return [];
  const message = `the volume of ${JSON.stringify(region)} changed by ${(100 * share).toFixed(1)}%; a smaller --epsilon, or --fixed-boundary, keeps it`;
  return [{ code: 'shape-changed', message }];
}

/** `obstacle` names what may forbid a larger angle. */
export function angleWarnings({ dihedral: { min, worstAt } }: Quality, target: number, obstacle: string): Warning[] {
  if (min >= target) return [];
  const message = `the smallest angle is ${min.toFixed(2)}°, below the target of ${target}°, at ${place(worstAt)}; ${obstacle} may forbid more`;
  return [{ code: 'quality-missed', message, at: worstAt }];
}

export function obstacleOf(fixedBoundary: boolean): string {
  return fixedBoundary ? 'the fixed boundary' : 'a wedge in the boundary, or epsilon,';
}
