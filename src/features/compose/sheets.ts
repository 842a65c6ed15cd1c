// Tells the surfaces that enclose something, holes or not, from the sheets that do not.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { normalise, triangleArea, triangleCentre, triangleNormal } from '../../../kernel/vectors.js';
import { IndexTable } from '../../../kernel/index-table.js';
import type { Faces } from '../../stages/prepare/clean.js';
import { orientationWeights } from '../../stages/prepare/orient.js';
import { type Patch, findPatches } from '../../stages/prepare/patches.js';
import { type CleanOptions, clean } from '../../stages/prepare/soup.js';
import { turnToWeights } from '../../stages/prepare/orient.js';
import { type Piece, hasRim, select } from './pieces.js';

/**
 * A patch's leak is how far the winding number beside it is from a whole number, on average: 0 on a closed surface,
 * about 0.1 on a box without a lid, 0.2 on a hemisphere and 0.5 on a flat sheet. Sheets make their neighbours seem to
 * leak, so they are set aside in rounds, the plainest first.
 */
const LEAKS = [0.35, 0.2, 0.08];
const SAMPLES = 48;
/** Samples stand this far off their triangle, at the working scale. */
const STANDOFF = 1e-7;

/**
 * What counts as a sheet: every surface; each that is wide open; or, of those, only the flat ones and the ones inside
 * a solid, since the others can be closed.
 */
export type SheetRule = 'all' | 'open' | 'unclosable';

/** Divides a welded piece into its sheets, each drawn once and facing one way, and the rest as it was given. */
export function separateSheets(piece: Piece, rule: SheetRule, options: CleanOptions): { sheets: Piece; rest: Piece } {
  const { faces, rings } = clean(piece, options);
  const { weights } = orientationWeights(faces, rings);
  const turned = turnToWeights(faces, rings, weights);
  const isSheet = rule === 'all' ? weights.map(() => 1) : findSheets(faces, turned, weights, rule === 'unclosable');
  // A face stands for all the triangles with its corners, of which it names only the first.
  const c = piece.triangles;
  const taken = new IndexTable();
  const firstWithCorners = (t: number): number => taken.claimUnordered(c[3 * t], c[3 * t + 1], c[3 * t + 2], t);
  const isTaken = new Uint8Array(piece.origins.length);
  faces.origins.forEach((t, face) => (isTaken[firstWithCorners(t)] = isSheet[face]));
  return {
    sheets: select({ ...faces, origins: faces.origins.map((t) => piece.origins[t]) }, (face) => isSheet[face] > 0),
    rest: select(piece, (t) => !isTaken[firstWithCorners(t)]),
  };
}

/** Whether a welded piece has nothing that could be closed into a solid. */
export function isOnlySheets(piece: Piece, options: CleanOptions): boolean {
  return hasRim(piece) && separateSheets(piece, 'unclosable', options).rest.origins.length === 0;
}

/** Marks the triangles of sheets, among faces that are turned to their `weights`. */
function findSheets(faces: Faces, rings: Int32Array, weights: Int32Array, sparingBowls: boolean): Uint8Array {
  const isSheet = new Uint8Array(weights.length);
  let open = findPatches(faces, rings).list.filter((patch) => !patch.closed);
  if (open.length === 0) return isSheet;
  const tree = new TriangleTree(faces.positions, faces.triangles);
  const windingOfRest = (): WindingNumber =>
    new WindingNumber(
      tree,
      weights.map((weight, t) => (isSheet[t] ? 0 : weight)),
    );
  const mark = (patch: Patch, value: number): void => patch.triangles.forEach((t) => (isSheet[t] = value));
  let winding = windingOfRest();
  for (const leak of LEAKS) {
    const leaks = (patch: Patch): boolean => weights[patch.triangles[0]] === 0 || leakOf(patch, tree, winding) > leak;
    const found = new Set(open.filter(leaks));
    if (found.size === 0) continue;
    open = open.filter((patch) => !found.has(patch));
    for (const patch of found) mark(patch, 1);
    winding = windingOfRest();
    if (!sparingBowls || leak === LEAKS[0]) continue;
    for (const patch of found) if (meanBeside(patch, tree, winding, Math.abs) < 0.5) mark(patch, 0);
    winding = windingOfRest();
  }
  return isSheet;
}

/** Whether an open patch holds next to nothing, even with the help of the surface around it. */
export function isPlainSheet(patch: Patch, tree: TriangleTree, winding: WindingNumber): boolean {
  return leakOf(patch, tree, winding) > LEAKS[0];
}

function leakOf(patch: Patch, tree: TriangleTree, winding: WindingNumber): number {
  return meanBeside(patch, tree, winding, (w) => Math.abs(w - Math.round(w)));
}

/** The mean, by area, of some measure of the winding number just in front of a patch. */
function meanBeside(
  patch: Patch,
  { coordinates }: TriangleTree,
  winding: WindingNumber,
  measure: (winding: number) => number,
): number {
  const point = new Float64Array(3);
  const normal = new Float64Array(3);
  let sum = 0;
  let due = 0.5;
  for (const t of patch.triangles) {
    due += (SAMPLES * triangleArea(coordinates, 3 * t, 3 * t + 1, 3 * t + 2)) / patch.area;
    if (!(due >= 1)) continue;
    triangleCentre(coordinates, 3 * t, 3 * t + 1, 3 * t + 2, point);
    triangleNormal(coordinates, 3 * t, 3 * t + 1, 3 * t + 2, normal);
    normalise(normal);
    for (let k = 0; k < 3; k++) point[k] += STANDOFF * normal[k];
    sum += Math.floor(due) * measure(winding.at(point));
    due %= 1;
  }
  return sum / SAMPLES;
}
