import { IntList } from '../../../kernel/arrays.js';
import { areaOf, totalAreaOf, volumeOf, copyFace } from '../../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { type CutCosts, minimumCut } from './minimum-cut.js';
import type { Envelope } from '../../../envelope/envelope.js';
import { tetOf } from '../../mesh/faces.js';

/** New boundary counts this many times the old, so that only thin regions go, and no crease is rounded off. */
const MOUTH_COST = 4;

/** Each face counts as having this much more area, so that elements too small for doubles to measure go too. */
const LEAST_AREA = 1e-11;
const MOST_ATTEMPTS = 12;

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
 * Makes a cut, and makes it again without the elements whose faces across a mouth do not lie in the envelope, until all
 * do. Returns the elements that it then marks, or undefined if that does not settle.
 */
export function thinRegionsThatFit(
  mesh: TetMesh,
  envelope: Envelope,
  { candidates, marks, costs }: ThinRegionCut,
): Int32Array | undefined {
  const face = new Float64Array(9);
  const fits = (tet: number): boolean => {
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      if (marks[tetOf(mesh.neighbours[slot])]) continue;
      copyFace(mesh, slot, face);
      if (envelope.contains(face, 0, -1) < 0) return false;
    }
    return true;
  };
  const isCandidate = new Uint8Array(mesh.tetCount);
  for (const tet of candidates) isCandidate[tet] = 1;

  for (let attempt = 0, open = candidates; attempt < MOST_ATTEMPTS; attempt++) {
    minimumCut(mesh, open, marks, costs);
    const barred = open.filter((tet) => marks[tet] && !fits(tet));
    if (barred.length === 0) return candidates.filter((tet) => marks[tet]);
    // Barring an element can only make a cut choose less, and only in the piece that it was part of.
    const pieces = new IntList();
    const unmark = (tet: number): void => {
      marks[tet] = 0;
      pieces.push(tet);
    };
    barred.forEach(unmark);
    for (let i = 0; i < pieces.length; i++)
      for (let slot = 4 * pieces.items[i], end = slot + 4; slot < end; slot++) {
        const beyond = tetOf(mesh.neighbours[slot]);
        if (marks[beyond] && isCandidate[beyond]) unmark(beyond);
      }
    open = pieces.view().subarray(barred.length).sort();
  }
  return undefined;
}

/** Fills the narrow gaps in the solid, as between parts that were meant to touch. */
export function closeGaps(setting: ThinRegionSetting, thickness: number = setting.thinRegions.narrowestGap): void {
  const { mesh, thinRegions } = setting;
  const thicknessAt = thicknessByFace(setting, thickness, thinRegions.keptGaps);
  const cut = thinRegionCut(mesh, { thickness, thicknessAt, mouthCost: thinRegions.mouthCost }, false);
  const thinRegion = thinRegionsThatFit(mesh, thinRegions.envelope, cut);
  if (!thinRegion) return thickness > LEAST_AREA ? closeGaps(setting, thickness / 8) : undefined;
  const { marks } = cut;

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
  const { candidates, marks, costs } = thinRegionCut(mesh, { thickness, thicknessAt }, true);
  minimumCut(mesh, candidates, marks, costs);
  for (const tet of candidates) if (marks[tet]) mesh.regions[tet] = OUTSIDE;
}

/** The minimum cut that finds the parts of a material whose volume is less than the wall they save. */
export interface ThinRegionCut {
  candidates: Int32Array;
  /** By tetrahedron: whether it is not of the material, or once the cut is made, in a thin region. */
  marks: Uint8Array;
  costs: CutCosts;
}

interface ThinRegionCosts {
  thickness: number;
  thicknessAt: (slot: number) => number;
  mouthCost?: number;
}

/** The material is the solid, or else the space around it. */
function thinRegionCut(mesh: TetMesh, widths: ThinRegionCosts, ofSolid: boolean): ThinRegionCut {
  const { thickness, thicknessAt, mouthCost = MOUTH_COST } = widths;
  const isMaterial = (region: number): boolean => (region !== OUTSIDE) === ofSolid;
  const marks = new Uint8Array(mesh.tetCount).fill(+!ofSolid);
  const thin = new IntList();
  const listed = new Uint8Array(mesh.tetCount);
  const consider = (tet: number): void => {
    listed[tet] = 1;
    if (volumeOf(mesh, tet) < (thickness / 2) * (totalAreaOf(mesh, tet) + LEAST_AREA)) thin.push(tet);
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
  const costs: CutCosts = {
    gain: (tet) => -volumeOf(mesh, tet),
    faceCost: (slot) =>
      ((areaOf(mesh, slot) + LEAST_AREA) / 2) *
      (isMaterial(mesh.regionBeyond(slot)) ? mouthCost * thickness : thicknessAt(slot)),
  };
  return { candidates: thin.view().sort(), marks, costs };
}
