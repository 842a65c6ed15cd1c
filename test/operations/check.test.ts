import { expect, test } from 'vitest';
import { tetrahedralize } from '../../src/index.js';
import { measureFidelity } from '../../src/operations/check/fidelity.js';
import { quad, sphere, together } from '../measure/shapes.js';

const BALL = sphere(1, 12);
const COARSE = { edgeLength: '30%', epsilon: '1%', threads: 1 };

test('with a surround, the report and the check both measure the solid', async () => {
  const mesh = await tetrahedralize(BALL, { ...COARSE, surround: 'box' });
  const fit = measureFidelity(mesh, BALL, COARSE);
  expect(fit).toMatchObject({ surround: 'surround', stray: [], lost: [] });
  for (const key of ['boundaryToInput', 'inputToSolid']) {
    expect(fit[key] / fit.epsilon).toBeGreaterThan(0.2);
    expect(mesh.report.distances[key] / fit[key]).toBeCloseTo(1, 0.5);
  }
});

test('a surround alone is measured where the solid was', async () => {
  const mesh = await tetrahedralize(BALL, { ...COARSE, onlySurround: true });
  expect(measureFidelity(mesh, BALL, COARSE)).toMatchObject({ stray: [], lost: [] });
  const larger = measureFidelity(mesh, sphere(1.1, 12), { ...COARSE, onlySurround: true });
  expect(Math.abs(larger.inputToSolid - 0.1)).toBeLessThan(mesh.report.epsilon);
});

test('ten-node elements are measured where they are curved to', async () => {
  const mesh = await tetrahedralize(BALL, { ...COARSE, order: 2 });
  const [curved, straight] = [mesh, { ...mesh, midNodes: undefined }].map((one) => measureFidelity(one, BALL, COARSE));
  expect(curved.boundaryToInput).toBeLessThan(straight.boundaryToInput / 2);
  const node = mesh.midNodes.boundary[0];
  mesh.positions.set(
    mesh.positions.subarray(3 * node, 3 * node + 3).map((x) => 1.1 * x),
    3 * node,
  );
  expect(measureFidelity(mesh, BALL, COARSE).boundaryToInput).toBeCloseTo(0.1, 1.5);
});

test('a wall is compared with the wall, and a sheet in the surround is reported as lost', async () => {
  const sheet = quad([0, 0, 2], [1, 0, 2], [1, 1, 2], [0, 1, 2]);
  const walled = { ...COARSE, thickness: 0.2 };
  expect(measureFidelity(await tetrahedralize(sheet, walled), sheet, walled)).toMatchObject({
    stray: [],
    lost: [],
    closed: true,
  });
  const { report } = await tetrahedralize(together(BALL, sheet), { ...COARSE, surround: 'box' });
  expect(report.lost).toMatchObject([{ area: expect.closeTo(1, 1) }]);
});
