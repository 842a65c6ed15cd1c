// Repairs every model in a folder to STL, the smallest first, and has admesh, tetgen -d and manifold-3d judge each file.
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { RepairReport } from '../../src/index.js';
import { runCommand, scratchFolder } from './command.js';
import { objections } from './judges.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { list: { type: 'string' }, 'time-meshing': { type: 'boolean' } },
});
if (positionals.length !== 1) {
  console.error('usage: npm run bench:repair -- FOLDER [--list NAMES.txt] [--time-meshing]');
  process.exit(2);
}
process.chdir(process.env.INIT_CWD ?? '.');
const [folder] = positionals;
const names = (values.list ? readFileSync(values.list, 'utf8').split(/\r?\n/) : readdirSync(folder))
  .filter((name) => /\.(stl|obj|ply|off|3mf|glb)$/i.test(name))
  .sort((a, b) => statSync(join(folder, a)).size - statSync(join(folder, b)).size);

const scratch = scratchFolder();
const [surfacePath, meshPath] = [join(scratch, 'repaired.stl'), join(scratch, 'meshed.mesh')];
const totals = {
  models: names.length,
  accepted: 0,
  none: 0,
  tidied: 0,
  mended: 0,
  rebuilt: 0,
  repairSeconds: 0,
  meshSeconds: 0,
};
console.log(['model', 'action', 'triangles', 'seconds', 'meshing', 'verdict'].join('\t'));
for (const name of names) {
  const model = join(folder, name);
  const { result, errors, seconds } = await runCommand<RepairReport>(['repair', model, '-o', surfacePath]);
  const meshing = values['time-meshing'] ? await runCommand([model, '-o', meshPath, '--threads', '1']) : undefined;
  const against = result ? objections(surfacePath) : [errors.replaceAll('\n', ' ')];
  if (meshing && !meshing.result) against.push('meshing failed');
  if (result) totals[result.action]++;
  totals.accepted += Number(against.length === 0);
  totals.repairSeconds += seconds;
  totals.meshSeconds += meshing?.seconds ?? 0;
  const figures = [result?.triangles, seconds.toFixed(2), meshing?.seconds.toFixed(2)];
  console.log([name, result?.action ?? 'failed', ...figures, against.join('; ') || 'accepted'].join('\t'));
}
console.log(JSON.stringify(totals, (_, value) => (typeof value === 'number' ? Number(value.toFixed(1)) : value)));
process.exitCode = totals.accepted === totals.models ? 0 : 1;
