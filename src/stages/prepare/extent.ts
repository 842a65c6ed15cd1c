// Tells thin features that were meant from the slivers and cusps that a surface has by accident.
import type { InputSurface } from '../../../envelope/input-surface.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { triangleArea } from '../../../kernel/vectors.js';
import { triangleOf } from '../../../kernel/edge-rings.js';

/** In epsilons: a plate narrower than one epsilon must be so long and so wide, and such a rod so long. */
const LEAST_EXTENT = 8;
/** A feature with this share of its shell's area is what the shell is about, as with a flake, a pore or a blade. */
const SHELL_SHARE = 0.2;
/** A small part of a shell is a fold if this share of it is faulty, or if it is narrower than so many epsilons in faulty input. */
const FAULTY_SHARE = 0.15;
const NARROWEST_FOLD = 0.03;
/** A film is thinner than so many epsilons, and has less than this share of all the area. */
const THICKEST_FILM = 0.01;
const FILM_SHARE = 0.05;
/** A feature tapers if its narrowest fifth and its widest differ by this factor. It may then be blunted to so many epsilons. */
const TAPER = 2;
const BLUNTEST = 0.7;

/** A piece of surface with the width of what lies beside it. */
export interface Measured {
  triangle: number;
  /** The triangle on the far side. */
  opposite: number;
  area: number;
  width: number;
  isSolid: boolean;
  isRod: boolean;
}

export interface ExtentSetting {
  inputSurface: InputSurface;
  shellOf: Int32Array;
  /** Whether the surface is closed and nowhere touches itself. It is costly, and asked only where it matters. */
  isSound: () => boolean;
  /** Whether a triangle crosses another, or has an edge with other than one neighbour. */
  isFaulty: (triangle: number) => boolean;
  /** Whether there are several parts, between which walls and cuts are made on purpose. A surround is none. */
  hasSeveralParts: boolean;
}

/** Those of the pieces that are part of something to keep, and one of each wall that was let go as a fold. */
export function withExtent<Piece extends Measured>(
  pieces: Piece[],
  setting: ExtentSetting,
  epsilon: number,
): { kept: Piece[]; folds: Piece[] } {
  const folds: Piece[] = [];
  const { inputSurface, shellOf } = setting;
  const narrow = pieces.filter(({ width }) => width < epsilon).sort((a, b) => a.width - b.width);
  if (narrow.length === 0) return { kept: pieces, folds };
  const shellAreas = new Float64Array(shellOf.length);
  shellOf.forEach(
    (shell, t) => (shellAreas[shell] += triangleArea(inputSurface.tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2)),
  );
  // A shell with a rim may be one scrap of a cracked surface, so its share is of the whole.
  const total = shellAreas.reduce((sum, area) => sum + area);
  inputSurface.across.forEach((beyond, side) => beyond < 0 && (shellAreas[shellOf[triangleOf(side)]] = total));
  const dropped = new Set<Piece>();
  for (const feature of connected(narrow, inputSurface)) {
    const shareOf = ({ area, triangle }: Measured): number => area / (SHELL_SHARE * shellAreas[shellOf[triangle]]);
    const { narrowest, isFold } = isCrossedFilm(feature, total, setting, epsilon)
      ? { narrowest: BLUNTEST * epsilon, isFold: true }
      : narrowestKept(feature, shareOf, setting, epsilon);
    const typical = feature[Math.floor(feature.length / 2)];
    if (isFold && typical.isSolid && typical.width < narrowest) folds.push(typical);
    for (const piece of feature) if (piece.width < narrowest) dropped.add(piece);
  }
  return { kept: pieces.filter((piece) => !dropped.has(piece)), folds };
}

/**
 * Drawing programs give a sheet a token thickness. Where such a film runs through other solid and is a small part of the
 * whole, every line along which it enters would need elements as small as it is thin.
 */
function isCrossedFilm(feature: Measured[], totalArea: number, setting: ExtentSetting, epsilon: number): boolean {
  const { width, isSolid } = feature[Math.floor(feature.length / 2)];
  if (!isSolid || width > THICKEST_FILM * epsilon || setting.hasSeveralParts) return false;
  if (feature.reduce((sum, { area }) => sum + area, 0) > FILM_SHARE * totalArea) return false;
  return feature.filter(({ triangle }) => setting.isFaulty(triangle)).length > FAULTY_SHARE * feature.length;
}

/** The pieces of a feature come from the narrowest up, and count from where they add up to enough. */
function narrowestKept(
  feature: Measured[],
  shareOf: (piece: Measured) => number,
  setting: ExtentSetting,
  epsilon: number,
): { narrowest: number; isFold?: boolean } {
  const widthAt = (enough: number, amountOf: (piece: Measured) => number): number => {
    let sum = 0;
    return feature.find((piece) => (sum += amountOf(piece)) >= enough)?.width ?? Infinity;
  };
  const extent = LEAST_EXTENT * epsilon;
  const extentOf = (piece: Measured): number => {
    const { area, width, isRod } = piece;
    // In a sound input even a short rod counts, since it may be a through hole.
    const isRound = isRod && width > NARROWEST_FOLD * epsilon;
    const asRod = isRound ? Math.PI * width * (setting.isSound() ? width : extent) : Infinity;
    return Math.max(shareOf(piece), area / Math.min(2 * extent * extent, asRod));
  };
  const narrowest = widthAt(1, extentOf) / 2;
  if (narrowest === Infinity || setting.hasSeveralParts || widthAt(1, shareOf) < Infinity) return { narrowest };
  const area = feature.reduce((sum, piece) => sum + piece.area, 0);
  const [thin, thick] = [0.2, 0.8].map((share) => widthAt(share * area, (piece) => piece.area));
  if (feature[0].isSolid && thick > TAPER * thin) return { narrowest: Math.max(narrowest, BLUNTEST * epsilon) };
  const isFold =
    feature.filter(({ triangle }) => setting.isFaulty(triangle)).length > FAULTY_SHARE * feature.length ||
    (thin < NARROWEST_FOLD * epsilon && !setting.isSound());
  return { narrowest: Math.max(narrowest, isFold ? BLUNTEST * epsilon : thin / 2), isFold };
}

/** The pieces in groups that hang together, along the surface or across the feature. Each keeps their order. */
function connected<Piece extends Measured>(pieces: Piece[], { across, tree }: InputSurface): Iterable<Piece[]> {
  const nodeOf = (t: number, isSolid: boolean): number => 2 * t + +isSolid;
  const features = new DisjointSets(2 * tree.count);
  const isListed = new Uint8Array(2 * tree.count);
  for (const { triangle, opposite, isSolid } of pieces) {
    isListed[nodeOf(triangle, isSolid)] = isListed[nodeOf(opposite, isSolid)] = 1;
    features.join(nodeOf(triangle, isSolid), nodeOf(opposite, isSolid));
  }
  for (const { triangle, isSolid } of pieces)
    for (const next of across.subarray(3 * triangle, 3 * triangle + 3))
      if (next >= 0 && isListed[nodeOf(next, isSolid)]) features.join(nodeOf(triangle, isSolid), nodeOf(next, isSolid));
  const groups = new Map<number, Piece[]>();
  for (const piece of pieces) {
    const feature = features.find(nodeOf(piece.triangle, piece.isSolid));
    if (!groups.get(feature)?.push(piece)) groups.set(feature, [piece]);
  }
  return groups.values();
}
