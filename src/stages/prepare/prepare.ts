import type { Creases } from '../../../envelope/creases.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { edgeRings, imbalance, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import type { Sizes } from '../../mesh/size-field.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { type Faces, mergeRepeats } from './clean.js';
import { Clearance } from './clearance.js';
import { findFeatures } from './features.js';
import { withEarlyPatches } from './holes/early-patches.js';
import { isTerrain } from './holes/plain-holes.js';
import { type Orientation, orientationWeights } from './orient.js';
import { findPatches } from './patches.js';
import { DENSE, reshape, simplify } from './simplify.js';
import { stitch } from './stitch.js';
import type { Simplified } from './triangle-mesh.js';
import { splitByOperand } from '../../mesh/operands.js';
import { weld } from '../../mesh/weld.js';
import { Walls } from '../../mesh/walls.js';
import type { Settings } from '../../options/settings.js';
import { type PointRule, RegionProbe } from './region-probe.js';
import { type SoundShape, findShells, isProperlyNested, keepApart, shapeOf, crossingTriangles } from './soundness.js';
import { type Surveyed, type ThinFeatures, WIDEST, findThinFeatures } from './thin-features.js';
import { withoutBuried } from './buried.js';
import type { Winding } from '../../../envelope/winding.js';
import { PROXY_SHARE, findProxy } from './proxy.js';
import { enclosedVolume } from '../../measure/shape.js';

/** The share of epsilon by which a vertex may move to close a crack. */
const STITCH_SHARE = 0.25;
/** Surface with solid this share of its epsilon before and behind it is buried. Any gap that narrow would be closed. */
const BURIAL_DEPTH = 0.5;
/** In radians. */
const GENTLEST_FOR_PROXY = 0.25;
/** The rest of epsilon is the margin for rounding. */
const SAFE_SHARE = 0.998;

/** A triangle soup at a scale near one. */
export interface Soup {
  positions: Float64Array;
  triangles: ArrayLike<number>;
  /** A number for each triangle; borders between different numbers are kept. */
  tags?: ArrayLike<number>;
  /** The solid that each triangle bounds, where there are several to tell apart. */
  operands?: ArrayLike<number>;
  /** How far each triangle has been moved from where it was given, which takes a like share off its epsilon. */
  moves?: ArrayLike<number>;
}

export interface CleanOptions {
  /** The largest epsilon. */
  epsilon: number;
  sizes: Sizes;
}

export interface PrepareOptions
  extends CleanOptions, Pick<Settings, 'featureAngle' | 'inside' | 'defeature' | 'maxStretch' | 'balancesVolume'> {
  rule: PointRule & { /** The operands that bound no solid. */ sheets?: number[] };
  /** Throws if thin walls that take so many elements are too many. */
  checkCount(elements: number): void;
}

/** The input, cleaned and oriented, as later stages measure against it. Its triangles are the "sources". */
export interface Input {
  inputSurface: InputSurface;
  /** For each source: how far a face may lie from it, its index in the soup, and how often it counts in the winding number. */
  radii: Float32Array;
  origins: Int32Array;
  weights: Int32Array;
  /** The sources from this one on are the patches of holes. Their origins are triangles at their rims. */
  firstPatch: number;
  /** The sources of one patch have the same weight, tag and operand. */
  patchIds: Int32Array;
  creases: Creases;
  coverage: CoverageSamples;
  /** The input as it was before cracks were closed. */
  unstitched: TriangleTree;
  /** How far that may lie from the input, where it is a proxy for a denser one. */
  uncertainty?: number;
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
  /** Whether there is no hole to close. */
  isClosed: boolean;
  /** Unless the user let go of them. */
  thin?: ThinFeatures & { /** What `radii` would be without them. */ usualRadii: Float32Array };
  walls?: Walls;
  /** What the input encloses, if it is one closed surface that nowhere touches itself. */
  sound?: SoundShape;
}

export interface Prepared {
  input: Input;
  surface: Simplified;
  /** Where buried triangles were left out of the surface: the winding number with them. */
  winding?: Winding;
  /**
   * Where much of the surface lies on other surface, refining it would multiply the cuts between the two. It is then left
   * rough, and this remeshes the boundary that comes of classifying it.
   */
  reshape?: (boundary: Simplified, creases: Creases, patchIds: Int32Array) => Generator<unknown, Simplified>;
}

