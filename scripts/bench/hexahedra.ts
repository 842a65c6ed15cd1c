// Usage: hexahedra.ts CELLS EDGE-LENGTH MODEL...
// Meshes each model with hexahedra and with tetrahedra, on one thread, and has checkMesh and Gmsh read the first.
// A model is a file, or one of brick, bracket, pipe and ball, which may be turned by an angle in radians: brick@0.5.
// With a - before CELLS the tetrahedra are left out. Needs OpenFOAM and Gmsh.
import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import type { Report, Surface } from '../../src/index.js';
import { writeSurfaceFile } from '../../src/node/index.js';
import { ball, BRACKET, BRICK, PIPE, tilted } from '../examples/solids.js';
import { runCommand, scratchFolder } from './command.js';

const SOLIDS = new Map<string, Surface>(Object.entries({ brick: BRICK, bracket: BRACKET, pipe: PIPE, ball: ball() }));
const [kind, edgeLength, ...models] = process.argv.slice(2);
const folder = scratchFolder();
const env = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env };

console.log(
  ['model', 'hexahedra', 'Jacobian', 'vertices', 'seconds', 'times tetrahedra', 'checkMesh', 'Gmsh', 'warnings'].join(
    '\t',
  ),
);
for (const model of models) {
  const [name, angle = 0] = model.split('@');
  const input = SOLIDS.has(name) ? join(folder, 'solid.obj') : model;
  if (SOLIDS.has(name)) await writeSurfaceFile(tilted({ ...SOLIDS.get(name)!, tags: undefined }, Number(angle)), input);
  const [msh, foam] = [join(folder, 'out.msh'), join(folder, 'case')];
  const flags = [input, '--edge-length', edgeLength, '--threads', '1', '-o', msh];
  const plain = kind.startsWith('-') ? undefined : await runCommand<Report>(flags);
  const { result, errors, cpuSeconds } = await runCommand<Report>([...flags, '--cells', kind.replace(/^-/, '')]);
  if (!result?.volumeShares) {
    console.log(`${basename(model)}\t${errors}`);
    continue;
  }
  const { volumeShares, scaledJacobian, vertices, warnings } = result;
  await runCommand(['convert', msh, '-o', join(foam, 'case.foam')]);
  const checked = spawnSync('checkMesh', ['-case', foam], { env, encoding: 'utf8' }).stdout;
  const row = [
    basename(model),
    `${(100 * volumeShares.hexahedra).toFixed(1)}%`,
    scaledJacobian?.min.toFixed(2),
    vertices,
    cpuSeconds.toFixed(1),
    plain && (cpuSeconds / plain.cpuSeconds).toFixed(1),
    checked.includes('Mesh OK') ? 'OK' : /\*\*\*.*/.exec(checked),
    spawnSync('gmsh', [msh, '-parse_and_exit']).status === 0 ? 'opens' : 'fails',
    warnings.map(({ code }) => code).join(),
  ];
  console.log(row.join('\t'));
}
