import { expect, test } from 'vitest';
import { tetrahedralize } from '../../src/index.js';
import { writeVolumeFile } from '../../src/node/files.js';
import { Workspace } from '../apps/cli/harness.js';
import { labelled } from '../features/sizing/edges.js';
import { sum } from '../formats/fixtures.js';
import { box } from '../measure/shapes.js';
import { call } from './programs.js';

const [LENGTH, WIDTH, THICKNESS, MODULUS, PRESSURE] = [1000, 30, 0.5, 210_000, 1e-7];
const JOB = `*INCLUDE, INPUT=strip.inp
*MATERIAL, NAME=STEEL
*ELASTIC
${MODULUS}, 0.3
*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL
*BOUNDARY
FIXED, 1, 3
*STEP
*STATIC
*DSLOAD
TOP, P, ${PRESSURE}
*NODE PRINT, NSET=TIP
U
*END STEP
`;

test('CalculiX bends a strip that is half as thick as epsilon as beam theory says', { timeout: 400_000 }, async () => {
  const space = new Workspace({ 'job.inp': JOB });
  const strip = box([0, 0, 0], [LENGTH, WIDTH, THICKNESS]);
  const tags = labelled(strip, ([x, , z]) =>
    x === 0 ? 'fixed' : x === LENGTH ? 'tip' : z === THICKNESS ? 'top' : 'rest',
  );
  const mesh = await tetrahedralize({ ...strip, tags }, { order: 2 });
  expect(mesh.report.warnings).toEqual([]);
  await writeVolumeFile(mesh, space.path('strip.inp'));
  expect(await call(space, 'ccx', 'job')).not.toMatch(/\*(ERROR|WARNING)/);

  const sags = space
    .read('job.dat')
    .match(/^ +\d+( +\S+){3}$/gm)!
    .map((row) => -Number(row.trim().split(/ +/)[3]));
  const theory = (PRESSURE * WIDTH * LENGTH ** 4) / (8 * MODULUS * ((WIDTH * THICKNESS ** 3) / 12));
  expect(Math.abs(sum(sags) / sags.length / theory - 1)).toBeLessThan(0.05);
});
