import { expect, it } from 'vitest';
import { objections } from '../../../scripts/bench/judges.js';
import { repair } from '../../../src/index.js';
import { writeSurfaceFile } from '../../../src/node/files.js';
import { Workspace } from '../../apps/cli/harness.js';
import { box, together } from '../../measure/shapes.js';
import { DEFECTIVE } from './defective.js';

it.each(DEFECTIVE)('satisfies admesh, tetgen -d and manifold-3d after mending %s', async (_, surface) => {
  const path = new Workspace().path('out.stl');
  await writeSurfaceFile(await repair(surface, { precision: 'single' }), path);
  expect(objections(path)).toEqual([]);
});

it('satisfies them with a part in metres that has a micrometre facet', async () => {
  const path = new Workspace().path('out.stl');
  const specked = together(box([0, 0, 0], [0.1, 0.1, 0.1]), box([-2e-6, 0, 0], [-1.5e-6, 5e-7, 5e-7]));
  await writeSurfaceFile(await repair(specked, { precision: 'single' }), path);
  expect(objections(path)).toEqual([]);
});

it('hears from each of the three about a surface that was not repaired', async () => {
  const path = new Workspace().path('out.stl');
  await writeSurfaceFile(together(DEFECTIVE[0][1], DEFECTIVE[1][1]), path);
  expect(new Set(objections(path).map((line) => line.split(':')[0]))).toEqual(
    new Set(['admesh', 'tetgen', 'manifold-3d']),
  );
});
