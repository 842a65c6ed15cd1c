import { normalise, triangleArea, triangleCentre, triangleNormal, triangleWidth } from '../../../../kernel/vectors.js';
import { areaOf } from './span.js';

const SAMPLES = 16;
const MOST_OUTLIERS = 3;
/** Samples stand this far off their triangle, at the working scale. */
const STANDOFF = 1e-7;

/**
 * Whether some measure is within `most` of zero, just behind and just before some triangles, on most of their area,
 * and its mean is above `leastMean`.
 */
export function isSmallBeside(
  p: Float64Array,
  corners: number[],
  measure: (point: Float64Array) => number,
  most: number,
  leastMean: number = -Infinity,
): boolean {
  const [centre, normal] = [new Float64Array(3), new Float64Array(3)];
  const area = areaOf(p, corners);
  let [due, outliers, sum] = [0.5, 0, 0];
  for (let at = 0; at < corners.length && outliers <= MOST_OUTLIERS; at += 3) {
    const [a, b, c] = corners.slice(at, at + 3);
    due += (SAMPLES * triangleArea(p, a, b, c)) / area;
    const samples = Math.floor(due);
    due -= samples;
    // A sliver in a crack says nothing.
    if (!(samples > 0 && triangleWidth(p, a, b, c) > 100 * STANDOFF)) continue;
    triangleCentre(p, a, b, c, centre);
    triangleNormal(p, a, b, c, normal);
    normalise(normal);
    const values = [-STANDOFF, STANDOFF].map((offset) => measure(centre.map((x, k) => x + offset * normal[k])));
    if (!values.every((value) => Math.abs(value) < most)) outliers += samples;
    sum += (samples * (values[0] + values[1])) / 2;
  }
  return outliers <= MOST_OUTLIERS && sum / SAMPLES > leastMean;
}
