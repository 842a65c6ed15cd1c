// Finds the walls, rods, gaps and channels of a surface, and the tolerance that each needs to keep its shape.
import { closestOnTriangle } from '../../../envelope/closest-point.js';
import type { InputSurface } from '../../../envelope/input-surface.js';
import { IntList } from '../../../kernel/arrays.js';
import { dot, squaredDistance, triangleArea, triangleWidth } from '../../../kernel/vectors.js';
import { itemsNearBox } from '../../../envelope/box-query.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { WallPiece } from '../../mesh/wall-sizes.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { dropContacts } from './contacts.js';
import { IN_DOUBT, type RegionProbe } from './region-probe.js';
import { SlabProbe, type SlabShape } from './slab-shape.js';
import { BEFORE, BEHIND, type Hit, type Sounding, sound } from './soundings.js';
import { type ExtentSetting, type Measured, withExtent } from './extent.js';
import { nextCorner } from '../../../kernel/edge-rings.js';

/** In epsilons: sheets nearer than the first touch, and solid thinner than the second counts as a sheet. */
export const CONTACT = 0.01;
export const THINNEST_WALL = 1e-3;
/** In epsilons: nothing wider than the first needs a tolerance of its own, and relief shallower than the second is detail. */
export const WIDEST = 6;
const RELIEF_DEPTH = 8;
/** The tolerance as a share of the width. Two sides within it cannot meet, and a round section keeps five sides or more. */
const SHARES = { solid: { plate: 1 / 4, rod: 1 / 8 }, air: { plate: 0.4, rod: 1 / 5 } };
/** The least cosine between the sides of a plate, and of a rod, which may have only three. */
const PARALLEL = { plate: 0.9, relief: 0.9, rod: 0.3 };
/** The rim of a plate is at most this many thicknesses around. */
const RIM_WIDTH = 2;
/** A sounding within this many epsilons of the last, and as deep to within this share, is part of the same thing. */
const SAME_PLACE = 2;
const SAME_DEPTH = 0.2;

/** An oriented surface, and how to tell what lies beside it. */
export interface Surveyed extends ExtentSetting {
  weights: Int32Array;
  /** Whether there are several operands, so that solid may lie on either side of a face. */
  isComposite: boolean;
  /** Made when it is first needed. There is none where the normals tell, as on a sound surface. */
  probe: () => RegionProbe | undefined;
  /** Whether two triangles are walls of one cell of a honeycomb, which may be thin by accident. */
  isSliverCell: (one: number, other: number) => boolean;
  /** Gaps between different regions that are narrower than this are closed. */
  weldWidth: number;
}

export interface ThinFeatures {
  /** By triangle, infinite where there is none: the tolerance, and the narrowest wall and gap that it bounds. */
  tolerances: Float32Array;
  wallWidths: Float32Array;
  gapWidths: Float32Array;
  /** The same, for the walls alone. */
  wallTolerances: Float32Array;
  /** By triangle: whether another sheet may be near. */
  isNear: Uint8Array;
  /** By triangle: whether it and another shell cross back and forth, as two tessellations of one surface do. */
  inContact: Uint8Array;
  /** Whether any sheet is nearer than epsilon before another, however small the place. */
  hasNarrowGap: boolean;
  pieces: WallPiece[];
  /** The thin walls that are not kept as they are, since their faces cross or have gaps. */
  folds: { at: Float64Array; width: number }[];
}

/** What lies between a sounding and a hit. */
interface Slab {
  shape: SlabShape;
  isSolid: boolean;
  /** On how many of its two sides solid lies. */
  solidSides: number;
}

interface Found extends Measured {
  sounding: Sounding;
  side: number;
  solidSides: number;
}