/** Welds, cleans, orients and simplifies a soup. Yields now and then. */
export function* prepare(soup: Soup, options: PrepareOptions, pool: WorkerPool): Generator<unknown, Prepared> {
  const { epsilon, sizes } = options;
  pool.start((2 * soup.triangles.length) / 3 / DENSE);
  const { faces, oriented, radii, weights, patchIds, guessed, firstPatch, unstitched, isHoneycomb, proxy } =
    yield* sourcesOf(soup, options, pool);
  const { positions, triangles, origins } = faces;
  const operands = soup.operands && origins.map((origin) => soup.operands![origin]);
  const sheets = operands ? withTwinsApart(triangles, oriented, operands) : oriented;
  const inputSurface = new InputSurface(positions, triangles, 2 * epsilon, sheets, pool.size > 1);
  const shells = findShells(inputSurface);
  const isNested = !operands && options.inside !== 'flood' && isProperlyNested(inputSurface, weights, shells);
  const isLonePart = options.rule.surround !== undefined && options.rule.count === 2;
  const passPool = origins.length >= DENSE ? pool : new WorkerPool(1);

  const crossing = once(() => crossingTriangles(faces));
  const surveyed: Surveyed = {
    inputSurface,
    weights,
    shellOf: shells.shellOf,
    probe: once(() =>
      isNested && (shells.count === 1 || surveyed.isSound())
        ? undefined
        : new RegionProbe(inputSurface.tree, weights, operands, options.rule, options.inside),
    ),
    isSound: () => (isNested || isLonePart) && crossing().size === 0,
    isFaulty: (t) => crossing().has(t) || inputSurface.across.subarray(3 * t, 3 * t + 3).includes(-1),
    isSliverCell: (one, other) =>
      isHoneycomb &&
      triangles
        .subarray(3 * one, 3 * one + 3)
        .some((vertex) => triangles.subarray(3 * other, 3 * other + 3).includes(vertex)),
    isComposite: operands !== undefined,
    hasSeveralParts: operands !== undefined && !isLonePart,
    weldWidth: (options.rule.weldWidth ?? 0) * epsilon,
  };
  const thin =
    options.defeature < Infinity ? yield* findThinFeatures(surveyed, epsilon, options.defeature, passPool) : undefined;
  const usualRadii = thin && radii.slice();
  thin?.tolerances.forEach((tolerance, t) => (radii[t] = Math.min(radii[t], tolerance)));
  const thicker = sizes.layers?.plates.filter(({ thickness }) => !thin || thickness >= WIDEST * epsilon);
  const pieces = [...(thin?.pieces ?? []), ...(thicker ?? [])];
  const targets = { edgeLength: sizes.largestSize, maxStretch: options.maxStretch, layers: sizes.layers?.count ?? 1 };
  const walls = pieces.length > 0 ? new Walls(pieces, targets) : undefined;
  if (walls) options.checkCount(walls.elements);

  const outline = { positions, triangles, rings: sheets, patchIds, radii };
  const { creases, featureTypes, coverage } = findFeatures(outline, options.featureAngle, epsilon);
  yield;
  const mayTouch = !(thin?.hasNarrowGap && options.defeature === 0 && surveyed.isSound());
  const clearance = new Clearance(inputSurface, radii, weights, oriented, thin?.isNear, mayTouch);
  const narrowed = yield* clearance.narrowRadii(passPool);
  const bounds = { inputSurface, radii, narrowed, clearance, coverage, creases, patchIds };
  const isClosed = oriented.every((_, side) => imbalance(triangles, oriented, weights, side) === 0);
  const isResolvedFirst =
    sizes.coarsestShaped !== 0 && isClosed && (sizes.cutsFirst || clearance.isMuchHidden(sizes.sizeAt, walls));
  const simplified = (): Generator<unknown, Simplified> =>
    simplify(
      { positions, triangles, featureTypes },
      bounds,
      isResolvedFirst ? { ...sizes, coarsestShaped: 0 } : sizes,
      walls,
      pool,
    );
  const { surface, isSound } = isNested
    ? yield* keepApart(surveyed.isSound, bounds, simplified, options.defeature === 0)
    : { surface: yield* simplified(), isSound: false };
  // In a sound input, what faces have come to enclose by simplifying is still a gap, unless they touched before.
  for (let t = 0; isSound && options.defeature === 0 && t < weights.length; t++)
    if (!clearance.liesOnAnother(t)) thin!.gapWidths[t] = 0;
  const mayBury = !isSound && !operands && (options.inside === 'auto' || options.inside === 'winding');
  const exposed =
    mayBury && (clearance.hasBuried || weights.includes(0))
      ? withoutBuried(
          surface,
          surface.sources.map((source) => weights[source]),
          Float32Array.from(surface.sources, (source) => BURIAL_DEPTH * radii[source]),
        )
      : undefined;
  const input = {
    inputSurface,
    radii,
    origins,
    firstPatch,
    weights,
    patchIds,
    creases,
    coverage,
    guessed,
    unstitched: unstitched ?? inputSurface.tree,
    thin: thin && { ...thin, usualRadii: usualRadii! },
    walls,
    isClosed,
    sound: isSound ? { ...shapeOf(faces), ...(proxy && { volume: proxy.volume }) } : undefined,
    uncertainty: unstitched ? undefined : proxy?.distance,
  };
  return {
    input,
    surface,
    ...exposed,
    reshape: isResolvedFirst
      ? (boundary, creases, patchIds) => reshape(boundary, { ...bounds, creases, patchIds }, sizes, walls)
      : undefined,
  };
}

