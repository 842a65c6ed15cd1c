// Closes an operand, so that its winding number is a whole number everywhere, with as little change as will do.
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../../envelope/winding.js';
import { DisjointSets, IntList, joined, indicesWhere } from '../../../../kernel/arrays.js';
import { edgeRings, nextCorner, triangleOf } from '../../../../kernel/edge-rings.js';
import { dot, triangleArea } from '../../../../kernel/vectors.js';
import { type Piece, cornersOf } from '../../../features/compose/pieces.js';
import { isPlainSheet } from '../../../features/compose/sheets.js';
import { forNearPairs } from '../../../measure/near-pairs.js';
import {
  type HoleOptions,
  LARGE_SHARE,
  MOST_MEAN_SHORTFALL,
  MOST_MISS,
  patchHoles,
} from '../../../stages/prepare/holes/patch-holes.js';
import { type Rim, areaVector, findRims } from '../../../stages/prepare/holes/rims.js';
import { isSmallBeside } from '../../../stages/prepare/holes/samples.js';
import { areaOf, spanTaut } from '../../../stages/prepare/holes/span.js';
import { findPatches } from '../../../stages/prepare/patches.js';
import { stitch } from '../../../stages/prepare/stitch.js';
import { HOLE_PATCH } from '../origins.js';
import { type Oriented, type Weighted, tidy } from '../tidy.js';
import { Imprint } from './snap.js';

/** In epsilons: the widest crack that is drawn shut. */
const WIDEST_CRACK = 0.25;
/** The least share of one end of a duct that the other covers, seen along it. */
const DUCT_LIKENESS = 0.5;
/** Sheets that are drawn from both sides matter if they have so many triangles, and this share of the area. */
const FEWEST_WALLS = 10;
const WALL_SHARE = 0.01;

export interface Closure {
  /** Patches have the origin HOLE_PATCH. */
  closed: Oriented;
  /** The pieces that could not be closed. */
  open: Oriented;
}

/**
 * Patches holes; then, for as long as rims are left, draws cracks shut, drops sheets, and patches what remains.
 * Holes come first, since a hole in a thin wall would pass for a crack. Vertices keep their numbers.
 */
export function* close(tidied: Oriented, options: HoleOptions): Generator<void, Closure> {
  if (hasExposedWalls(tidied)) return { closed: only(tidied, () => false), open: tidied };
  let { surface, rims } = patched(counting(tidied), options);
  for (const remedy of [mergeRimVertices, closeJunctions]) {
    const changed = rims.length > 0 && remedy(surface, rims, WIDEST_CRACK * options.epsilon);
    if (changed) ({ surface, rims } = patched(changed, options));
    yield;
  }
  return rims.length > 0 ? patchTheRest(surface, rims, options) : { closed: surface, open: only(surface, () => false) };
}

/** Sheets that are drawn from both sides count for nothing, but may wall in a solid, which only a mesh can find. */
function hasExposedWalls(surface: Oriented): boolean {
  const { positions, triangles, weights, net } = surface;
  const walls = indicesWhere(weights.length, (t) => weights[t] === 0 && net[t] === 0);
  const corners = [...cornersOf(triangles, walls)];
  if (walls.length < FEWEST_WALLS || areaOf(positions, corners) < WALL_SHARE * areaOf(positions, triangles))
    return false;
  const winding = windingOf(surface);
  return !isSmallBeside(positions, corners, (point) => Math.max(0, 0.5 - Math.abs(winding.at(point))), MOST_MISS);
}

