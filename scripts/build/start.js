// `npm start` meshes a sample; `npm start -- ARGS` runs the command from where npm was called.
import './ready.js';
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';

const SAMPLE = ['datasets/broken-mug.stl', '-o', 'out/mug.msh', '-o', 'out/mug.vtu'];
const given = process.argv.slice(2);
const [args, cwd] = given.length > 0 ? [given, process.env.INIT_CWD] : [SAMPLE, '.'];

if (given.length === 0) {
  mkdirSync('out', { recursive: true });
  console.error(`tetsmith ${SAMPLE.join(' ')}`);
}
const { status } = spawnSync(process.execPath, [resolve('bin/tetsmith.js'), ...args], { cwd, stdio: 'inherit' });
process.exitCode = status ?? 1;
