import { IntList } from '../../kernel/arrays.js';
import { areaOf, totalAreaOf, volumeOf } from '../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import { minimumCut } from './minimum-cut.js';

/** New boundary counts this many times the old, so that only films go, and no crease is rounded off. */
const MOUTH_COST = 4;

/** Each face counts as having this much more area, so that debris too small for doubles to measure goes too. */
const LEAST_AREA = 1e-11;
const MOST_ATTEMPTS = 4;

/**
 * Fills the gaps in the solid that are narrower than `thickness`, as between parts that were meant to touch. Each face
 * across the mouth of a gap must be one that `fits` in the envelope.
 */
export function closeGaps(mesh: TetMesh, thickness: number, fits: (slot: number) => boolean): void {
  const barred = new Uint8Array(mesh.tetCount);
  let film: Uint8Array = barred;
  for (let attempt = 0, isSettled = false; !isSettled; attempt++) {
    if (attempt === MOST_ATTEMPTS) return thickness > LEAST_AREA ? closeGaps(mesh, thickness / 8, fits) : undefined;
    film = findFilms(mesh, thickness, (region) => region === OUTSIDE, barred);
    isSettled = true;
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
      if (!film[slot >> 2] || mesh.regions[slot >> 2] !== OUTSIDE || film[mesh.neighbours[slot] >> 2] || fits(slot))
        continue;
      barred[slot >> 2] = 1;
      isSettled = false;
    }
  }
  const queue = new IntList();
  for (let tet = 0; tet < mesh.tetCount; tet++) if (mesh.regions[tet] !== OUTSIDE) queue.push(tet);
  for (let i = 0; i < queue.length; i++)
    for (let slot = 4 * queue.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = mesh.neighbours[slot] >> 2;
      if (!film[beyond] || mesh.regions[beyond] !== OUTSIDE) continue;
      mesh.regions[beyond] = mesh.regions[slot >> 2];
      queue.push(beyond);
    }
}

/** Drops the solid where it is thinner than `thickness`, as between the two sides of a sheet that rounding has parted. */
export function dropFilms(mesh: TetMesh, thickness: number): void {
  const film = findFilms(mesh, thickness, (region) => region !== OUTSIDE);
  for (let tet = 0; tet < mesh.tetCount; tet++)
    if (film[tet] && mesh.regions[tet] !== OUTSIDE) mesh.regions[tet] = OUTSIDE;
}

/** Marks what is not of some material, and the parts of that material whose volume is less than the wall they save. */
function findFilms(
  mesh: TetMesh,
  thickness: number,
  isMaterial: (region: number) => boolean,
  barred?: Uint8Array,
): Uint8Array {
  const marks = new Uint8Array(mesh.tetCount);
  const thin = new IntList();
  const listed = new Uint8Array(mesh.tetCount);
  const consider = (tet: number): void => {
    listed[tet] = 1;
    if (!barred?.[tet] && volumeOf(mesh, tet) < (thickness / 2) * (totalAreaOf(mesh, tet) + LEAST_AREA)) thin.push(tet);
  };
  for (let tet = 0; tet < mesh.tetCount; tet++) marks[tet] = isMaterial(mesh.regions[tet]) ? 0 : 1;
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
    if (!marks[slot >> 2] && !listed[slot >> 2] && !isMaterial(mesh.regionBeyond(slot))) consider(slot >> 2);
  for (let i = 0; i < thin.length; i++)
    for (let slot = 4 * thin.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = mesh.neighbours[slot] >> 2;
      if (beyond >= 0 && !marks[beyond] && !listed[beyond]) consider(beyond);
    }
  minimumCut(mesh, thin.view(), marks, {
    gain: (tet) => -volumeOf(mesh, tet),
    faceCost: (slot) =>
      (thickness / 2) * (areaOf(mesh, slot) + LEAST_AREA) * (isMaterial(mesh.regionBeyond(slot)) ? MOUTH_COST : 1),
  });
  return marks;
}