/** Features narrower than `narrowest` are let go. */
export function* findThinFeatures(
  surface: Surveyed,
  epsilon: number,
  narrowest: number,
  pool: WorkerPool,
): Generator<unknown, ThinFeatures> {
  const { inputSurface, weights, shellOf } = surface;
  // However fine epsilon is, the surface is sounded no more densely than at its default.
  const spacing = Math.max(epsilon, 1e-3);
  const contact = CONTACT * epsilon;
  const lengths = { reach: WIDEST * epsilon, spacing, contact, thinnestWall: THINNEST_WALL * epsilon };
  const { soundings, isNear } = yield* sound(inputSurface, weights, shellOf, lengths, pool);
  const hasNarrowGap = soundings.some(({ hits }) => hits[BEFORE].some(({ distance }) => distance < epsilon));
  const inContact = dropContacts(soundings, inputSurface, shellOf, epsilon, contact);
  yield;
  const [tolerances, wallTolerances, wallWidths, gapWidths] = [0, 1, 2, 3].map(() =>
    new Float32Array(weights.length).fill(Infinity),
  );
  const features: ThinFeatures = {
    tolerances,
    wallTolerances,
    wallWidths,
    gapWidths,
    isNear,
    inContact,
    hasNarrowGap,
    pieces: [],
    folds: [],
  };
  const [found, relief]: Found[][] = [[], []];
  for (const side of [BEHIND, BEFORE]) {
    const judge = new SlabJudge(surface, side, epsilon);
    for (const sounding of soundings) {
      const hit = sounding.hits[side].at(0);
      const slab =
        hit &&
        hit.distance >= narrowest &&
        !surface.isSliverCell(sounding.triangle, hit.triangle) &&
        judge.slabAt(sounding, hit);
      if (!slab) continue;
      const { triangle, area } = sounding;
      const { isSolid, solidSides } = slab;
      const isRod = slab.shape === 'rod';
      (slab.shape === 'relief' ? relief : found).push({
        sounding,
        side,
        triangle,
        opposite: hit.triangle,
        area,
        width: hit.distance,
        isSolid,
        isRod,
        solidSides,
      });
    }
    yield;
  }
  const coincident = new CoincidentFaces(inputSurface);
  const { kept, folds } = withExtent(found, surface, epsilon);
  features.folds = folds.map(({ sounding, width }) => ({ at: sounding.centre, width }));
  for (const piece of kept) {
    const { sounding, width, isSolid, isRod } = piece;
    const tolerance = SHARES[isSolid ? 'solid' : 'air'][isRod ? 'rod' : 'plate'] * width;
    const [own, widths] = isSolid ? [wallTolerances, wallWidths] : [tolerances, gapWidths];
    const others = tolerance < epsilon && surface.probe() ? coincident.at(sounding.centre, tolerance) : [];
    for (const t of [piece.triangle, piece.opposite, ...others]) {
      own[t] = Math.min(own[t], tolerance);
      widths[t] = Math.min(widths[t], width);
    }
    if (isSolid || isRod) features.pieces.push(...middleOf(piece, inputSurface));
  }
  // Where a wall runs out in a knife edge, its tolerance is too small for that to be blunted, so it is part of the wall.
  for (const piece of relief)
    if (piece.isSolid && wallTolerances[piece.triangle] < epsilon / 4)
      features.pieces.push(
        ...middleOf({ ...piece, width: Math.max(piece.width, 2 * wallTolerances[piece.triangle]) }, inputSurface),
      );
  spreadOverRims(wallTolerances, wallWidths, inputSurface);
  wallTolerances.forEach((tolerance, t) => (tolerances[t] = Math.min(tolerances[t], tolerance)));
  return features;
}

/** Judges the slabs on one side of the surface, in the order of the soundings. */
class SlabJudge {
  private readonly slabs: SlabProbe;
  private last: { centre: Float64Array; normal: Float64Array; depth: number; slab: Slab | undefined } | undefined;
  private readonly point: Float64Array = new Float64Array(3);

  constructor(
    private readonly surface: Surveyed,
    private readonly side: number,
    private readonly epsilon: number,
  ) {
    this.slabs = new SlabProbe(surface.inputSurface.tree, RELIEF_DEPTH * epsilon);
  }

  /** Undefined if the space between a sounding and a hit is nothing to keep. */
  slabAt(sounding: Sounding, hit: Hit): Slab | undefined {
    const { surface, last } = this;
    const cosine = surface.isComposite ? Math.abs(hit.facing) : -hit.facing;
    const isWideGap = this.side === BEFORE && !surface.isComposite && SHARES.air.rod * hit.distance > this.epsilon;
    if (cosine < PARALLEL.rod || isWideGap) return undefined;
    const { centre } = sounding;
    const normal = towardSide(surface.inputSurface, sounding.triangle, this.side);
    const isAsLast =
      last &&
      Math.hypot(centre[0] - last.centre[0], centre[1] - last.centre[1], centre[2] - last.centre[2]) <
        SAME_PLACE * this.epsilon &&
      Math.abs(hit.distance - last.depth) < SAME_DEPTH * last.depth &&
      dot(normal, last.normal) > PARALLEL.plate;
    if (!isAsLast) this.last = { centre, normal, depth: hit.distance, slab: this.judge(sounding, hit, normal, cosine) };
    const { slab } = this.last!;
    return slab && cosine >= PARALLEL[slab.shape] ? slab : undefined;
  }

  private judge(sounding: Sounding, hit: Hit, normal: Float64Array, cosine: number): Slab | undefined {
    const { surface, epsilon } = this;
    const { centre, corners, hits } = sounding;
    const at = (depth: number): Float64Array => {
      for (let k = 0; k < 3; k++) this.point[k] = centre[k] + depth * normal[k];
      return this.point;
    };
    const shape = this.slabs.shapeAt(at(hit.distance / 2), normal, longestSide(corners), hit.distance);
    if (cosine < PARALLEL[shape]) return undefined;
    if (
      this.side === BEFORE &&
      !surface.isComposite &&
      (shape === 'relief' || SHARES.air[shape] * hit.distance > epsilon)
    )
      return undefined;
    const probe = surface.probe();
    if (!probe) return { shape, isSolid: this.side === BEHIND, solidSides: this.side === BEFORE ? 2 : 0 };
    const within = probe.regionAt(at(hit.distance / 2));
    const near = probe.regionAt(at(-Math.min(epsilon, hits[1 - this.side].at(0)?.distance ?? Infinity) / 2));
    if (within === near || within === IN_DOUBT || near === IN_DOUBT) return undefined;
    const room = (hits[this.side].at(1)?.distance ?? Infinity) - hit.distance;
    const far = probe.regionAt(at(hit.distance + Math.min(epsilon, room) / 2));
    if (within === far || far === IN_DOUBT) return undefined;
    if (within === OUTSIDE && near !== far && hit.distance < surface.weldWidth) return undefined;
    return { shape, isSolid: within !== OUTSIDE, solidSides: +(near !== OUTSIDE) + +(far !== OUTSIDE) };
  }
}

