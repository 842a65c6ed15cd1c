// Simplifying would tilt a flat face toward the fillet beside it. It keeps the borders between tags, so each gets a tag.
import { IntList, sortedIndices } from '../../../kernel/arrays.js';
import { edgeRings, nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { dot, squaredDistance, triangleArea, triangleNormal } from '../../../kernel/vectors.js';
import type { Soup } from '../../stages/prepare/soup.js';
import { weld } from '../../mesh/weld.js';

/** In epsilons: the side of the least square, and the least width, of a flat face. Less is a facet of a curved one. */
const LEAST_SIDE = 25;
const LEAST_WIDTH = 4;

/** The soup's tags, told apart further by the flat faces, which are uneven by `tolerance` at most. */
export function tagFlats(soup: Soup, tolerance: number, epsilon: number): Int32Array {
  const { positions: p, triangles: c } = weld(soup.positions, soup.triangles);
  const rings = edgeRings(c, p.length / 3);
  const count = c.length / 3;
  const keys = new Float32Array(count).map((_, t) => -triangleArea(p, c[3 * t], c[3 * t + 1], c[3 * t + 2]));
  const seeds = new Int32Array(count).fill(-1);
  const isFlat = new Uint8Array(count);
  const members = new IntList();
  // The plane is that of all the members, since the seed alone may be too narrow to give it.
  const sum = new Float64Array(3);
  const normal = new Float64Array(3);
  const fits = (t: number, origin: number): boolean => {
    const most = tolerance * Math.sqrt(dot(sum, sum));
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      for (let k = 0; k < 3; k++) normal[k] = p[3 * c[corner] + k] - p[3 * origin + k];
      if (!(Math.abs(dot(normal, sum)) < most)) return false;
    }
    return true;
  };
  const add = (t: number, seed: number): void => {
    seeds[t] = seed;
    members.push(t);
    triangleNormal(p, c[3 * t], c[3 * t + 1], c[3 * t + 2], normal);
    const sign = dot(normal, sum) < 0 ? -1 : 1;
    for (let k = 0; k < 3; k++) sum[k] += sign * normal[k];
  };
  for (const seed of sortedIndices(keys, count)) {
    if (seeds[seed] >= 0) continue;
    members.clear();
    sum.fill(0);
    add(seed, seed);
    let perimeter = 0;
    for (let i = 0; i < members.length; i++)
      for (let side = 3 * members.items[i], end = side + 3; side < end; side++) {
        let isRim = true;
        for (let other = rings[side]; other !== side; other = rings[other]) {
          const t = triangleOf(other);
          if (seeds[t] < 0 && fits(t, c[3 * seed])) add(t, seed);
          isRim &&= seeds[t] !== seed;
        }
        if (isRim) perimeter += Math.sqrt(squaredDistance(p, c[side], c[nextCorner(side)]));
      }
    const area = Math.sqrt(dot(sum, sum)) / 2;
    isFlat[seed] = Number(area > (LEAST_SIDE * epsilon) ** 2 && 2 * area > LEAST_WIDTH * epsilon * perimeter);
  }
  const tags = new IndexTable();
  return seeds.map((seed, t) => tags.claim(soup.tags?.[t] ?? 0, isFlat[seed] ? seed + 1 : 0, 0, t));
}
