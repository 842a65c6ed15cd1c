// Whether a surface is beyond doubt the boundary of a solid, and whether simplifying has left it so.
import type { InputSurface } from '../../../envelope/input-surface.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { DisjointSets, IntList } from '../../../kernel/arrays.js';
import { triangleArea, triangleCentre } from '../../../kernel/vectors.js';
import type { ShapeTopology } from '../../base/report.js';
import { findIntersections } from '../../measure/intersections.js';
import { enclosedVolume, topologyOf } from '../../measure/shape.js';
import { boxAround, itemsNearBox } from '../../../envelope/box-query.js';
import { withArea } from '../insert/arrangement/pieces.js';
import type { Bounds } from './simplify.js';
import type { Simplified } from './triangle-mesh.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import { select } from '../../../kernel/select.js';

/** At the working scale. It is far less than the thinnest wall, and far more than rounding. */
const STANDOFF = 1e-9;
/** Where simplified sheets cross, the envelope narrows by this factor, so many times over. */
const NARROWING = 5;
const MOST_ATTEMPTS = 6;

/** What a sound surface encloses. */
export interface SoundShape {
  volume: number;
  topology: ShapeTopology;
}

interface Triangles {
  positions: Float64Array;
  triangles: Int32Array;
}

/** The pieces of a surface that can be walked across. */
export interface Shells {
  count: number;
  /** By triangle: the first of its shell. */
  shellOf: Int32Array;
}

export function findShells({ across }: InputSurface): Shells {
  const sets = new DisjointSets(across.length / 3);
  for (let side = 0; side < across.length; side++) if (across[side] >= 0) sets.join(triangleOf(side), across[side]);
  const shellOf = new Int32Array(across.length / 3).map((_, t) => sets.find(t));
  return { shellOf, count: shellOf.reduce((count, first, t) => count + +(first === t), 0) };
}

/** Whether every shell is a closed manifold with solid behind it and none before it. They may still cross. */
export function isProperlyNested(inputSurface: InputSurface, weights: Int32Array, { count, shellOf }: Shells): boolean {
  if (weights.includes(0) || inputSurface.across.includes(-1)) return false;
  if (count === 1) return true;
  const { tree, normals } = inputSurface;
  const winding = new WindingNumber(tree, weights);
  const areaOf = (t: number): number => triangleArea(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2);
  const point = new Float64Array(3);
  const largest = shellOf.slice();
  shellOf.forEach((shell, t) => areaOf(t) > areaOf(largest[shell]) && (largest[shell] = t));
  return largest.every((t, shell) => {
    if (shellOf[shell] !== shell) return true;
    triangleCentre(tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, point);
    for (let k = 0; k < 3; k++) point[k] += STANDOFF * normals[3 * t + k];
    return Math.abs(winding.at(point)) < 0.5;
  });
}

/**
 * Simplifies closed shells, and says whether they are sound. Rays do not find every place where two sheets come close; so
 * if simplifying made them cross and they `mustNotCross`, it is done again with a narrower envelope there.
 */
export function* keepApart(
  isSound: () => boolean,
  { inputSurface, narrowed }: Bounds,
  simplified: () => Generator<unknown, Simplified>,
  mustNotCross: boolean,
): Generator<unknown, { surface: Simplified; isSound: boolean }> {
  const [box, near] = [new Float64Array(6), new IntList()];
  for (let attempt = 1; ; attempt++) {
    const surface = yield* simplified();
    const crossing = crossingTriangles(surface);
    if (crossing.size > 0 && !isSound()) return { surface, isSound: false };
    if (crossing.size === 0 || !mustNotCross || attempt === MOST_ATTEMPTS) return { surface, isSound: true };
    const narrower = narrowed.slice();
    for (const t of crossing) {
      const margin = narrowed[surface.sources[t]];
      boxAround(select(surface.positions, 3, surface.triangles.subarray(3 * t, 3 * t + 3)), 0, 3, box);
      for (let k = 0; k < 6; k++) box[k] += k < 3 ? -margin : margin;
      itemsNearBox(inputSurface.tree.nodes, box, near);
      for (const source of near.view()) narrower[source] = narrowed[source] / NARROWING;
    }
    narrowed.set(narrower);
  }
}

/** The triangles that cross or touch another. Those without area are passed over. */
export function crossingTriangles({ positions, triangles }: Triangles): Set<number> {
  const { triangles: corners, originals } = withArea(positions, triangles);
  const crossing = new Set<number>();
  findIntersections(positions, corners, (s, t) => crossing.add(originals[s]).add(originals[t]));
  return crossing;
}

export function shapeOf({ positions, triangles }: Triangles): SoundShape {
  return { volume: enclosedVolume(positions, triangles), topology: topologyOf(positions, triangles) };
}
