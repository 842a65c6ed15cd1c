import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { edgeRings, imbalance, nextCorner } from '../../../kernel/edge-rings.js';
import { seededRandom } from '../../../kernel/random.js';
import { dot, normalise, squaredDistance, triangleArea, triangleNormal } from '../../../kernel/vectors.js';
import { splitByOperand } from '../../mesh/operands.js';
import type { Faces } from './clean.js';
import { type Patch, type Patches, findPatches } from './patches.js';
import { countsBesideCopies, findEnclosed } from './nesting.js';
import { findSealed } from './honeycomb.js';

/** Rays to each side, shared out by area, and the least that a patch gets. */
const RAYS = 600;
const LEAST_RAYS = 6;
/** To overrule the file, this share of the rays must escape from a patch's back, and far fewer from its front. */
const OVERRULING_SHARE = 0.3;
const OVERRULING_RATIO = 5;
/** A surface with more than this share of its sides on junctions is a honeycomb. */
const HONEYCOMB = 0.5;
/** A back from which this many rays escape, for each that does from the front, is seen through more than a hole. */
const PLAIN_VIEW = 0.05;

export interface Orientation {
  weights: Int32Array;
  guessed: boolean;
  /** In a honeycomb, by triangle: whether it lies between two sealed cells, and so inside the solid. */
  isInner?: Uint8Array;
}

/** What the rays from a patch saw, with its triangles turned by their signs. */
interface View {
  rays: number;
  frontEscapes: number;
  backEscapes: number;
  /** The other patches that were hit, and whether the ray left by the same side of this patch as it met of that. */
  hits: { patch: number; sameSide: boolean }[];
}

/**
 * How often each triangle, as it stands, should count in the winding number for that to be 1 in the solid that was
 * meant. Patches that can be seen from outside face outward. Hidden ones keep their sense relative to what surrounds
 * them, so that a cavity stays one; where the file gives no sense, nested shells alternate, which is `guessed`.
 */
export function orientationWeights(faces: Faces, rings: Int32Array): Orientation {
  const patches = findPatches(faces, rings);
  const { list, signs } = patches;
  const facing = new Int32Array(list.length);
  const isSettled = new Uint8Array(list.length);
  let guessed = false;
  let isInner: Uint8Array | undefined;
  if (list.length === 1 && list[0].closed) facing[0] = list[0].volume < 0 ? -1 : 1;
  else {
    // In a honeycomb, such as all the faces of a volume mesh, normals mean nothing and hidden faces are walls.
    const isHoneycomb = list.reduce((sum, { junctions }) => sum + junctions.length, 0) > HONEYCOMB * rings.length;
    const isCell = (patch: Patch): boolean => isHoneycomb && !patch.balanced && !patch.closed;
    for (const patch of list) if (isCell(patch)) patch.stated = 0;
    if (isHoneycomb) isInner = findSealed(faces, rings).map((is, t) => is & +isCell(list[patches.patchOf[t]]));
    const views = lookAround(faces, patches, isInner);
    list.forEach((patch, i) => (facing[i] = facingFromOutside(patch, views[i])));
    // A cavity that is glimpsed through a hole in the skin is a cavity all the same.
    findEnclosed(faces, patches, facing).forEach((isEnclosed, i) => {
      if (isEnclosed) facing[i] = views[i].frontEscapes = views[i].backEscapes = 0;
    });
    views.forEach((view, i) => (isSettled[i] = +isOneSided(view)));
    followTheWhole(list, views, facing);
    guessed = faceHiddenPatches(list, views, facing);
    // Where there is nothing but sheets, what they hold is the best guess at a solid.
    const hasSolid = list.some((patch, i) => !isLooseSheet(patch, views[i]));
    list.forEach((patch, i) => {
      const isWall = isCell(patch) && views[i].frontEscapes + views[i].backEscapes === 0;
      if (isWall || (hasSolid && isLooseSheet(patch, views[i]))) facing[i] = 0;
    });
  }
  const weights = new Int32Array(signs.length);
  const weigh = (patch: Patch, weight: number): void =>
    patch.triangles.forEach((t) => (weights[t] = weight * signs[t]));
  const counts = countsBesideCopies(faces, list, facing);
  list.forEach((patch, i) =>
    weigh(
      patch,
      counts[i] * facing[i] * (patch.balanced ? patch.copies * (patch.closed ? 1 : Math.abs(patch.stated)) : 1),
    ),
  );
  // Walls between parts and fins on them: choose the count that best closes the edges where they meet the rest.
  for (let round = 0; round < 3; round++)
    list.forEach((patch, i) => {
      if (patch.closed || patch.balanced || patch.junctions.length === 0 || isInner?.[patch.triangles[0]]) return;
      const mayChange = !isSettled[i] && (patch.stated === 0 || !patch.hasRim);
      const choices = [facing[i], facing[i] * patch.copies, ...(mayChange ? [0, 1, -1] : [])];
      const gaps = choices.map((weight) => (weigh(patch, weight), openLength(faces, rings, weights, patch)));
      weigh(patch, choices[gaps.indexOf(Math.min(...gaps))]);
    });
  return { weights, guessed, isInner };
}

