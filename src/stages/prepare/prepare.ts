import type { Creases } from '../../../envelope/creases.js';
import { Reference } from '../../../envelope/reference.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { Witnesses } from '../../../envelope/witnesses.js';
import { edgeRings } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import type { Sizes } from '../../mesh/size-field.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { type Faces, mergeRepeats } from './clean.js';
import { Crowding } from './crowding.js';
import { findFeatures } from './features.js';
import { orientationWeights } from './orient.js';
import { findPatches } from './patches.js';
import { DENSE, simplify } from './simplify.js';
import { stitch } from './stitch.js';
import type { Simplified } from './triangle-mesh.js';
import { weld } from '../../mesh/weld.js';

/** The share of epsilon by which a vertex may move to close a crack. */
const STITCH_SHARE = 0.25;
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

export interface PrepareOptions {
  /** The largest epsilon. */
  epsilon: number;
  sizes: Sizes;
  /** In radians. */
  featureAngle: number;
  /** Whether to count triangles as the file orients them, or to work out the orientation that was meant. */
  trustNormals: boolean;
  /** Whether to stop once the surface is thinned out. */
  isRough?: boolean;
}

/** The input, cleaned and oriented, as later stages measure against it. Its triangles are the "sources". */
export interface Input {
  reference: Reference;
  /** For each source: how far a face may lie from it, its index in the soup, and how often it counts in the winding number. */
  radii: Float32Array;
  origins: Int32Array;
  weights: Int32Array;
  /** Sources of one kind have the same weight, tag and operand. */
  kinds: Int32Array;
  creases: Creases;
  witnesses: Witnesses;
  /** The input as it was before cracks were closed. */
  unstitched: TriangleTree;
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
}

/** Welds, cleans, orients and simplifies a soup. Yields now and then. */
export function* prepare(
  soup: Soup,
  options: PrepareOptions,
  pool: WorkerPool,
): Generator<unknown, { input: Input; surface: Simplified }> {
  pool.start((2 * soup.triangles.length) / 3 / DENSE);
  const { faces, rings, radii, unstitched } = clean(soup, options);
  yield;
  const { positions, triangles, origins } = faces;
  const { weights, guessed } = options.trustNormals
    ? { weights: faces.net, guessed: false }
    : orientOperands(faces, rings, soup.operands);
  const oriented = turnToWeights(faces, rings, weights);
  const table = new IndexTable();
  const kinds = origins.map((origin, t) =>
    table.claim(weights[t], soup.tags?.[origin] ?? 0, soup.operands?.[origin] ?? 0, t),
  );
  const reference = new Reference(positions, triangles, 2 * options.epsilon, oriented, pool.size > 1);
  const { creases, ranks, witnesses } = findFeatures(
    { positions, triangles, rings: oriented, kinds, radii },
    options.featureAngle,
    options.epsilon,
  );
  yield;
  const crowding = new Crowding(reference, radii, weights, oriented);
  const narrowed = yield* crowding.narrowRadii(origins.length >= DENSE ? pool : new WorkerPool(1));
  const bounds = { reference, radii, narrowed, crowding, witnesses, creases, kinds };
  const surface = yield* simplify({ positions, triangles, ranks }, bounds, options.sizes, !!options.isRough, pool);
  const input = {
    reference,
    radii,
    origins,
    weights,
    kinds,
    creases,
    witnesses,
    guessed,
    unstitched: unstitched ?? reference.tree,
  };
  return { input, surface };
}

/** Distinct faces with their cracks closed. What a vertex moved for that comes off its triangles' radii. */
export function clean(
  soup: Soup,
  options: PrepareOptions,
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
export function orientOperands(
  faces: Faces,
  rings: Int32Array,
  operands?: ArrayLike<number>,
): ReturnType<typeof orientationWeights> {
  if (!operands) return orientationWeights(faces, rings);
  const members: number[][] = [];
  faces.origins.forEach((origin, t) => (members[operands[origin]] ??= []).push(t));
  const all = { weights: new Int32Array(faces.origins.length), guessed: false };
  members.forEach((own) => {
    const corners = own.flatMap((t) => [...faces.triangles.subarray(3 * t, 3 * t + 3)]);
    const part = {
      ...weld(faces.positions, corners),
      origins: Int32Array.from(own),
      net: Int32Array.from(own, (t) => faces.net[t]),
    };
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