function towardSide({ normals }: InputSurface, triangle: number, side: number): Float64Array {
  const sign = side === BEHIND ? -1 : 1;
  return Float64Array.of(
    sign * normals[3 * triangle],
    sign * normals[3 * triangle + 1],
    sign * normals[3 * triangle + 2],
  );
}

/** On a rod that is drawn with long facets, this runs along it. */
function longestSide(corners: Float64Array): Float64Array {
  const [longest, side] = [new Float64Array(3), new Float64Array(3)];
  for (let at = 0; at < corners.length; at += 3) {
    for (let k = 0; k < 3; k++) side[k] = corners[(at + 3 + k) % corners.length] - corners[at + k];
    if (dot(side, side) > dot(longest, longest)) longest.set(side);
  }
  return longest;
}

function middleOf({ sounding, side, width, isRod, solidSides }: Found, inputSurface: InputSurface): WallPiece[] {
  const normal = towardSide(inputSurface, sounding.triangle, side);
  const middle = sounding.corners.map((x, i) => x + (normal[i % 3] * width) / 2);
  const chord = longestChord(inputSurface, sounding.triangle, SHARES.solid.plate * width);
  const pieces: WallPiece[] = [];
  for (let at = 3; at + 3 < middle.length; at += 3) {
    const corners = middle.slice(at - 3, at + 6);
    corners.set(middle.subarray(0, 3));
    pieces.push({ corners, thickness: width, isRod, solidSides, chord });
  }
  return pieces;
}

/** The chord that sags by about a tolerance on the curve that a triangle's gentle bends make, or its width if more. */
function longestChord({ across, normals, tree }: InputSurface, t: number, tolerance: number): number {
  const { coordinates: c } = tree;
  let bending = 0;
  for (let side = 3 * t; side < 3 * t + 3; side++) {
    let cosine = 0;
    for (let k = 0; k < 3 && across[side] >= 0; k++) cosine += normals[3 * t + k] * normals[3 * across[side] + k];
    if (cosine > 0.7 && cosine < 1)
      bending += Math.acos(cosine) * Math.sqrt(squaredDistance(c, side, nextCorner(side)));
  }
  const radius = (2 * triangleArea(c, 3 * t, 3 * t + 1, 3 * t + 2)) / bending;
  return Math.max(triangleWidth(c, 3 * t, 3 * t + 1, 3 * t + 2), Math.sqrt(4 * radius * tolerance));
}

/** Finds the faces that lie on a wall's own, as a neighbour's do, and so must keep as close. */
class CoincidentFaces {
  private readonly near: IntList = new IntList();
  private readonly box: Float64Array = new Float64Array(6);
  private readonly foot: Float64Array = new Float64Array(3);

  constructor(private readonly inputSurface: InputSurface) {}

  at(point: Float64Array, reach: number): Int32Array {
    const { nodes, coordinates } = this.inputSurface.tree;
    for (let k = 0; k < 6; k++) this.box[k] = point[k % 3] + (k < 3 ? -reach : reach);
    itemsNearBox(nodes, this.box, this.near);
    return this.near.view().filter((t) => closestOnTriangle(point, coordinates, 9 * t, this.foot) < reach * reach);
  }
}

/** The narrow faces around a wall's edge face nothing, but left free they would let the edge swell or sharpen. */
function spreadOverRims(tolerances: Float32Array, wallWidths: Float32Array, { across, tree }: InputSurface): void {
  const room = wallWidths.map((width) => (width < Infinity ? RIM_WIDTH * width : 0));
  const queue = new IntList();
  room.forEach((left, t) => left > 0 && queue.push(t));
  for (let i = 0; i < queue.length; i++) {
    const t = queue.items[i];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const next = across[side];
      if (next < 0 || tolerances[next] <= 2 * tolerances[t]) continue;
      // Two triangles make a strip, so each counts for half its width.
      const left = room[t] - (triangleWidth(tree.coordinates, 3 * next, 3 * next + 1, 3 * next + 2) || 0) / 2;
      if (left <= 0) continue;
      [room[next], tolerances[next], wallWidths[next]] = [left, tolerances[t], wallWidths[t]];
      queue.push(next);
    }
  }
}
