// What the values of an image are: labels, or intensities.
import type { Voxels } from './voxels.js';

const MOST_LABELS = 2 ** 16 - 1;
/** Up to this many values are labels, however they are scattered. More are so only if they come in runs. */
const FEW_LABELS = 32;
const BINS = 256;

export interface Census {
  /** The least and the greatest value. */
  range: [number, number];
  /** How many voxels bear each label but 0, in rising order; or nothing if the values are no labels. */
  counts?: Map<number, number>;
  /** Why they are none. */
  objection?: string;
}

export function censusOf({ values, size: [nx, ny] }: Voxels): Census {
  const range: Census['range'] = [Infinity, -Infinity];
  const counts = new Map<number, number>();
  let objection: string | undefined;
  let [runs, filled] = [0, 0];
  for (let i = 0, end = 1; i < values.length; i = end++) {
    const value = values[i];
    while (end < values.length && values[end] === value) end++;
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
    if (objection || value === 0) continue;
    if (!Number.isInteger(value) || value < 0) {
      const voxel = [i % nx, Math.floor(i / nx) % ny, Math.floor(i / (nx * ny))].join(', ');
      objection = `voxel (${voxel}) is ${value}, but labels are whole numbers from 0 up`;
    }
    counts.set(value, (counts.get(value) ?? 0) + end - i);
    if (counts.size > MOST_LABELS) objection = `the image has more than ${MOST_LABELS} labels`;
    runs++;
    filled += end - i;
  }
  if (counts.size > FEW_LABELS && 3 * runs > 2 * filled)
    objection ??= `the image has ${counts.size} values that change from voxel to voxel, as no labels do`;
  return objection ? { range, objection } : { range, counts: new Map([...counts].sort(([a], [b]) => a - b)) };
}

/** The level that parts the values into the two classes that differ most, by Otsu's method. */
export function partingLevel({ values }: Voxels, [least, most]: Census['range']): number {
  const histogram = new Float64Array(BINS);
  const width = (most - least) / BINS;
  for (let i = 0; i < values.length; i++) histogram[Math.min(Math.floor((values[i] - least) / width), BINS - 1)]++;
  const total = histogram.reduce((sum, count) => sum + count);
  const moment = histogram.reduce((sum, count, bin) => sum + count * bin, 0);
  let [below, momentBelow] = [0, 0];
  const variances = histogram.map((count, bin) => {
    below += count;
    momentBelow += count * bin;
    return below > 0 && below < total ? (moment * below - momentBelow * total) ** 2 / (below * (total - below)) : 0;
  });
  // Across empty bins all levels do equally well, and the middle one is taken.
  const best = Math.max(...variances);
  return least + width * ((variances.indexOf(best) + variances.lastIndexOf(best)) / 2 + 1);
}