/** The triangles that later stages take for the input. */
interface Sources extends Oriented, Pick<Input, 'patchIds'> {
  unstitched?: TriangleTree;
  isHoneycomb: boolean;
  /** Where they stand for a denser input: how far that may lie from them, and what it encloses. */
  proxy?: { distance: number; volume: number };
}

interface Oriented extends Pick<Input, 'radii' | 'weights' | 'guessed' | 'firstPatch'> {
  faces: Faces;
  /** The rings of their sides. */
  oriented: Int32Array;
}

function* sourcesOf(soup: Soup, options: PrepareOptions, pool: WorkerPool): Generator<unknown, Sources> {
  const cleaned = clean(soup, options);
  yield;
  const all = orientAndPatch(cleaned, soup, options);
  const { faces, radii, weights, firstPatch } = all;
  const table = new IndexTable();
  const patchIds = faces.origins.map((origin, t) =>
    table.claim(weights[t], t < firstPatch ? 1 + (soup.tags?.[origin] ?? 0) : 0, soup.operands?.[origin] ?? 0, t),
  );
  const { unstitched } = cleaned;
  const sources = { ...all, patchIds, unstitched, isHoneycomb: firstPatch < cleaned.faces.origins.length };
  // Where volumes are not balanced, vertices stay on the input itself. And a proxy would round off very gentle creases.
  if (weights.length < DENSE || !options.balancesVolume || options.featureAngle < GENTLEST_FOR_PROXY) return sources;
  const proxy = yield* findProxy({ positions: faces.positions, triangles: faces.triangles, patchIds, radii }, pool);
  if (!proxy) return sources;
  const { parents } = proxy;
  const inherited = (values: Int32Array): Int32Array => parents.map((t) => values[t]);
  const { positions, triangles } = weld(faces.positions, proxy.triangles);
  const firstOfPatch = new IndexTable();
  return {
    ...sources,
    faces: { positions, triangles, origins: inherited(faces.origins), net: inherited(faces.net) },
    oriented: edgeRings(triangles, positions.length / 3),
    radii: Float32Array.from(parents, (t) => (1 - PROXY_SHARE) * radii[t]),
    weights: inherited(weights),
    patchIds: parents.map((parent, t) => firstOfPatch.claim(patchIds[parent], 0, 0, t)),
    firstPatch: parents.reduce((count, t) => count + +(t < firstPatch), 0),
    proxy: { distance: PROXY_SHARE * options.epsilon, volume: enclosedVolume(faces.positions, faces.triangles) },
  };
}

/** Turns the faces outward, and patches the holes that the classifier would close less well. */
function orientAndPatch(cleaned: ReturnType<typeof clean>, soup: Soup, options: PrepareOptions): Oriented {
  const orientation =
    options.inside === 'winding'
      ? { weights: cleaned.faces.net, guessed: false }
      : orientOperands(cleaned.faces, cleaned.rings, soup.operands);
  const { guessed } = orientation;
  const { faces, rings, radii, weights } = withoutInner(cleaned, orientation);
  const firstPatch = weights.length;
  const oriented = turnToWeights(faces, rings, weights);
  const operandOf = (t: number): number => {
    const operand = soup.operands?.[faces.origins[t]] ?? 0;
    return options.rule.sheets?.includes(operand) ? -1 : operand;
  };
  const mayPatch = options.inside === 'auto' && oriented.some((mate, side) => mate === side);
  if (mayPatch && !soup.operands && isTerrain(faces, options.epsilon) && findPatches(faces, oriented).list.length === 1)
    return { faces, oriented, radii, weights: weights.fill(0), guessed, firstPatch };
  const patched = mayPatch ? withEarlyPatches(faces, weights, operandOf, options) : undefined;
  if (!patched) return { faces, oriented, radii, weights, guessed, firstPatch };
  return {
    faces: patched.faces,
    oriented: edgeRings(patched.faces.triangles, patched.faces.positions.length / 3),
    radii: Float32Array.from(patched.parents, (t) => radii[t]),
    weights: patched.parents.map((t) => weights[t]),
    guessed,
    firstPatch,
  };
}

