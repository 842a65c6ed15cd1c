import type { Creases } from '../../../envelope/creases.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { imbalance, triangleOf } from '../../../kernel/edge-rings.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { Clearance } from './clearance.js';
import { findFeatures } from './features.js';
import { DENSE, reshape, simplify } from './simplify.js';
import type { Simplified } from './triangle-mesh.js';
import { Walls } from '../../mesh/walls.js';
import type { Settings } from '../../options/settings.js';
import { RegionProbe } from './region-probe.js';
import { type SoundShape, findShells, isProperlyNested, keepApart, shapeOf, crossingTriangles } from './soundness.js';
import { type Surveyed, type ThinFeatures, WIDEST, findThinFeatures } from './thin-features.js';
import type { Soup } from './soup.js';
import { type SourceOptions, sourcesOf } from './sources.js';
import { withoutBuried } from './buried.js';
import type { Winding } from '../../../envelope/winding.js';

/** Surface with solid this share of its epsilon before and behind it is buried. Any gap that narrow would be closed. */
const BURIAL_DEPTH = 0.5;

export interface PrepareOptions extends SourceOptions, Pick<Settings, 'defeature' | 'maxStretch'> {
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
