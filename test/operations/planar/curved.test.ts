import { expect, test } from 'vitest';
import { UNIT_CIRCLE, laplaceError } from '../../../scripts/examples/disc-laplace.js';
import { triangulate } from '../../../src/index.js';
import { NODE_STEPS, isJacobianPositive, measureCurved } from '../../../src/measure/curved-triangle.js';
import { Bezier } from '../../../src/operations/planar/bezier.js';
import { box, circle, expectValid, filled, pointOf } from './shapes.js';

const disc = { curves: UNIT_CIRCLE };

test.each([{ edgeLength: '25%' as const }, { edgeLength: '100%' as const }, { coarsen: true }])(
  'with %j a disc takes at most 64 cubic triangles for its area to 1e-4',
  async (options) => {
    const mesh = await triangulate(disc, { order: 3, ...options });
    expectValid(mesh);
    expect(mesh.report.triangles).toBeLessThanOrEqual(64);
    expect(Math.abs(mesh.report.area / Math.PI - 1)).toBeLessThan(1e-4);
    for (const node of [...mesh.boundary, ...mesh.midNodes!.boundary])
      expect(Math.hypot(...pointOf(mesh, node))).toBeCloseTo(1, 12);
  },
);

test.each([1, 2, 3] as const)('a Laplace solve with elements of order %i converges one order faster', async (order) => {
  const [coarse, fine] = await Promise.all(
    [0.35, 0.12].map((edgeLength) => triangulate(disc, { order, edgeLength, epsilon: '1%' })),
  );
  const rate =
    (2 * Math.log(laplaceError(coarse) / laplaceError(fine))) /
    Math.log(fine.report.triangles / coarse.report.triangles);
  expect(rate).toBeGreaterThan(order + 0.75);
});

test.each([2, 3] as const)('order %i is valid in a thin ring, a cusp and a narrow gap', async (order) => {
  const shapes = [
    { ...filled('ring', circle(0, 0, 1), circle(0, 0, 0.995, 1)), fillRule: 'evenodd' as const },
    filled('disc', circle(0, 0, 0.99, 2)),
    filled('tangent', circle(0.49, 0, 0.5)),
  ];
  const mesh = await triangulate({ shapes }, { order, edgeLength: 1 });
  expect(expectValid(mesh)).toEqual([2, 1]);
  expect(mesh.report.quality.jacobian).toBeGreaterThan(0.2);
  expect(mesh.report.regions[0].area / (Math.PI * (1 - 0.995 ** 2))).toBeCloseTo(1, 3);
});

test('straight sides stay straight, and a parabola keeps its area', async () => {
  expect((await triangulate({ curves: box(0, 0, 2, 1) }, { order: 3 })).report.area).toBeCloseTo(2, 12);
  const { report } = await triangulate({ segments: [0, 0, 4, 0], curves: [[4, 0, 2, 6, 0, 0]] }, { order: 2 });
  expect(report.area).toBeCloseTo(8, 4);
});

test('a point near the end of a curve whose handle has no length is found', () => {
  // x = 1 - (1 - t)^3, and from t = 0.5 Newton's first step passes the end.
  const curve = new Bezier([0, 0, 1, 0.001, 1, 0, 1, 0]);
  for (const start of [0.5, 1]) expect(curve.project(0.999, 0, start)).toBeCloseTo(0.9, 3);
});

test('the Jacobian of a known map is bounded from below, and its sign is decided', () => {
  // (u, v) goes to (u, v (1 + a u (1 - u))), whose Jacobian is least at u = 1/2, where it is 1 + a/4.
  const nodes = (a): [number[], number[]] => [
    NODE_STEPS[3].map(([i]) => i / 3),
    NODE_STEPS[3].map(([i, j]) => (j / 3) * (1 + a * (i / 3) * (1 - i / 3))),
  ];
  const { leastJacobian, area } = measureCurved(...nodes(-2));
  expect(area).toBeCloseTo(1 / 2 - 2 / 12, 14);
  expect(leastJacobian).toBeGreaterThan(0.3);
  expect(leastJacobian).toBeLessThanOrEqual(0.5);
  expect([-3.9, -4.1].map((a) => isJacobianPositive(...nodes(a)))).toEqual([true, false]);
});
