import { buildBoxTree } from '../../../envelope/box-tree.js';
import { IntList } from '../../../kernel/arrays.js';
import { copyPoint, tetrahedronVolume } from '../../../kernel/vectors.js';
import { itemsNearBox } from '../../../envelope/box-query.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { BackgroundMesh } from '../../options/sizing-options.js';
import type { Plan } from './plan.js';

const LEAF_SIZE = 4;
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

  // The last point is the one asked about.
  const query = tetrahedra.length;
  const points = new Float64Array(3 * query + 3);
  for (let slot = 0; slot < query; slot++) copyPoint(positions, tetrahedra[slot], points, slot);
  const tree = buildBoxTree(points.subarray(0, 3 * query), 4, LEAF_SIZE);
  const near = new IntList();
  const box = new Float64Array(6);
  return (point) => {
    copyPoint(point, 0, points, query);
    for (let k = 0; k < 6; k++) box[k] = point[k % 3] + (k < 3 ? -margin : margin);
    itemsNearBox(tree, box, near);
    let length = Infinity;
    for (let i = 0, best = LEAST_WEIGHT; i < near.length && best < 0; i++) {
      const first = 4 * near.items[i];
      const volume = tetrahedronVolume(points, first, first + 1, first + 2, first + 3);
      let least = 1;
      let sum = 0;
      let total = 0;
      for (let slot = first; slot < first + 4 && least > best; slot++) {
        const weight = tetrahedronVolume(points, query, slot ^ 1, slot ^ 2, slot ^ 3) / volume;
        least = Math.min(least, weight);
        sum += Math.max(0, weight) * lengths[tetrahedra[slot]];
        total += Math.max(0, weight);
      }
      if (!(least > best) || volume === 0) continue;
      best = least;
      length = sum / total;
    }
    return length;
  };
}