/** The walls between the cells of a honeycomb bound nothing, and no later stage needs them. */
function withoutInner(
  { faces, rings, radii }: ReturnType<typeof clean>,
  { weights, isInner }: Orientation,
): { faces: Faces; rings: Int32Array; radii: Float32Array; weights: Int32Array } {
  if (!isInner) return { faces, rings, radii, weights };
  const stays = (_: number, t: number): boolean => !isInner[t];
  const triangles = faces.triangles.filter((_, corner) => !isInner[triangleOf(corner)]);
  return {
    faces: { ...faces, triangles, origins: faces.origins.filter(stays), net: faces.net.filter(stays) },
    rings: edgeRings(triangles, faces.positions.length / 3),
    radii: radii.filter(stays),
    weights: weights.filter(stays),
  };
}

/** The triangle of the soup that a face with this source stands for, or -1 if it closes a hole. */
export function originOf({ origins, firstPatch }: Input, source: number): number {
  return source < 0 || source >= firstPatch ? -1 : origins[source];
}

function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/**
 * Where two operands have the same triangles, each edge has four. This pairs them up by operand, so that such an edge is
 * no crease and each operand's surface can be walked across.
 */
function withTwinsApart(triangles: Int32Array, rings: Int32Array, operands: Int32Array): Int32Array {
  return rings.map((next, side) => {
    let [mate, mates] = [side, 0];
    for (let other = next; other !== side; other = rings[other])
      if (operands[triangleOf(other)] === operands[triangleOf(side)]) [mate, mates] = [other, mates + 1];
    return mates === 1 && rings[next] !== side && isPairedUp(triangles, rings, operands, side) ? mate : next;
  });
}

/** Whether every operand on an edge has just two triangles there, which run along it in opposite ways. */
function isPairedUp(triangles: Int32Array, rings: Int32Array, operands: Int32Array, side: number): boolean {
  const sides = [side];
  while (rings[sides.at(-1)!] !== side) sides.push(rings[sides.at(-1)!]);
  return sides.every((one) => {
    const own = sides.filter((other) => operands[triangleOf(other)] === operands[triangleOf(one)]);
    return own.length === 2 && triangles[own[0]] !== triangles[own[1]];
  });
}

/** Distinct faces with their cracks closed. What a vertex moved for that comes off its triangles' radii. */
export function clean(
  soup: Soup,
  options: CleanOptions,
): { faces: Faces; rings: Int32Array; radii: Float32Array; unstitched?: TriangleTree } {
  const origins = new Int32Array(soup.triangles.length / 3).map((_, t) => t);
  const welded = mergeRepeats(
    { ...weld(soup.positions, soup.triangles), origins, net: new Int32Array(origins.length).fill(1) },
    soup.operands,
  );
  if (welded.origins.length === 0)
    throw new TetsmithError('no-solid', 'the input encloses nothing: no triangle has three distinct corners');
  const { positions } = welded;
  const rings = edgeRings(welded.triangles, positions.length / 3);
  const radii = new Float32Array(origins.length);
  const radiusOf = (origin: number): number =>
    SAFE_SHARE * options.sizes.epsilonOf(origin) * (1 - (soup.moves?.[origin] ?? 0) / options.epsilon);
  let smallest = Infinity;
  for (const origin of welded.origins) smallest = Math.min(smallest, (radii[origin] = radiusOf(origin)));
  const radiiOf = (faces: Faces): Float32Array =>
    new Float32Array(faces.origins.length).map((_, t) => radii[faces.origins[t]]);
  const replacement = stitch(welded, rings, STITCH_SHARE * smallest);
  if (!replacement) return { faces: welded, rings, radii: radiiOf(welded) };

  welded.origins.forEach((origin, t) => {
    const moves = welded.triangles.subarray(3 * t, 3 * t + 3);
    radii[origin] -= Math.sqrt(
      moves.reduce((most, v) => Math.max(most, squaredDistance(positions, v, replacement[v])), 0),
    );
  });
  const faces = mergeRepeats({ ...welded, triangles: welded.triangles.map((v) => replacement[v]) }, soup.operands);
  const unstitched = new TriangleTree(positions, welded.triangles);
  return { faces, rings: edgeRings(faces.triangles, positions.length / 3), radii: radiiOf(faces), unstitched };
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