/** Drops the sheets and patches every rim, but sets aside the pieces where a large patch would go against what the winding number said clearly. */
function patchTheRest(withSheets: Oriented, rims: Rim[], options: HoleOptions): { closed: Oriented; open: Oriented } {
  const areDucts = boundOnlyDucts(withSheets, rims);
  const surface = areDucts ? withSheets : dropSheets(withSheets, rims);
  const { positions, triangles: c } = surface;
  const left = rimsOf(surface);
  const taut = left.map((rim) => spanTaut(positions, rim, () => false));
  const [before, after] = [withSheets, withPatches(surface, taut)].map(windingOf);
  const pieces = connectedVertices(withSheets);
  const areas = new Float64Array(positions.length / 3);
  for (let at = 0; at < c.length; at += 3)
    areas[pieces.find(c[at])] += triangleArea(positions, c[at], c[at + 1], c[at + 2]);

  // By how much the winding number was above one half where there is now none of the solid, or below where there is.
  const miss = (point: Float64Array): number => {
    const excess = Math.abs(before.at(point, 3)) - 0.5;
    return Math.abs(after.at(point, 3)) < 0.5 ? Math.max(0, excess) : areDucts ? 0 : Math.min(0, excess);
  };
  const doubtful = left.filter(
    (rim, i) =>
      areaOf(positions, taut[i]) > LARGE_SHARE * areas[pieces.find(rim[0])] &&
      !isSmallBeside(positions, taut[i], miss, MOST_MISS, -MOST_MEAN_SHORTFALL / 2),
  );
  const open = new Set(doubtful.map((rim) => pieces.find(rim[0])));
  const isOpen = ({ triangles }: Piece, t: number): boolean => open.has(pieces.find(triangles[3 * t]));
  const closable = only(surface, (t) => !isOpen(surface, t));
  return { closed: patched(closable, options, true).surface, open: only(withSheets, (t) => isOpen(withSheets, t)) };
}

function patched(surface: Oriented, options: HoleOptions, isForced?: boolean): { surface: Oriented; rims: Rim[] } {
  const { positions, patches, open } = patchHoles(surface, surface.weights, rimsOf(surface), options, isForced);
  return {
    surface: withPatches(
      { ...surface, positions },
      patches.map(({ corners }) => corners),
    ),
    rims: open,
  };
}

/**
 * Whether each open piece has just two rims, of about one size, and no other hole. So much leaks out at the other
 * end of a short duct that the winding number in it is low.
 */
function boundOnlyDucts(surface: Oriented, rims: Rim[]): boolean {
  const pieces = connectedVertices(surface);
  const byPiece = new Map<number, Rim[]>();
  for (const rim of rims) if (!byPiece.get(pieces.find(rim[0]))?.push(rim)) byPiece.set(pieces.find(rim[0]), [rim]);
  surface.origins.forEach(
    (origin, t) => origin === HOLE_PATCH && byPiece.delete(pieces.find(surface.triangles[3 * t])),
  );
  const isDuct = (ends: Rim[]): boolean => {
    if (ends.length !== 2) return false;
    const [one, other] = ends.map((rim) => areaVector(surface.positions, rim));
    return -dot(one, other) > DUCT_LIKENESS * Math.max(dot(one, one), dot(other, other));
  };
  return 2 * [...byPiece.values()].filter(isDuct).length === rims.length;
}

export function connectedVertices({ positions, triangles }: Piece): DisjointSets {
  const sets = new DisjointSets(positions.length / 3);
  triangles.forEach((vertex, corner) => sets.join(vertex, triangles[corner - (corner % 3)]));
  return sets;
}

/** Some triangles, on the same vertices. */
export function only(surface: Oriented, test: (t: number) => boolean): Oriented {
  const chosen = indicesWhere(surface.origins.length, test);
  return {
    positions: surface.positions,
    triangles: cornersOf(surface.triangles, chosen),
    ...valuesOf(surface, chosen),
  };
}

function valuesOf({ origins, weights, net }: Oriented, chosen: Int32Array): Omit<Oriented, 'positions' | 'triangles'> {
  const pick = (values: Int32Array): Int32Array => chosen.map((t) => values[t]);
  return { origins: pick(origins), weights: pick(weights), net: pick(net) };
}

export function windingOf({ positions, triangles, weights }: Weighted): WindingNumber {
  return new WindingNumber(new TriangleTree(positions, triangles), weights);
}

