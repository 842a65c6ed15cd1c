// A surface with a few simple rims needs no guess from the winding number: the rims are closed, or bound a sheet.
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { boundingBox, boxDiagonal, dot, normalise, triangleArea, triangleCentre } from '../../../../kernel/vectors.js';
import { type HoleOptions, type PatchedHoles, patchHoles } from './patch-holes.js';
import { type Rim, areaVector, findFreeRims, findRims } from './rims.js';
import { areaOf, spanProjected } from './span.js';

const MOST_RIMS = 32;
/** A rim lies in a plane if it keeps within this share of its size. */
const PLANAR = 0.02;
/** A surface is open country, and no vessel, if its outline seen from one side is this share of its area. */
const OUTLINE_SHARE = 0.6;
/** It is a sheet if this share of it lies on the wrong side of a patch across its rim, or within epsilon of that. */
const CROSSING_SHARE = 0.1;
const SAMPLES = 200;

interface Surface {
  positions: Float64Array;
  triangles: Int32Array;
}

/** Patches that close a surface, if all its holes are plain: few, free and flat. Ducts are capped, however short they are. */
export function patchPlainHoles(surface: Surface, weights: Int32Array, options: HoleOptions): PatchedHoles | undefined {
  const { positions, triangles } = surface;
  const all = findRims(triangles, weights, positions.length / 3);
  if (all.length > MOST_RIMS || weights.some((weight) => weight !== 1)) return undefined;
  const rims = findFreeRims(triangles, positions.length / 3);
  if (rims.length < all.length || !rims.every((rim) => isPlanar(positions, rim))) return undefined;
  const patched = patchHoles(surface, weights, rims, options);
  if (patched.open.length === 0) return patched;
  // Between the two ends of a short duct the winding number never reaches one half.
  const isDuct = patched.open.length > 1 && !isOutspread(surface, patched.open);
  return isDuct ? patchHoles(surface, weights, rims, options, true) : undefined;
}

/**
 * Whether a surface is a sheet, as a terrain is: it is spread out, and a patch across its rim would cross it or all but
 * lie on it. Its hollows would otherwise be taken for specks of solid.
 */
export function isTerrain(surface: Surface, epsilon: number): boolean {
  const { positions: p, triangles: c } = surface;
  const rims = findFreeRims(c, p.length / 3);
  if (rims.length === 0 || !isOutspread(surface, rims)) return false;
  const sizeOf = (rim: Rim): number => boxDiagonal(boundingBox(p, rim));
  const outer = rims.reduce((largest, rim) => (sizeOf(rim) > sizeOf(largest) ? rim : largest));
  const patch = new TriangleTree(p, spanProjected(p, outer));
  const up = areaVector(p, outer);
  normalise(up);
  const down = up.map((x) => -x);
  const [area, centre] = [areaOf(p, c), new Float64Array(3)];
  let [below, above, due] = [0, 0, 0.5];
  for (let at = 0; at < c.length; at += 3) {
    due += (SAMPLES * triangleArea(p, c[at], c[at + 1], c[at + 2])) / area;
    const samples = Math.floor(due);
    if (samples === 0) continue;
    due -= samples;
    triangleCentre(p, c[at], c[at + 1], c[at + 2], centre);
    if (patch.cast(centre, up) >= 0 && patch.distance > epsilon) below += samples;
    else if (patch.cast(centre, down) >= 0 && patch.distance > epsilon) above += samples;
  }
  return Math.max(below, above) < (1 - CROSSING_SHARE) * SAMPLES;
}

function isOutspread({ positions, triangles }: Surface, rims: Rim[]): boolean {
  const outline = new Float64Array(3);
  for (const rim of rims) areaVector(positions, rim).forEach((x, k) => (outline[k] += x));
  return normalise(outline) > OUTLINE_SHARE * areaOf(positions, triangles);
}

function isPlanar(positions: Float64Array, rim: Rim): boolean {
  const normal = areaVector(positions, rim);
  normalise(normal);
  const heights = rim.map((vertex) => dot(normal, positions.subarray(3 * vertex)));
  const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b)));
  return high - low < PLANAR * boxDiagonal(boundingBox(positions, rim));
}
