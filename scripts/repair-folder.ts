// Repairs every model in a folder to STL, the smallest first, and has admesh, tetgen -d and manifold-3d judge each file.
// Usage: npm run bench:repair -- FOLDER [--list NAMES.txt] [--time-meshing]
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { surfaceOf } from '../src/formats/read.js';
import { repair, tetrahedralize } from '../src/index.js';
import { readModelFile, writeSurfaceFile } from '../src/node/files.js';
import { objections } from './judges.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { list: { type: 'string' }, 'time-meshing': { type: 'boolean' } },
});
if (positionals.length !== 1) {
  console.error('usage: npm run bench:repair -- FOLDER [--list NAMES.txt] [--time-meshing]');
  process.exit(2);
}
const [folder] = positionals;
const names = (values.list ? readFileSync(values.list, 'utf8').split(/\r?\n/) : readdirSync(folder))
  .filter((name) => /\.(stl|obj|ply|off|3mf|glb)$/i.test(name))
  .sort((a, b) => statSync(join(folder, a)).size - statSync(join(folder, b)).size);

/** Processor time, which other work on the machine disturbs least. */
async function timed<T>(work: () => Promise<T>): Promise<[T, number]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

const scratch = mkdtempSync(join(tmpdir(), 'tetsmith-'));
const totals = { models: names.length, accepted: 0, none: 0, tidied: 0, rebuilt: 0, repairSeconds: 0, meshSeconds: 0 };
console.log(['model', 'action', 'triangles in', 'triangles out', 'seconds', 'meshing', 'verdict'].join('\t'));
for (const name of names) {
  try {
    const surface = surfaceOf(await readModelFile(join(folder, name)));
    const [result, seconds] = await timed(() => repair(surface, { precision: 'single' }));
    const meshing = values['time-meshing'] ? (await timed(() => tetrahedralize(surface, { threads: 1 })))[1] : 0;
    const [path] = await writeSurfaceFile(result, join(scratch, 'repaired.stl'));
    const against = objections(path);
    const { action, triangles } = result.report;
    totals[action]++;
    totals.accepted += Number(against.length === 0);
    totals.repairSeconds += seconds;
    totals.meshSeconds += meshing;
    const figures = [surface.triangles.length / 3, triangles, seconds.toFixed(2), meshing ? meshing.toFixed(2) : ''];
    console.log([name, action, ...figures, against.join('; ') || 'accepted'].join('\t'));
  } catch (error) {
    console.log([name, 'failed', '', '', '', '', (error as Error).message].join('\t'));
  }
}
rmSync(scratch, { recursive: true });
console.log(JSON.stringify(totals));
process.exitCode = totals.accepted === totals.models ? 0 : 1;
