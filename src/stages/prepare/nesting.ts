// Which closed shells lie in which, where a hole or a second copy of a skin would mislead the winding number.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { boundingBox, boxDiagonal, triangleCentre } from '../../../kernel/vectors.js';
import type { Faces } from './clean.js';
import type { Patch, Patches } from './patches.js';

/** A shell is enclosed if the mean winding number of the open patches, at so many points of it, is above this. */
const SAMPLES = 12;
const ENCLOSED = 0.6;
/** Two shells are one skin if their boxes differ by less than the first share, and their volumes and areas the second. */
const SAME_BOX = 0.02;
const SAME_SIZE = 0.1;

/** By patch: whether it is closed, and would be hidden if the holes in the open patches around it were closed. */
export function findEnclosed(
  { positions, triangles: c }: Faces,
  { list, patchOf, signs }: Patches,
  facing: Int32Array,
): boolean[] {
  const weights = signs.map((sign, t) => (list[patchOf[t]].hasRim ? sign * facing[patchOf[t]] : 0));
  const isAsked = (patch: Patch, i: number): boolean => patch.closed && facing[i] !== 0;
  if (!list.some(isAsked) || !weights.some((weight) => weight !== 0)) return list.map(() => false);
  const winding = new WindingNumber(new TriangleTree(positions, c), weights);
  const centre = new Float64Array(3);
  return list.map((patch, i) => {
    if (!isAsked(patch, i)) return false;
    let sum = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const t = patch.triangles[Math.floor((sample * patch.triangles.length) / SAMPLES)];
      triangleCentre(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2], centre);
      const value = winding.at(centre);
      // A shell that sticks out is a part in its own right.
      if (value < ENCLOSED / 2) return false;
      sum += value;
    }
    return sum > ENCLOSED * SAMPLES;
  });
}

/**
 * By patch: how many times over it should count. Where a skin is drawn twice, in different triangles, the shells that it
 * nests with count twice as well, so that the winding number still falls to zero in a cavity.
 */
export function countsBesideCopies({ positions, triangles }: Faces, list: Patch[], facing: Int32Array): Int32Array {
  const counts = new Int32Array(list.length).fill(1);
  const shells = list.flatMap((patch, index) => {
    if (!patch.closed || facing[index] === 0) return [];
    return [{ index, area: patch.area, volume: facing[index] * patch.volume, patch }];
  });
  if (!shells.some(({ volume }) => volume < 0)) return counts;
  const boxes = shells.map(({ patch }) =>
    boundingBox(positions, Array.from(patch.triangles, (t) => [...triangles.subarray(3 * t, 3 * t + 3)]).flat()),
  );
  const skins = new DisjointSets(shells.length);
  const byLeft = shells.map((_, i) => i).sort((a, b) => boxes[a][0] - boxes[b][0]);
  byLeft.forEach((a, place) => {
    const margin = SAME_BOX * boxDiagonal(boxes[a]);
    for (let next = place + 1; next < byLeft.length && boxes[byLeft[next]][0] < boxes[a][0] + margin; next++) {
      const b = byLeft[next];
      const isAlike = (size: 'area' | 'volume'): boolean => Math.abs(shells[a][size] / shells[b][size] - 1) < SAME_SIZE;
      if (isAlike('volume') && isAlike('area') && boxes[a].every((x, k) => Math.abs(x - boxes[b][k]) < margin))
        skins.join(a, b);
    }
  });
  const copies = new Int32Array(shells.length);
  shells.forEach((_, i) => copies[skins.find(i)]++);
  const holds = (outer: number, inner: number): boolean =>
    boxes[inner].every((x, k) => (k < 3 ? x >= boxes[outer][k] : x <= boxes[outer][k]));
  copies.forEach((count, skin) => {
    for (let i = 0; count > 1 && i < shells.length; i++)
      if (copies[skins.find(i)] === 1 && (holds(skin, i) || holds(i, skin)))
        counts[shells[i].index] = Math.max(counts[shells[i].index], count);
  });
  return counts;
}