function openLength({ positions, triangles }: Faces, rings: Int32Array, weights: Int32Array, patch: Patch): number {
  let sum = 0;
  for (const side of patch.junctions) {
    const length = Math.sqrt(squaredDistance(positions, triangles[side], triangles[nextCorner(side)]));
    sum += length * Math.abs(imbalance(triangles, rings, weights, side));
  }
  return sum;
}

/** 1 or -1 where the view from outside settles which way a patch faces, else 0. */
function facingFromOutside(patch: Patch, view: View): number {
  const { frontEscapes, backEscapes } = view;
  if (frontEscapes + backEscapes === 0) return 0;
  if (patch.closed) return patch.volume < 0 ? -1 : 1;
  if (patch.balanced) return 0;
  const seen = frontEscapes >= backEscapes ? 1 : -1;
  if (patch.stated === 0) return seen;
  const isMuchSeen = Math.max(frontEscapes, backEscapes) >= OVERRULING_SHARE * view.rays;
  return isOneSided(view) && (seen === patch.stated || isMuchSeen) ? seen : 0;
}

/** An open patch whose back is drawn on purpose, and is in plain view, is a sheet or a vessel and not a solid's skin. */
function isLooseSheet({ twoSided, hasRim }: Patch, { frontEscapes, backEscapes }: View): boolean {
  return twoSided && hasRim && Math.min(frontEscapes, backEscapes) > PLAIN_VIEW * Math.max(frontEscapes, backEscapes);
}

function isOneSided({ frontEscapes, backEscapes }: View): boolean {
  return Math.max(frontEscapes, backEscapes) > OVERRULING_RATIO * Math.min(frontEscapes, backEscapes);
}

/** Patches that are in sight but not settled by it follow the file, reversed if the file as a whole is inside out. */
function followTheWhole(list: Patch[], views: View[], facing: Int32Array): void {
  const weight = ({ rays, frontEscapes, backEscapes }: View): number => (frontEscapes - backEscapes) / rays;
  const whole = list.reduce((sum, patch, i) => sum + patch.area * patch.stated * weight(views[i]), 0) < 0 ? -1 : 1;
  list.forEach((patch, i) => {
    const inSight = views[i].frontEscapes + views[i].backEscapes > 0;
    if (facing[i] === 0 && (inSight || !patch.closed)) facing[i] = whole * patch.stated;
  });
}

/** Works inward from the patches that are settled. Returns whether a closed shell's sense had to be guessed. */
function faceHiddenPatches(list: Patch[], views: View[], facing: Int32Array): boolean {
  let guessed = false;
  let waiting = list.map((_, i) => i).filter((i) => facing[i] === 0);
  for (let before = Infinity; waiting.length > 0 && waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter((i) => {
      const hits = views[i].hits.filter((hit) => facing[hit.patch] !== 0);
      if (hits.length === 0) return true;
      const byFile = list[i].stated * hits.reduce((sum, hit) => sum + facing[hit.patch] * list[hit.patch].stated, 0);
      // Two sides that see each other are both fronts, across air, or both backs, across the solid.
      const byNesting = hits.reduce((sum, hit) => sum + facing[hit.patch] * (hit.sameSide ? 1 : -1), 0);
      facing[i] = (byFile || byNesting) < 0 ? -1 : 1;
      guessed ||= byFile === 0 && list[i].closed;
      return false;
    });
  }
  for (const i of waiting) facing[i] = list[i].stated || 1;
  return guessed;
}

