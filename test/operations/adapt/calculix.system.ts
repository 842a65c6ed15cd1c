// Needs calculix-ccx.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { type VolumeMesh, adapt, tetrahedralize } from '../../../src/index.js';
import { writeVolumeFile } from '../../../src/node/files.js';
import { Workspace } from '../../apps/cli/harness.js';
import { box } from '../../measure/shapes.js';
import { pointOf, volumeOfElement } from '../existing/meshes.js';

/** The steady temperature around a line source that runs along y, just under the unit cube. */
const exact = ([x, , z]: number[]) => -Math.log(Math.hypot(x - 0.5, z + 0.02));

/** The temperature at each vertex, with the exact one held on the faces that are tagged `held`. */
async function solve(mesh: VolumeMesh): Promise<Float64Array> {
  const space = new Workspace();
  await writeVolumeFile(mesh, space.path('mesh.inp'));
  const held = new Set(mesh.boundary.filter((_, i) => mesh.tags.names[mesh.tags.ids[Math.floor(i / 3)]] === 'held'));
  const lines = [
    ...[
      '*INCLUDE, INPUT=mesh.inp',
      '*MATERIAL, NAME=M',
      '*CONDUCTIVITY',
      '1',
      '*SOLID SECTION, ELSET=EALL, MATERIAL=M',
    ],
    ...['*INITIAL CONDITIONS, TYPE=TEMPERATURE', 'NALL, 0', '*STEP', '*HEAT TRANSFER, STEADY STATE', '*BOUNDARY'],
    ...Array.from(held, (vertex) => `${vertex + 1}, 11, 11, ${exact(pointOf(mesh, vertex)).toFixed(9)}`),
    ...['*NODE PRINT, NSET=NALL', 'NT', '*END STEP', ''],
  ];
  space.write('job.inp', lines.join('\n'));
  const log = execFileSync('ccx', ['job'], { cwd: space.root, encoding: 'utf8' });
  expect(log).not.toMatch(/\*ERROR/);
  const values = new Float64Array(mesh.positions.length / 3).fill(NaN);
  for (const [, node, value] of space.read('job.dat').matchAll(/^ +(\d+) +(\S+)$/gm)) values[+node - 1] = +value;
  return values;
}

/** The root mean square of the error, at the centres of the elements. */
function errorOf(mesh: VolumeMesh, values: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < mesh.regions.ids.length; t++) {
    const corners = [...mesh.tetrahedra.subarray(4 * t, 4 * t + 4)];
    const mean = (valueOf) => corners.reduce((total, vertex) => total + valueOf(vertex) / 4, 0);
    const centre = [0, 1, 2].map((k) => mean((vertex) => mesh.positions[3 * vertex + k]));
    sum += volumeOfElement(mesh, t) * (mean((vertex) => values[vertex]) - exact(centre)) ** 2;
  }
  return Math.sqrt(sum);
}

test("adapting to CalculiX's own solution cuts its error, with as many elements", async () => {
  const surface = box([0, 0, 0], [1, 1, 1]);
  const tag = ['held=x=min', 'held=x=max', 'held=z=min', 'held=z=max'];
  let mesh: VolumeMesh = await tetrahedralize(surface, { edgeLength: 0.15, tag, threads: 1 });
  const targetElements = mesh.regions.ids.length;
  let field = await solve(mesh);
  const uniform = errorOf(mesh, field);
  for (let round = 0; round < 2; round++) {
    const adapted = await adapt(mesh, { field, targetElements, surface });
    expect(adapted.report.warnings).toEqual([]);
    field = await solve((mesh = adapted));
  }
  expect(errorOf(mesh, field)).toBeLessThan(uniform / 10);
});
