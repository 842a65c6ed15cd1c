// A triangle left behind far from a part must not set the part's size, and with it the tolerance.
import {
  boundingBox,
  boxDiagonal,
  dot,
  normalise,
  squaredDistance,
  triangleArea,
  triangleCentre,
  triangleNormal,
  triangleWidth,
} from '../../kernel/vectors.js';
import type { Patch } from '../base/report.js';
import type { Surface } from '../base/types.js';
import { indicesWhere } from '../../kernel/arrays.js';

/** Gaps in the input are looked for with so many bins along each axis, and so many times within what they part. */
const BINS = 32;
const DEEPEST = 6;
/** As a share of its size: a triangle narrower than this has no area, and a cluster thinner than this is flat. */
const FLAT = 1e-7;
/** A stray lies at least this share of the solid's diagonal outside the solid's box. */
const CLEARANCE = 0.2;

export interface Strays {
  /** The box of the rest: the lowest x, y, z and the highest. */
  box: Float64Array;
  triangles: number[];
  /** Those that have area, in clusters, the largest first. */
  lost: Patch[];
}

/** The triangles that lie well outside the solid and enclose nothing. With `keepsSheets`, only those without area. */
export function findStrays({ positions: p, triangles: c }: Surface, keepsSheets: boolean): Strays {
  const count = c.length / 3;
  const boxOf = (cluster: ArrayLike<number>): Float64Array => {
    const corners = new Int32Array(3 * cluster.length);
    for (let i = 0; i < corners.length; i++) corners[i] = c[3 * cluster[Math.floor(i / 3)] + (i % 3)];
    return boundingBox(p, corners);
  };
  const whole = boundingBox(p, c);
  const hasArea = (t: number): boolean => {
    const size = Math.sqrt(squaredDistance(p, c[3 * t], c[3 * t + 1]));
    return triangleWidth(p, c[3 * t], c[3 * t + 1], c[3 * t + 2]) > FLAT * FLAT * size;
  };
  const proper = indicesWhere(count, hasArea);
  const clusters = keepsSheets ? [proper] : clustersOf(p, c, proper, DEEPEST);
  const solids =
    clusters.length === 1 ? clusters : clusters.filter((cluster) => !isFlat(p, c, cluster, boxOf(cluster)));
  if (proper.length === 0 || solids.length === 0 || (clusters.length === 1 && proper.length === count))
    return { box: whole, triangles: [], lost: [] };

  const union = (one: Float64Array, other: Float64Array): Float64Array =>
    one.map((x, k) => (k < 3 ? Math.min : Math.max)(x, other[k]));
  const core = solids.map(boxOf).reduce(union);
  const margin = CLEARANCE * boxDiagonal(core);
  const isFar = (box: Float64Array): boolean =>
    [0, 1, 2].some((k) => box[k] > core[3 + k] + margin || box[3 + k] < core[k] - margin);
  const far = clusters.filter((cluster) => isFar(boxOf(cluster)));
  const box = clusters
    .filter((cluster) => !far.includes(cluster))
    .map(boxOf)
    .reduce(union);
  const reachesOut = (t: number): boolean => boxOf([t]).some((x, k) => (k < 3 ? x < box[k] : x > box[k]));
  const centre = new Float64Array(3);
  const lost = far.map((cluster): Patch => {
    triangleCentre(p, c[3 * cluster[0]], c[3 * cluster[0] + 1], c[3 * cluster[0] + 2], centre);
    const area = Array.from(cluster).reduce((sum, t) => sum + triangleArea(p, c[3 * t], c[3 * t + 1], c[3 * t + 2]), 0);
    return { area, at: [centre[0], centre[1], centre[2]] };
  });
  return {
    box,
    triangles: [...far.flatMap((cluster) => [...cluster]), ...indicesWhere(count, (t) => !hasArea(t) && reachesOut(t))],
    lost: lost.sort((a, b) => b.area - a.area),
  };
}

/** Parts triangles wherever an empty slab square on an axis lies between them. */
function clustersOf(p: Float64Array, c: Uint32Array, members: Int32Array, depth: number): Int32Array[] {
  for (let k = 0; k < 3 && depth > 0 && members.length > 1; k++) {
    const lowOf = (t: number): number =>
      Math.min(p[3 * c[3 * t] + k], p[3 * c[3 * t + 1] + k], p[3 * c[3 * t + 2] + k]);
    const highOf = (t: number): number =>
      Math.max(p[3 * c[3 * t] + k], p[3 * c[3 * t + 1] + k], p[3 * c[3 * t + 2] + k]);
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < members.length; i++) {
      low = Math.min(low, lowOf(members[i]));
      high = Math.max(high, highOf(members[i]));
    }
    const binOf = (x: number): number => Math.min(BINS - 1, Math.floor((BINS * (x - low)) / (high - low)) || 0);
    const opened = new Int32Array(BINS + 1);
    for (let i = 0; i < members.length; i++) {
      opened[binOf(lowOf(members[i]))]++;
      opened[binOf(highOf(members[i])) + 1]--;
    }
    const groups = new Int32Array(BINS);
    let count = 0;
    for (let bin = 0, cover = 0; bin < BINS; bin++) {
      if (cover === 0 && opened[bin] > 0) count++;
      cover += opened[bin];
      groups[bin] = count - 1;
    }
    if (count > 1)
      return Array.from({ length: count }, (_, group) =>
        members.filter((t) => groups[binOf(lowOf(t))] === group),
      ).flatMap((group) => clustersOf(p, c, group, depth - 1));
  }
  return [members];
}

/** Whether triangles are too few to enclose anything, or lie in one plane. */
function isFlat(p: Float64Array, c: Uint32Array, cluster: Int32Array, box: Float64Array): boolean {
  if (cluster.length < 4) return true;
  const [normal, offset] = [new Float64Array(3), new Float64Array(3)];
  const first = 3 * cluster[0];
  triangleNormal(p, c[first], c[first + 1], c[first + 2], normal);
  normalise(normal);
  const tolerance = FLAT * boxDiagonal(box);
  return cluster.every((t) =>
    c.subarray(3 * t, 3 * t + 3).every((vertex) => {
      for (let k = 0; k < 3; k++) offset[k] = p[3 * vertex + k] - p[3 * c[first] + k];
      return Math.abs(dot(offset, normal)) <= tolerance;
    }),
  );
}
