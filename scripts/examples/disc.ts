// Prints how the error of a Laplace solve on a disc falls with the size of the elements, for each order.
import { columns } from '../../src/base/figures.js';
import { triangulate } from '../../src/operations/planar/triangulate.js';
import { UNIT_CIRCLE, laplaceError } from './disc-laplace.js';

const rows = [['order', 'edge length', 'triangles', 'L2 error', 'rate']];
for (const order of [1, 2, 3] as const) {
  let before: { count: number; error: number } | undefined;
  for (const edgeLength of [0.4, 0.2, 0.1]) {
    const mesh = await triangulate({ curves: UNIT_CIRCLE }, { order, edgeLength, epsilon: '1%' });
    const [count, error] = [mesh.report.triangles, laplaceError(mesh)];
    // The size of an element goes as one over the root of their number.
    const rate = before && (2 * Math.log(before.error / error)) / Math.log(count / before.count);
    rows.push([order, edgeLength, count, error.toExponential(1), rate?.toFixed(1) ?? ''].map(String));
    before = { count, error };
  }
}
console.log(columns(rows).join('\n'));
