// From a soup to the triangles that stand for it: cleaned, facing outward, with large holes patched, and no more than are needed.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { edgeRings, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { enclosedVolume } from '../../measure/shape.js';
import { weld } from '../../mesh/weld.js';
import type { Settings } from '../../options/settings.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import type { Faces } from './clean.js';
import { withEarlyPatches } from './holes/early-patches.js';
import { isTerrain } from './holes/plain-holes.js';
import { type Orientation, orientOperands, turnToWeights } from './orient.js';
import { findPatches } from './patches.js';
import { PROXY_SHARE, findProxy } from './proxy.js';
import type { PointRule } from './region-probe.js';
import { DENSE } from './simplify.js';
import { type CleanOptions, type Soup, clean } from './soup.js';

/** In radians: the least feature angle with which a proxy is used. */
const GENTLEST_FOR_PROXY = 0.25;

export interface SourceOptions extends CleanOptions, Pick<Settings, 'featureAngle' | 'inside' | 'balancesVolume'> {
  rule: PointRule & { /** The operands that bound no solid. */ sheets?: number[] };
}

/** The triangles that later stages take for the input. `Input` says what each array means. */
export interface Sources extends Oriented {
  patchIds: Int32Array;
  unstitched?: TriangleTree;
  isHoneycomb: boolean;
  /** Where they stand for a denser input: how far that may lie from them, and what it encloses. */
  proxy?: { distance: number; volume: number };
}

interface Oriented {
  radii: Float32Array;
  weights: Int32Array;
  guessed: boolean;
  firstPatch: number;
  faces: Faces;
  /** The rings of their sides. */
  oriented: Int32Array;
}

export function* sourcesOf(soup: Soup, options: SourceOptions, pool: WorkerPool): Generator<unknown, Sources> {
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
function orientAndPatch(cleaned: ReturnType<typeof clean>, soup: Soup, options: SourceOptions): Oriented {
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