function lookAround(
  { positions, triangles }: Faces,
  { list, patchOf, signs }: Patches,
  isInner: Uint8Array | undefined,
): View[] {
  const tree = new TriangleTree(positions, triangles);
  const random = seededRandom(1);
  const totalArea = list.reduce((sum, patch) => sum + patch.area, 0);
  const [origin, direction, normal] = [0, 1, 2].map(() => new Float64Array(3));
  const frontOf = (t: number): Float64Array => {
    triangleNormal(tree.coordinates, 3 * t, 3 * t + (signs[t] > 0 ? 1 : 2), 3 * t + (signs[t] > 0 ? 2 : 1), normal);
    normalise(normal);
    return normal;
  };

  function shoot(t: number, side: number, view: View): void {
    const along = Math.sqrt(random());
    const across = random();
    for (let k = 0; k < 3; k++) {
      const [a, b, c] = [0, 3, 6].map((corner) => tree.coordinates[9 * t + corner + k]);
      origin[k] = a + along * (b - a + across * (c - b));
      direction[k] = random() - 0.5;
    }
    normalise(direction);
    frontOf(t);
    for (let k = 0; k < 3; k++) {
      direction[k] = 0.95 * direction[k] + side * normal[k];
      origin[k] += 1e-6 * direction[k]; // clear of faces that coincide with this one
    }
    const hit = tree.cast(origin, direction, Infinity, t);
    if (hit < 0) view[side > 0 ? 'frontEscapes' : 'backEscapes']++;
    else if (patchOf[hit] !== patchOf[t])
      view.hits.push({ patch: patchOf[hit], sameSide: side * dot(frontOf(hit), direction) < 0 });
  }

  function look(patch: Patch, rays: number): View {
    const view: View = { rays, frontEscapes: 0, backEscapes: 0, hits: [] };
    let due = 0.5;
    for (const t of patch.triangles)
      for (due += (rays * triangleArea(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2)) / patch.area; due >= 1; due--) {
        shoot(t, 1, view);
        shoot(t, -1, view);
      }
    return view;
  }

  return list.map((patch) => {
    if (isInner?.[patch.triangles[0]]) return { rays: 1, frontEscapes: 0, backEscapes: 0, hits: [] };
    const view = look(patch, Math.max(LEAST_RAYS, Math.round((RAYS * patch.area) / totalArea)));
    const agrees = patch.stated * (view.frontEscapes - view.backEscapes) > 0;
    const isSpeck = view.frontEscapes + view.backEscapes === 0 && patch.area < totalArea / (10 * RAYS);
    return agrees || isSpeck || view.rays >= 5 * LEAST_RAYS ? view : look(patch, 5 * LEAST_RAYS);
  });
}

/** Each operand is oriented as if it were alone. */
export function orientOperands(faces: Faces, rings: Int32Array, operands?: ArrayLike<number>): Orientation {
  if (!operands) return orientationWeights(faces, rings);
  const all = { weights: new Int32Array(faces.origins.length), guessed: false };
  splitByOperand(faces, (t) => operands[faces.origins[t]]).forEach((operand) => {
    const own = operand.origins;
    const part = { ...operand, net: own.map((t) => faces.net[t]) };
    const { weights, guessed } = orientationWeights(part, edgeRings(part.triangles, part.positions.length / 3));
    own.forEach((t, i) => (all.weights[t] = weights[i]));
    all.guessed ||= guessed;
  });
  return all;
}

/** Turns triangles so that no weight is negative, and those that count for nothing agree. Returns the new rings. */
export function turnToWeights(faces: Faces, rings: Int32Array, weights: Int32Array): Int32Array {
  const { triangles } = faces;
  const signs = weights.includes(0) ? findPatches(faces, rings).signs : weights;
  let turned = false;
  for (let t = 0; t < weights.length; t++) {
    if ((weights[t] || signs[t]) > 0) continue;
    [triangles[3 * t + 1], triangles[3 * t + 2]] = [triangles[3 * t + 2], triangles[3 * t + 1]];
    weights[t] = -weights[t];
    turned = true;
  }
  return turned ? edgeRings(triangles, faces.positions.length / 3) : rings;
}
