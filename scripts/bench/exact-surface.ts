// Compares --exact-surface with TetGen on the sound models in a folder, one at a time. Needs `tetgen` and `prlimit`.
// Usage: npm run compare:exact -- FOLDER [CPU SECONDS that TetGen gets] [MOST TRIANGLES]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boundingBox, boxDiagonal } from '../../kernel/vectors.js';
import { checkSoundness } from '../../src/features/exact-surface/soundness.js';
import { type Surface, TetsmithError, type VolumeMesh, surfaceOf, tetrahedralize } from '../../src/index.js';
import { smallestAngles } from '../../src/measure/quality.js';
import { checkValidity } from '../../src/measure/validity.js';
import { readModelFile, writeSurfaceFile } from '../../src/node/index.js';
import { weld } from '../../src/mesh/weld.js';
import { measureTiling } from './tiling.js';

/** An element with a dihedral angle below this many degrees counts as a sliver. */
const SLIVER_ANGLE = 10;
/** TetGen's elements come out at about half its volume limit, so this is twice that of a regular one with unit edges. */
const VOLUME_LIMIT = 1 / (3 * Math.SQRT2);

interface Score {
  elements: number;
  smallestAngle: number;
  sliverPercent: number;
  cpuSeconds: number;
}

/** A score unless the run failed, and what else there is to say. */
interface Attempt {
  score?: Score;
  remark: string;
}

function scoreOf({ positions, tetrahedra }: VolumeMesh, cpuSeconds: number): Score {
  const angles = smallestAngles(positions, tetrahedra);
  const sliverPercent = (100 * angles.filter((angle) => angle < SLIVER_ANGLE).length) / angles.length;
  return { elements: angles.length, smallestAngle: angles.reduce((a, b) => Math.min(a, b)), sliverPercent, cpuSeconds };
}

async function readSound(path: string, mostTriangles: number): Promise<Surface | undefined> {
  try {
    const { positions, triangles } = surfaceOf(await readModelFile(path));
    if (triangles.length === 0 || triangles.length > 3 * mostTriangles) return undefined;
    const welded = weld(positions, triangles);
    checkSoundness(welded, 1);
    return { ...welded, triangles: Uint32Array.from(welded.triangles) };
  } catch (error) {
    if (error instanceof TetsmithError) return undefined;
    throw error;
  }
}

async function runOurs(surface: Surface, edgeLength: number): Promise<Attempt> {
  const start = process.cpuUsage();
  try {
    const mesh = await tetrahedralize(surface, { exactSurface: true, inside: 'even-odd', edgeLength });
    const cpuSeconds = Object.values(process.cpuUsage(start)).reduce((a, b) => a + b) / 1e6;
    const { missingVertices, error } = measureTiling(surface, mesh);
    const faults = Object.values(checkValidity(mesh.positions, mesh.tetrahedra).faults);
    if (missingVertices > 0 || faults.some(({ count }) => count > 0)) return { remark: 'the mesh is faulty' };
    return { score: scoreOf(mesh, cpuSeconds), remark: `tiled to ${error.toExponential(0)}` };
  } catch (error) {
    if (error instanceof TetsmithError) return { remark: error.message };
    throw error;
  }
}

/** -M keeps TetGen from merging coplanar triangles, so that it too tiles each one. */
async function runTetGen(surface: Surface, edgeLength: number, timeLimit: number): Promise<Attempt> {
  const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));
  try {
    await writeSurfaceFile(surface, join(folder, 'model.off'));
    const switches = `-pMq1.414a${(VOLUME_LIMIT * edgeLength ** 3).toExponential(6)}`;
    const run = spawnSync('prlimit', [`--cpu=${Math.ceil(timeLimit)}`, 'tetgen', switches, 'model.off'], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (run.status !== 0) return { remark: run.error?.message ?? `ended with ${run.signal ?? run.status}` };
    const { volume } = await readModelFile(join(folder, 'model.1.ele'));
    return { score: scoreOf(volume!, Number(/Total running seconds:\s*(\S+)/.exec(run.stdout)?.[1])), remark: '' };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [folder, seconds = '60', mostTriangles = 'Infinity'] = process.argv.slice(2);
if (!folder || !(Number(seconds) > 0 && Number(mostTriangles) > 0)) {
  console.error('usage: npm run compare:exact -- FOLDER [SECONDS] [MOST_TRIANGLES]');
  process.exit(2);
}

const KEYS = ['elements', 'smallestAngle', 'sliverPercent', 'cpuSeconds'] as const;
const printRow = (name: string, program: string, { score, remark }: Attempt): void =>
  console.log(
    [name, program, ...KEYS.map((key) => (score ? Number(score[key].toPrecision(4)) : '')), remark].join('\t'),
  );

console.log(['model', 'program', ...KEYS, 'remark'].join('\t'));
const pairs: Score[][] = [];
for (const name of readdirSync(folder).sort()) {
  const surface = await readSound(join(folder, name), Number(mostTriangles));
  if (!surface) continue;
  const edgeLength = boxDiagonal(boundingBox(surface.positions)) / 20;
  const ours = await runOurs(surface, edgeLength);
  printRow(name, 'tetsmith', ours);
  const theirs = await runTetGen(surface, edgeLength, Number(seconds));
  printRow(name, 'TetGen', theirs);
  if (ours.score && theirs.score) pairs.push([ours.score, theirs.score]);
}
if (pairs.length > 0)
  ['tetsmith', 'TetGen'].forEach((program, i) => {
    const median = (key: keyof Score): number =>
      pairs.map((pair) => pair[i][key]).sort((a, b) => a - b)[pairs.length >> 1];
    const score = Object.fromEntries(KEYS.map((key) => [key, median(key)])) as Record<keyof Score, number>;
    const clean = pairs.filter((pair) => pair[i].sliverPercent === 0).length;
    printRow('median', program, {
      score,
      remark: `no sliver in ${clean} of the ${pairs.length} models that both meshed`,
    });
  });
