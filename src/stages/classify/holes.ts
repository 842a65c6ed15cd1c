import type { Winding } from '../../../envelope/winding.js';

/** The winding number is needed far more exactly here than to tell inside from outside. */
const FARNESS = 4;
/** A winding number farther than this from a half belongs to a gap that was closed for other reasons. */
const NEAR_HALF = 0.4;

/**
 * Makes a function that moves a point along a normal, by at most `reach`, to where the winding number passes a half.
 * That surface is smooth, meets the rim, and is flat where the hole is.
 */
export function holeCloser(winding: Winding): (point: Float64Array, normal: Float64Array, reach: number) => void {
  const probe = new Float64Array(3);
  return (point, normal, reach) => {
    const valueAt = (offset: number): number => {
      for (let k = 0; k < 3; k++) probe[k] = point[k] + offset * normal[k];
      return winding.at(probe, FARNESS);
    };
    const here = valueAt(0);
    const miss = Math.floor(here) + 0.5 - here;
    if (Math.abs(miss) > NEAR_HALF) return;
    const rise = valueAt(reach / 50) - here;
    const offset = Math.max(-reach / 2, Math.min(reach / 2, ((reach / 50) * miss) / rise));
    // A step across a sheet, where the winding number jumps, does not come nearer and is not taken.
    if (Math.abs(valueAt(offset) - here - miss) < Math.abs(miss)) point.set(probe);
  };
}
