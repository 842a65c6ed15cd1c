import { expect, test } from 'vitest';
import { expectSoundCells } from '../mixed-cells.js';
import { measure } from './measures.js';
import { meshScene } from './scene.js';
import { FEATURES, type Outcome, WORKING_PAIRS, expectSlab, mayWarnOf, requestFor } from './table.js';

test.each(WORKING_PAIRS)('%s with %s', async (...pair) => {
  const { scene, options } = requestFor(pair);
  const mesh = await meshScene(scene, options);
  const remesh: Outcome['remesh'] = (changes) => meshScene(scene, { ...options, ...changes });
  const outcome = { ...measure(mesh, options.scale), mesh, scene, options, remesh };
  // Mid-nodes come after the corners, and no cell's corners use them.
  const corners = mesh.midNodes ? Math.min(...mesh.midNodes.tetrahedra) : Infinity;
  expectSoundCells({ ...mesh, positions: mesh.positions.subarray(0, 3 * corners) });
  expectSlab(outcome);
  for (const name of pair) await FEATURES[name].check(outcome);
  expect(mesh.report.warnings.filter(({ code }) => !mayWarnOf(pair, code))).toEqual([]);
});
