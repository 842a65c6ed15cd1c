import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { surfaceOf } from '../../src/formats/read.js';
import { tetrahedralize } from '../../src/index.js';
import { readModelFile, writeVolumeFile } from '../../src/node/files.js';
import { elevate } from '../../src/features/quadratic/elevate.js';
import { Workspace } from '../apps/cli/harness.js';
import { sum } from '../formats/fixtures.js';
import { call } from './programs.js';

test('CalculiX bends a cantilever from a defective STL as beam theory says', async () => {
  const space = new Workspace();
  cpSync(new URL('../../datasets/cantilever', import.meta.url), space.root, { recursive: true });
  const mesh = await tetrahedralize(surfaceOf(await readModelFile(space.path('beam.stl'))), { edgeLength: 5 });
  await writeVolumeFile(
    elevate(
      mesh,
      () => {},
      () => false,
    ),
    space.path('beam.inp'),
  );
  expect(await call(space, 'ccx', 'job')).not.toMatch(/\*(ERROR|WARNING)/);

  const sags = space
    .read('job.dat')
    .match(/^ +\d+( +\S+){3}$/gm)!
    .map((row) => -Number(row.trim().split(/ +/)[3]));
  const deflection = sum(sags) / sags.length;
  const [load, length, modulus, moment] = [0.1 * 10, 200, 210_000, 10 ** 4 / 12];
  const theory = (load * length ** 4) / (8 * modulus * moment);
  console.log('tip deflection', deflection, 'theory', theory, 'elements', mesh.tetrahedra.length / 4);
  expect(Math.abs(deflection / theory - 1)).toBeLessThan(0.02);
});
