import { IntList } from '../../kernel/arrays.js';
import { areaOf, totalAreaOf, volumeOf } from '../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import { minimumCut } from './minimum-cut.js';

/** New boundary counts this many times the old, so that only films go, and no crease is rounded off. */
const MOUTH_COST = 4;

/** Fills the gaps in the solid that are narrower than `thickness`, as between parts that were meant to touch. */
export function closeGaps(mesh: TetMesh, thickness: number): void {
  const film = findFilms(mesh, thickness, (region) => region === OUTSIDE);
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
function findFilms(mesh: TetMesh, thickness: number, isMaterial: (region: number) => boolean): Uint8Array {
  const marks = new Uint8Array(mesh.tetCount);
  const thin = new IntList();
  const listed = new Uint8Array(mesh.tetCount);
  const consider = (tet: number): void => {
    listed[tet] = 1;
    if (volumeOf(mesh, tet) < (thickness / 2) * totalAreaOf(mesh, tet)) thin.push(tet);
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
    faceCost: (slot) => (thickness / 2) * areaOf(mesh, slot) * (isMaterial(mesh.regionBeyond(slot)) ? MOUTH_COST : 1),
  });
  return marks;
}
