// Records what a release offered and wrote, for test/package/compatibility.*.ts to hold every later build to.
// Usage: npx tsx scripts/build/record-release.ts BUILT_CHECKOUT
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { writeSurface } from '../../src/index.js';
import { box, together } from '../../test/measure/shapes.js';
import { BATCH, type Recording, contentsOf, fieldsOf } from '../../test/package/release.js';

const checkout = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const target = fileURLToPath(new URL(`../../test/package/releases/${version}`, import.meta.url));
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tetsmith-')));

const SIZING = {
  version: 1,
  sources: [
    { type: 'point', at: [0, 0, 0], length: 0.9 },
    { type: 'segment', from: [0, 1, 0], to: [0, 1, 1], length: '50%', falloff: 0.5 },
    { type: 'box', min: [0, 0, 0], max: [0.5, 0.5, 0.5], length: 0.9 },
    { type: 'sphere', at: [1, 1, 1], radius: 0.1, length: 0.9 },
  ],
  background: { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], tetrahedra: [0, 1, 2, 3], lengths: [0.8, 1, 1, 1] },
};
const LABEL_SIZING = { parts: { steel: { length: 0.3 } }, tags: { rubber: { length: 0.6, epsilon: '0.2%' } } };

/** A cube of side 2, less a quarter of it, with a unit cube on top: its volume is 7. */
const TREE = {
  version: 1,
  operation: 'union',
  operands: [
    {
      operation: 'difference',
      left: { file: 'models/cube.obj', scale: 2 },
      right: { file: 'models/cube.obj', scale: [4, 2, 2], rotate: [0, 0, 90], translate: [1, -1, 1] },
    },
    {
      operation: 'intersect',
      operands: ['bar.obj', { file: 'models/cube.obj', rotate: { axis: [1, 0, 0], angle: 90 }, translate: [0, 1, 0] }],
      matrix: [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 2],
    },
  ],
};

const outputs = (stem: string, extensions: string): string =>
  extensions.replace(/\w+/g, (extension) => `-o meshes/${stem}.${extension}`);
const BAR = 'bar.obj --regions --edge-length 2';
const WRITING = [
  `${BAR} ${outputs('text', 'msh mesh vtu vtk ele inp bdf stl obj ply off 3mf glb')} --ascii`,
  `${BAR} ${outputs('binary', 'msh vtu vtk stl ply')} --binary`,
  `${BAR} ${outputs('text-2.2', 'msh')} --msh-version 2.2`,
  `${BAR} ${outputs('binary-2.2', 'msh')} --msh-version 2.2 --binary`,
  `${BAR} ${outputs('order-2', 'msh vtu inp')} --order 2`,
];
const REPORTING = [
  'bar.obj --regions --sizing label-sizing.json --edge-length 1 -o new.msh',
  'csg tree.json --edge-length 1 -o new.msh',
  'repair models/open.obj -o new.stl',
  'union bar.obj models/cube.obj -o new.stl',
  'info models/open.obj',
  'info meshes/text.msh',
  'check meshes/text.msh --against bar.obj',
  'improve meshes/text.msh -o new.msh',
  'refine meshes/text.msh --edge-length 0.7 -o new.msh',
  'coarsen meshes/text.msh --edge-length 3 -o new.msh',
  'dual meshes/text.msh -o new.json',
  'delaunay models/cube.obj -o new.msh',
  BATCH,
];

function run(line: string): string {
  const args = [join(checkout, 'bin/tetsmith.js'), ...line.split(' ')];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  // The batch has a model that fails.
  if (status !== (line.startsWith(BATCH) ? 1 : 0)) throw new Error(`${line}: ${stderr}`);
  return stdout;
}

const write = (name: string, data: object): void => writeFileSync(join(folder, name), `${JSON.stringify(data)}\n`);
for (const name of ['models', 'meshes']) mkdirSync(join(folder, name));
const cube = box([0, 0, 0], [1, 1, 1]);
const materials = { ids: Uint32Array.from({ length: 24 }, (_, t) => +(t >= 12)), names: ['steel', 'rubber'] };
const surfaces = {
  'models/cube.obj': cube,
  'models/open.obj': { ...cube, triangles: cube.triangles.subarray(3) },
  'bar.obj': { ...together(cube, box([1, 0, 0], [3, 1, 1])), parts: materials, tags: materials },
};
for (const [name, surface] of Object.entries(surfaces))
  for (const { chunks } of await writeSurface(surface, name))
    writeFileSync(join(folder, name), Buffer.concat([...chunks]));
writeFileSync(join(folder, 'models/spoilt.obj'), 'v 0 0 0\nf 1 2 3\n');
write('sizing.json', SIZING);
write('label-sizing.json', LABEL_SIZING);
write('tree.json', TREE);

const recording: Recording = { reports: {}, files: {}, unread: [] };
for (const line of WRITING) run(line);
for (const line of REPORTING) recording.reports[line] = fieldsOf(JSON.parse(run(`${line} --json`))).join(' ');
const { readModelFile } = await import(pathToFileURL(join(checkout, 'dist/src/node/index.js')).href);
for (const name of readdirSync(join(folder, 'meshes')).filter((name) => !/\.(node|face|mtl)$/.test(name))) {
  try {
    recording.files[name] = contentsOf(await readModelFile(join(folder, 'meshes', name)));
  } catch {
    recording.unread.push(name);
  }
}
writeFileSync(join(folder, 'recording.json'), `${JSON.stringify(recording, null, 1)}\n`);

// The journal holds absolute paths. These become those of a data set that has moved since.
const journal = join(folder, 'batch/.tetsmith/journal.jsonl');
writeFileSync(journal, readFileSync(journal, 'utf8').replaceAll(folder, '/moved'));
for (const name of ['exports.txt', 'flags.txt']) cpSync(join(checkout, 'test/package', name), join(folder, name));
rmSync(target, { recursive: true, force: true });
cpSync(folder, target, { recursive: true, filter: (path) => !/[\\/](new\.\w+|[\w-]+\.html)$/.test(path) });
rmSync(folder, { recursive: true });
