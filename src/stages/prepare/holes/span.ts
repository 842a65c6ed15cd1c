// Taut patches: triangles across rims, with no vertices of their own.
import earcut from 'earcut';
import { squaredDistance, triangleArea } from '../../../../kernel/vectors.js';
import { type Rim, areaVector, loopsOf } from './rims.js';

/** The search for the least area takes the cube of this many steps, so a longer rim is divided first. */
const LONGEST_SEARCH = 100;

export type EdgeTest = (a: number, b: number) => boolean;

export function areaOf(p: Float64Array, corners: ArrayLike<number>): number {
  let area = 0;
  for (let at = 0; at < corners.length; at += 3) area += triangleArea(p, corners[at], corners[at + 1], corners[at + 2]);
  return area;
}

/** Triangulates a rim, with others inside it as islands, as seen along the axis nearest its normal. */
export function spanProjected(p: Float64Array, rim: Rim, islands: Rim[] = []): number[] {
  const normal = areaVector(p, rim);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const rims = [rim, ...islands];
  const vertices = rims.flat();
  const flat = vertices.flatMap((v) => [p[3 * v + ((axis + 1) % 3)], p[3 * v + ((axis + 2) % 3)]]);
  let start = 0;
  const starts = islands.map((_, i) => (start += rims[i].length));
  const corners = earcut(flat, starts).map((place) => vertices[place]);
  let turn = 0;
  for (let at = 0; at < corners.length; at += 3) turn += areaVector(p, corners.slice(at, at + 3))[axis];
  if (turn * normal[axis] < 0) corners.reverse();

  // earcut leaves gaps at corners that are in line, and where the outline crosses itself. Fans fill them.
  const edges = rims.flatMap((loop) => loop.map((v, i): [number, number] => [v, loop[(i + 1) % loop.length]]));
  corners.forEach((v, i) => edges.push([corners[i % 3 === 2 ? i - 2 : i + 1], v]));
  for (const gap of loopsOf(edges)) for (let i = 2; i < gap.length; i++) corners.push(gap[0], gap[i - 1], gap[i]);
  return corners;
}

/** Triangles across a rim with about the least area, and where that can be, with no diagonal that `isEdge` already. */
export function spanTaut(p: Float64Array, rim: Rim, isEdge: EdgeTest): number[] {
  if (rim.length <= LONGEST_SEARCH) return spanLeastArea(p, rim, isEdge) ?? spanProjected(p, rim);
  const [projected, divided] = [spanProjected(p, rim), spanDivided(p, rim, isEdge)];
  return areaOf(p, projected) <= areaOf(p, divided) ? projected : divided;
}

/** Cuts a long rim along the chord that is shortest for the number of vertices that it cuts off. */
function spanDivided(p: Float64Array, rim: Rim, isEdge: EdgeTest): number[] {
  const n = rim.length;
  if (n <= LONGEST_SEARCH / 2) return spanTaut(p, rim, isEdge);
  const stride = Math.ceil(n / 500);
  let [best, from, to] = [Infinity, 0, n >> 1];
  for (let i = 0; i < n; i += stride)
    for (let j = i + (n >> 3); j < n && j - i <= n - (n >> 3); j += stride) {
      const cost = squaredDistance(p, rim[i], rim[j]) / Math.min(j - i, n - j + i) ** 2;
      if (cost < best && !isEdge(rim[i], rim[j])) [best, from, to] = [cost, i, j];
    }
  const halves = [rim.slice(from, to + 1), [...rim.slice(to), ...rim.slice(0, from + 1)]];
  return halves.flatMap((half) => spanDivided(p, half, isEdge));
}

function spanLeastArea(p: Float64Array, rim: Rim, isEdge: EdgeTest): number[] | undefined {
  const n = rim.length;
  // For each chord from i to j: the least area over the part of the rim that it cuts off, and its triangle's apex.
  const areas = new Float64Array(n * n);
  const apexes = new Uint8Array(n * n);
  for (let i = n - 3; i >= 0; i--)
    for (let j = i + 2; j < n; j++) {
      areas[n * i + j] = Infinity;
      if (j - i < n - 1 && isEdge(rim[i], rim[j])) continue;
      for (let k = i + 1; k < j; k++) {
        const beside = areas[n * i + k] + areas[n * k + j];
        if (beside >= areas[n * i + j]) continue;
        const area = beside + triangleArea(p, rim[i], rim[k], rim[j]);
        if (area >= areas[n * i + j]) continue;
        areas[n * i + j] = area;
        apexes[n * i + j] = k;
      }
    }
  const over = (i: number, j: number): number[] => {
    const k = apexes[n * i + j];
    return j - i < 2 ? [] : [rim[i], rim[k], rim[j], ...over(i, k), ...over(k, j)];
  };
  return areas[n - 1] < Infinity ? over(0, n - 1) : undefined;
}

/** A band between two rims that run opposite ways. From their nearest vertices on, it takes the shorter diagonal. */
export function spanBand(p: Float64Array, one: Rim, other: Rim): number[] {
  let [i, j] = [0, 0];
  for (let a = 0; a < one.length; a += Math.ceil(one.length / 64))
    for (let b = 0; b < other.length; b++)
      if (squaredDistance(p, one[a], other[b]) < squaredDistance(p, one[i], other[j])) [i, j] = [a, b];
  const corners: number[] = [];
  for (let [ahead, back] = [0, 0]; ahead < one.length || back < other.length;) {
    const [a, nextA] = [0, 1].map((step) => one[(i + ahead + step) % one.length]);
    const [b, nextB] = [0, 1].map((step) => other[(j + 2 * other.length - back - step) % other.length]);
    const isShorter = squaredDistance(p, nextA, b) <= squaredDistance(p, a, nextB);
    if (back === other.length || (ahead < one.length && isShorter)) {
      corners.push(a, nextA, b);
      ahead++;
    } else {
      corners.push(a, nextB, b);
      back++;
    }
  }
  return corners;
}
