import { IntList } from '../../../kernel/arrays.js';
import { areaOf, totalAreaOf, volumeOf } from '../../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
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
  let { marks, film }: Films = { marks: barred, film: new Int32Array(0) };
  for (let attempt = 0, isSettled = false; !isSettled; attempt++) {
    if (attempt === MOST_ATTEMPTS) return thickness > LEAST_AREA ? closeGaps(mesh, thickness / 8, fits) : undefined;
    ({ marks, film } = findFilms(mesh, thickness, false, barred));
    isSettled = true;
    for (const tet of film)
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        if (marks[mesh.neighbours[slot] >> 2] || fits(slot)) continue;
        barred[tet] = 1;
        isSettled = false;
      }
  }
  // Each part of a gap goes to the nearest region.
  const queue = new IntList();
  for (const tet of film)
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (mesh.regionBeyond(slot) !== OUTSIDE) queue.push(mesh.neighbours[slot] >> 2);
  queue.view().sort();
  for (let i = 0; i < queue.length; i++)
    for (let slot = 4 * queue.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = mesh.neighbours[slot] >> 2;
      if (!marks[beyond] || mesh.regions[beyond] !== OUTSIDE) continue;
      mesh.regions[beyond] = mesh.regions[slot >> 2];
      queue.push(beyond);
    }
}

/** Drops the solid where it is thinner than `thickness`, as between the two sides of a sheet that rounding has parted. */
export function dropFilms(mesh: TetMesh, thickness: number): void {
  for (const tet of findFilms(mesh, thickness, true).film) mesh.regions[tet] = OUTSIDE;
}

interface Films {
  /** The parts of a material whose volume is less than the wall they save. */
  film: Int32Array;
  /** By tetrahedron: whether it is in the film, or not of the material. */
  marks: Uint8Array;
}

/** The material is the solid, or else the space around it. */
function findFilms(mesh: TetMesh, thickness: number, ofSolid: boolean, barred?: Uint8Array): Films {
  const isMaterial = (region: number): boolean => (region !== OUTSIDE) === ofSolid;
  const marks = new Uint8Array(mesh.tetCount).fill(+!ofSolid);
  const thin = new IntList();
  const listed = new Uint8Array(mesh.tetCount);
  const consider = (tet: number): void => {
    listed[tet] = 1;
    if (!barred?.[tet] && volumeOf(mesh, tet) < (thickness / 2) * (totalAreaOf(mesh, tet) + LEAST_AREA)) thin.push(tet);
  };
  // The boundary is found from outside, where there are far fewer tetrahedra.
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (mesh.regions[tet] !== OUTSIDE) continue;
    marks[tet] = +ofSolid;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const candidate = ofSolid ? mesh.neighbours[slot] >> 2 : tet;
      if (mesh.regionBeyond(slot) !== OUTSIDE && !listed[candidate]) consider(candidate);
    }
  }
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
  return { marks, film: thin.view().filter((tet) => marks[tet]) };
}
