// Meshes models turned, moved and scaled, and at a fine and a coarse epsilon, and holds each mesh to the promises.
// Usage: npx tsx scripts/bench/turn-models.ts FILE...
import { basename } from 'node:path';
import { boundingBox, boxDiagonal } from '../../kernel/vectors.js';
import { type MeshOptions, type Surface, surfaceOf, tetrahedralize } from '../../src/index.js';
import { readModelFile } from '../../src/node/index.js';
import { brokenPromises } from '../judge/promises.js';

/** A rotation that lines up with no axis: its rows are orthonormal. */
const ROTATION = [2, 3, 6, 3, -6, 2, 6, 2, -3].map((entry) => entry / 7);

/** Turned, shrunk by a factor that is no power of two, and moved ten thousand diagonals away. */
function displaced(surface: Surface): Surface {
  const p = surface.positions;
  const away = 1e4 * boxDiagonal(boundingBox(p));
  const positions = p.map((_, i) => {
    const [row, at] = [3 * (i % 3), i - (i % 3)];
    return 3e-7 * (ROTATION[row] * p[at] + ROTATION[row + 1] * p[at + 1] + ROTATION[row + 2] * p[at + 2] + away);
  });
  return { ...surface, positions };
}

for (const file of process.argv.slice(2)) {
  const surface = surfaceOf(await readModelFile(file));
  const runs: [string, Surface, MeshOptions][] = [
    ['displaced', displaced(surface), {}],
    ['epsilon 0.02%', surface, { epsilon: '0.02%' }],
    ['epsilon 1%', surface, { epsilon: '1%' }],
  ];
  for (const [name, input, options] of runs) {
    const mesh = await tetrahedralize(input, { threads: 1, ...options });
    const broken = brokenPromises(input, mesh);
    const { tetrahedra, quality } = mesh.report;
    const figures = `${tetrahedra} tetrahedra, energy ${quality.energy.max.toFixed(1)}, angle ${quality.dihedral.min.toFixed(1)}`;
    console.log(`${basename(file)}, ${name}: ${figures}, ${broken.join('; ') || 'ok'}`);
    if (broken.length > 0) process.exitCode = 1;
  }
}
