import { IntList } from '../../../kernel/arrays.js';
import { areaOf, totalAreaOf, volumeOf } from '../../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { minimumCut } from './minimum-cut.js';
import type { Envelope } from '../../../envelope/envelope.js';
import { copyPoint } from '../../../kernel/vectors.js';
import { tetOf } from '../../mesh/faces.js';

/** New boundary counts this many times the old, so that only thin regions go, and no crease is rounded off. */
const MOUTH_COST = 4;

/** Each face counts as having this much more area, so that elements too small for doubles to measure go too. */
const LEAST_AREA = 1e-11;
const MOST_ATTEMPTS = 4;

/** Where a wall or a gap is to be kept, thin regions on its faces are taken for real from this share of its width up. */
const KEPT_SHARE = 0.4;

/** Which thin regions are noise. */
export interface ThinRegionLimits {
  /** Gaps narrower than the first are closed, and solid thinner than the second counts as a sheet. */
  narrowestGap: number;
  thinnestWall: number;
  /** What a face across the mouth of a gap costs against one in it. By default so much that only long gaps close. */
  mouthCost?: number;
  /** By inserted triangle: the narrowest gap and wall that it bounds and that are to be kept; else infinite. */
  keptGaps?: Float32Array;
  keptWalls?: Float32Array;
  /** By inserted triangle: whether it and another shell are one surface, tessellated twice. */
  inContact?: Uint8Array;
  /** A face across the mouth of a gap must lie in it. */
  envelope: Envelope;
}

export interface ThinRegionSetting {
  mesh: TetMesh;
  /** Pairs of a slot and an inserted triangle that covers its face. */
  trackedFaces: Int32Array;
  thinRegions: ThinRegionLimits;
}

/** For each face the thickness up to which a thin region on it is noise: `thickness`, or less where something is `kept`. */
export function thicknessByFace(
  { mesh, trackedFaces }: ThinRegionSetting,
  thickness: number,
  kept: Float32Array | undefined,
): (slot: number) => number {
  if (!kept?.some((width) => KEPT_SHARE * width < thickness)) return () => thickness;
  const limits = new Float32Array(4 * mesh.tetCount).fill(thickness);
  for (let at = 0; at < trackedFaces.length; at += 2) {
    const slot = trackedFaces[at];
    limits[slot] = limits[mesh.neighbours[slot]] = Math.min(limits[slot], KEPT_SHARE * kept[trackedFaces[at + 1]]);
  }
  return (slot) => limits[slot];
}

/**
 * Asks `find` for thin regions to fill until every face across their mouths lies in the envelope, barring the elements whose
 * faces do not. Returns undefined if that does not settle.
 */
export function thinRegionsThatFit(
  { mesh, thinRegions }: ThinRegionSetting,
  find: (barred: Uint8Array) => ThinRegions,
): ThinRegions | undefined {
  const barred = new Uint8Array(mesh.tetCount);
  const face = new Float64Array(9);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const found = find(barred);
    let isSettled = true;
    for (const tet of found.thinRegion)
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        if (found.marks[tetOf(mesh.neighbours[slot])]) continue;
        for (let k = 0; k < 3; k++) copyPoint(mesh.positions, mesh.faceVertex(slot, k), face, k);
        if (thinRegions.envelope.contains(face, 0, -1) >= 0) continue;
        barred[tet] = 1;
        isSettled = false;
      }
    if (isSettled) return found;
  }
  return undefined;
}

/** Fills the narrow gaps in the solid, as between parts that were meant to touch. */
export function closeGaps(setting: ThinRegionSetting, thickness: number = setting.thinRegions.narrowestGap): void {
  const { mesh, thinRegions } = setting;
  const thicknessAt = thicknessByFace(setting, thickness, thinRegions.keptGaps);
  const found = thinRegionsThatFit(setting, (barred) =>
    findThinRegions(mesh, { thickness, thicknessAt, mouthCost: thinRegions.mouthCost }, false, barred),
  );
  if (!found) return thickness > LEAST_AREA ? closeGaps(setting, thickness / 8) : undefined;
  const { marks, thinRegion } = found;
  // Each part of a gap goes to the nearest region.
  const queue = new IntList();
  for (const tet of thinRegion)
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (mesh.regionBeyond(slot) !== OUTSIDE) queue.push(tetOf(mesh.neighbours[slot]));
  queue.view().sort();
  for (let i = 0; i < queue.length; i++)
    for (let slot = 4 * queue.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = tetOf(mesh.neighbours[slot]);
      if (!marks[beyond] || mesh.regions[beyond] !== OUTSIDE) continue;
      mesh.regions[beyond] = mesh.regions[tetOf(slot)];
      queue.push(beyond);
    }
}

/** Drops the solid where it is thinner than `thickness`, as between the two sides of a sheet that rounding has parted. */
export function dropThinRegions(
  mesh: TetMesh,
  thickness: number,
  thicknessAt: (slot: number) => number = () => thickness,
): void {
  for (const tet of findThinRegions(mesh, { thickness, thicknessAt }, true).thinRegion) mesh.regions[tet] = OUTSIDE;
}

export interface ThinRegions {
  /** The parts of a material whose volume is less than the wall they save. */
  thinRegion: Int32Array;
  /** By tetrahedron: whether it is in the thin region, or not of the material. */
  marks: Uint8Array;
}

interface ThinRegionCosts {
  thickness: number;
  thicknessAt: (slot: number) => number;
  mouthCost?: number;
}

/** The material is the solid, or else the space around it. */
function findThinRegions(mesh: TetMesh, costs: ThinRegionCosts, ofSolid: boolean, barred?: Uint8Array): ThinRegions {
  const { thickness, thicknessAt, mouthCost = MOUTH_COST } = costs;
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
      const candidate = ofSolid ? tetOf(mesh.neighbours[slot]) : tet;
      if (mesh.regionBeyond(slot) !== OUTSIDE && !listed[candidate]) consider(candidate);
    }
  }
  for (let i = 0; i < thin.length; i++)
    for (let slot = 4 * thin.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = tetOf(mesh.neighbours[slot]);
      if (beyond >= 0 && !marks[beyond] && !listed[beyond]) consider(beyond);
    }
  minimumCut(mesh, thin.view(), marks, {
    gain: (tet) => -volumeOf(mesh, tet),
    faceCost: (slot) =>
      ((areaOf(mesh, slot) + LEAST_AREA) / 2) *
      (isMaterial(mesh.regionBeyond(slot)) ? mouthCost * thickness : thicknessAt(slot)),
  });
  return { marks, thinRegion: thin.view().filter((tet) => marks[tet]) };
}