function rimsOf({ positions, triangles, weights }: Oriented): Rim[] {
  return findRims(triangles, weights, positions.length / 3);
}

function counting(surface: Oriented): Oriented {
  return only(surface, (t) => surface.weights[t] !== 0);
}

/** Each patch is taken to be drawn as the triangles at its rim are. */
function withPatches(surface: Oriented, patches: number[][]): Oriented {
  const netAt = new Int32Array(surface.positions.length / 3);
  surface.triangles.forEach((vertex, corner) => (netAt[vertex] = surface.net[triangleOf(corner)]));
  const more = (values: Int32Array, valueOf: (patch: number[]) => number): Int32Array =>
    joined(Int32Array, [values, ...patches.map((patch) => new Int32Array(patch.length / 3).fill(valueOf(patch)))]);
  return {
    positions: surface.positions,
    triangles: joined(Int32Array, [surface.triangles, ...patches]),
    origins: more(surface.origins, () => HOLE_PATCH),
    weights: more(surface.weights, () => 1),
    net: more(surface.net, (patch) => netAt[patch.reduce((a, b) => Math.min(a, b), Infinity)]),
  };
}

/** Rings in which only the sides along some rims are open. */
function ringsAmong({ positions, triangles }: Piece, rims: Rim[]): Int32Array {
  const vertices = new Set(rims.flat());
  return edgeRings(triangles, positions.length / 3).map((mate, side) =>
    mate === side && !(vertices.has(triangles[side]) && vertices.has(triangles[nextCorner(side)])) ? -1 : mate,
  );
}

/** Joined pieces may have to be turned to agree. */
function retidy(piece: Piece, net: Int32Array): Oriented {
  return counting(tidy(piece, net));
}

function mergeRimVertices(surface: Oriented, rims: Rim[], reach: number): Oriented | undefined {
  const heirs = stitch(surface, ringsAmong(surface, rims), reach);
  return heirs && retidy({ ...surface, triangles: surface.triangles.map((vertex) => heirs[vertex]) }, surface.net);
}

/** Divides the edges of rims at the vertices of other rims that lie along them. */
function closeJunctions(surface: Oriented, rims: Rim[], reach: number): Oriented | undefined {
  const { positions, triangles: c, origins } = surface;
  const segments = new IntList();
  ringsAmong(surface, rims).forEach((mate, side) => {
    if (mate === side) segments.push3(c[side], c[nextCorner(side)], c[side]);
  });
  const ends = segments.view();
  const imprint = new Imprint({ positions, triangles: c, origins: indicesWhere(origins.length, () => true) }, reach);
  let isChanged = false;
  forNearPairs(new TriangleTree(positions, ends), reach, undefined, (s, t) => {
    if (imprint.tryOnEdge(ends[3 * s], ends[3 * t], ends[3 * t + 1])) isChanged = true;
    if (imprint.tryOnEdge(ends[3 * t], ends[3 * s], ends[3 * s + 1])) isChanged = true;
  });
  if (!isChanged) return undefined;
  const divided = imprint.apply();
  const values = valuesOf(surface, divided.origins);
  return retidy({ ...divided, ...values }, values.net);
}

function dropSheets(surface: Oriented, rims: Rim[]): Oriented {
  const onRim = new Set(rims.flat());
  const { positions, triangles, weights } = surface;
  const tree = new TriangleTree(positions, triangles);
  const winding = new WindingNumber(tree, weights);
  const { list, patchOf } = findPatches({ ...surface, net: weights }, edgeRings(triangles, positions.length / 3));
  const isSheet = list.map(
    (patch) =>
      !patch.closed &&
      cornersOf(triangles, patch.triangles).some((vertex) => onRim.has(vertex)) &&
      isPlainSheet(patch, tree, winding),
  );
  return only(surface, (t) => !isSheet[patchOf[t]]);
}
