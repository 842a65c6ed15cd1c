import { expect, test } from 'vitest';
import { regionVolumes } from '../../../src/measure/offsets.js';
import { uniformSizes } from '../../../src/mesh/size-field.js';
import { requestOf } from '../../../src/operations/request.js';
import { Run } from '../../../src/parallel/run.js';
import { buildSolid } from '../../../src/pipeline/pipeline.js';
import { fillGapsAround } from '../../../src/stages/improve/folds.js';
import { Improver } from '../../../src/stages/improve/improve.js';
import { box, together } from '../../measure/shapes.js';
import { assertValid } from '../../mesh/assert-valid.js';

const GAP = 2e-4;

/** Two blocks with a gap of a tenth of epsilon between them, which classifying keeps. */
async function blocks(isDrawn: boolean) {
  const request = requestOf(together(box([0, 0, 0], [1, 1, 0.5]), box([0, 0, 0.5 + GAP], [1, 1, 1 + GAP])), {
    edgeLength: '30%',
  });
  const { settings, frame } = request;
  const { mesh, constraints } = await buildSolid({ ...request, sizes: uniformSizes(settings) }, new Run({}));
  if (!isDrawn) {
    constraints.tolerances = undefined;
    for (let t = 0; t < constraints.patchIds.length; t++) constraints.guard.envelope.widen(t, settings.epsilon);
  }
  const { operations } = new Improver(mesh, constraints, settings);
  const inside = Int32Array.from([...Array(mesh.tetCount).keys()].filter((tet) => mesh.regions[tet] > 0));
  return {
    mesh,
    fill: () => fillGapsAround(operations, inside),
    volume: () => regionVolumes(mesh)[1] / frame.scale ** 3,
  };
}

test('a hairline gap beside stubborn elements is filled, and nothing else', async () => {
  const { mesh, fill, volume } = await blocks(false);
  expect(volume()).toBeCloseTo(1, 9);
  expect(fill()).toBe(true);
  expect(volume()).toBeCloseTo(1 + GAP, 9);
  assertValid(mesh);
});

test('a gap that was drawn stays open', async () => {
  const { fill, volume } = await blocks(true);
  fill();
  expect(volume()).toBeCloseTo(1, 9);
});
