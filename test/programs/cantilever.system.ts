import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readFrd } from '../../scripts/examples/frd.js';
import { Opening } from '../../scripts/manual/opening.js';
import { Workspace } from '../apps/cli/harness.js';
import { sum } from '../formats/fixtures.js';
import { call } from './programs.js';

test('CalculiX bends a cantilever from a defective STL as beam theory says', async () => {
  const space = new Workspace();
  cpSync(new URL('../../datasets/cantilever', import.meta.url), space.root, { recursive: true });
  cpSync(Opening.of('tutorial-stress').path('beam.inp'), space.path('beam.inp'));
  expect(await call(space, 'ccx', 'job')).not.toMatch(/\*(ERROR|WARNING)/);

  const sags = space
    .read('job.dat')
    .match(/^ +\d+( +\S+){3}$/gm)!
    .map((row) => -Number(row.trim().split(/ +/)[3]));
  const deflection = sum(sags) / sags.length;
  const [load, length, modulus, moment] = [0.1 * 10, 200, 210_000, 10 ** 4 / 12];
  const theory = (load * length ** 4) / (8 * modulus * moment);
  expect(Math.abs(deflection / theory - 1)).toBeLessThan(0.02);

  const nodes = readFrd(space.read('job.frd')).filter(({ position: [x, , z] }) => Math.abs(x - 100) < 5 && z === 10);
  const shares = nodes.map(({ position: [x], stress }) => stress[0] / ((load * (length - x) ** 2 * 5) / (2 * moment)));
  expect(shares.length).toBeGreaterThan(5);
  for (const share of shares) expect(Math.abs(share - 1)).toBeLessThan(0.02);
});
