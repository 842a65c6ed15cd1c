import { expect, test } from 'vitest';
import { uniformSizes } from '../../../src/mesh/size-field.js';
import { requestOf } from '../../../src/operations/request.js';
import { Run } from '../../../src/parallel/run.js';
import { buildSolid } from '../../../src/pipeline/pipeline.js';
import { Improver } from '../../../src/stages/improve/improve.js';
import { box } from '../../measure/shapes.js';
import { assertValid } from '../../mesh/assert-valid.js';
import { mapped } from '../../soups.js';

test('a run that is stopped while refining has made things worse goes back to its best pass', async () => {
  // The energy at the tip of this needle cannot be mended, so the mesh around it is refined.
  const needle = mapped(box([-1, -1, 0], [1, 1, 1]), ([x, y, z]) => [x * (1 - z), y * (1 - z), 6 * z]);
  const request = requestOf(needle, { edgeLength: '30%', stopEnergy: 4 });
  const { mesh, constraints } = await buildSolid({ ...request, sizes: uniformSizes(request.settings) }, new Run({}));
  const improver = new Improver(mesh, constraints, request.settings);
  Array.from(improver.clean());
  const { editor } = improver.operations;
  const worst = () =>
    Math.max(...Array.from({ length: mesh.tetCount }, (_, tet) => (mesh.regions[tet] > 0 ? editor.costOf(tet) : 0)));

  let [least, last] = [Infinity, 0];
  const work = improver.improve();
  while (!work.next().done) {
    last = worst();
    if (least < 300 && last > 1.01 * least) break;
    least = Math.min(least, last);
  }
  work.return();
  expect(last).toBeGreaterThan(1.01 * least);
  expect(worst()).toBe(least);
  assertValid(mesh);
  Array.from(improver.improve());
  assertValid(mesh);
});
