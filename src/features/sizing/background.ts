import { Locator } from '../../mesh/locator.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { BackgroundMesh } from '../../options/sizing-options.js';
import type { Plan } from './plan.js';

/** A point counts as in an element down to this weight: an earlier mesh of the same solid misses slivers of it. */
const LEAST_WEIGHT = -0.1;

/** The lengths of a background mesh, and infinity outside it. Its vertices become demands, so that none is missed. */
export function backgroundField(plan: Plan, background: BackgroundMesh, margin: number): SizeField {
  const { tetrahedra } = background;
  const positions = Float64Array.from(background.positions, (x) => x * plan.frame.scale);
  const lengths = Float64Array.from(background.lengths, (x, i) => plan.lengthOf(`sizing.background.lengths[${i}]`, x));
  for (const vertex of new Set(Array.from(tetrahedra))) {
    const at = positions.subarray(3 * vertex, 3 * vertex + 3);
    if (lengths[vertex] < plan.largest) plan.demands.addSegment(at, at, lengths[vertex], plan.grading);
  }

  const locator = new Locator(positions, tetrahedra);
  return (point) => {
    for (let k = 0; k < 3; k++) locator.point[k] = point[k];
    const tet = locator.nearest(-1, margin);
    if (tet < 0) return Infinity;
    const weights = locator.weigh(tet);
    let [sum, total] = [0, 0];
    for (let k = 0; k < 4; k++) {
      if (!(weights[k] > LEAST_WEIGHT)) return Infinity;
      sum += Math.max(0, weights[k]) * lengths[tetrahedra[4 * tet + k]];
      total += Math.max(0, weights[k]);
    }
    return sum / total;
  };
}
