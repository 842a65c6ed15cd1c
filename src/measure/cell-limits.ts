// What solvers accept of a mesh of several kinds of cell, and the warnings for one that is past that.
import { figure, place } from '../base/figures.js';
import type { CellQuality, Quality, Warning } from '../base/report.js';

/** Past these, OpenFOAM's checkMesh fails a mesh. */
const LIMITS: Record<keyof CellQuality, [name: string, most: number]> = {
  skewness: ['skewness', 4],
  nonOrthogonality: ['non-orthogonality', 90],
  aspectRatio: ['aspect ratio', 1000],
};
/** Layers and hexahedra keep a little inside them. */
export const MOST_SKEWNESS = 3.8;
export const MOST_NON_ORTHOGONALITY = 80;
/** In degrees. A tetrahedron beside other cells that is flatter gets a warning, whatever the targets are. */
const FLAT_ANGLE = 5;

/** A warning for each limit that a finished mesh is past all the same. */
export function beyondLimits(quality: CellQuality): Warning[] {
  return Object.entries(LIMITS).flatMap(([key, [name, most]]): Warning[] => {
    const { max, worstAt: at } = quality[key as keyof CellQuality];
    const message = `the ${name} reaches ${figure(max)} at ${place(at)}, where OpenFOAM's checkMesh allows ${most}; shorter edges there lower it`;
    return max > most ? [{ code: 'quality-missed', message, at }] : [];
  });
}

/** A warning if the tetrahedra among other cells are flat, unless one of those `known` points there already. */
export function flatTetrahedra({ dihedral }: Quality, known: Warning[], cells: string): Warning[] {
  const { min, worstAt: at } = dihedral;
  const isSaid = known.some((warning) => warning.code === 'quality-missed' && warning.at?.join() === at.join());
  const message = `a tetrahedron beside the ${cells} has an angle of only ${figure(min)}°, at ${place(at)}; shorter edges there raise it`;
  return min < FLAT_ANGLE && !isSaid ? [{ code: 'quality-missed', message, at }] : [];
}
