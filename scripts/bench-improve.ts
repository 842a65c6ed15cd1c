// Compares `improve` with Gmsh's two optimisers on Gmsh's and TetGen's meshes of a ball. Needs `gmsh` and `tetgen`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { columns, whole } from '../src/figures.js';
import { type VolumeMesh, improve } from '../src/index.js';
import { measureQuality } from '../src/measure/quality.js';
import { readModelFile, writeVolumeFile } from '../src/node/files.js';
import { meshBall } from './ball-meshes.js';

const EDGE_LENGTH = 0.1;
const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));
const read = async (path: string): Promise<VolumeMesh> => (await readModelFile(path)).volume!;

async function optimiseWithGmsh(mesh: VolumeMesh, method: string, threshold: number): Promise<VolumeMesh> {
  await writeVolumeFile(mesh, join(folder, 'in.msh'));
  const script = `Merge "in.msh"; Mesh.OptimizeThreshold = ${threshold}; OptimizeMesh "${method}"; Save "out.msh";\n`;
  writeFileSync(join(folder, 'optimise.geo'), script);
  execFileSync('gmsh', ['optimise.geo', '-parse_and_exit'], { cwd: folder });
  return read(join(folder, 'out.msh'));
}

const METHODS: Record<string, (mesh: VolumeMesh) => Promise<VolumeMesh>> = {
  'as made': async (mesh) => mesh,
  'Gmsh, default threshold': (mesh) => optimiseWithGmsh(mesh, 'Gmsh', 0.3),
  'Gmsh, threshold 0.6': (mesh) => optimiseWithGmsh(mesh, 'Gmsh', 0.6),
  'Gmsh, Netgen': (mesh) => optimiseWithGmsh(mesh, 'Netgen', 0.3),
  'improve --fixed-boundary': (mesh) => improve(mesh, { fixedBoundary: true }),
  improve: (mesh) => improve(mesh),
};

try {
  const rows = [['mesh', 'optimiser', 'elements', 'angles', 'largest energy']];
  for (const [program, path] of Object.entries(meshBall(folder, EDGE_LENGTH)))
    for (const [name, method] of Object.entries(METHODS)) {
      const { positions, tetrahedra } = await method(await read(path));
      const { dihedral, energy } = measureQuality(positions, tetrahedra).quality;
      const angles = `${dihedral.min.toFixed(1)}° to ${dihedral.max.toFixed(1)}°`;
      rows.push([program, name, whole(tetrahedra.length / 4), angles, energy.max.toFixed(1)]);
    }
  console.log(columns(rows).join('\n'));
} finally {
  rmSync(folder, { recursive: true });
}
