// Compares `improve` with Gmsh's optimiser on Gmsh's and TetGen's meshes of a ball.
// Needs `gmsh`, `python3-gmsh` and `tetgen`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { columns, whole } from '../../src/base/figures.js';
import { type VolumeMesh, improve } from '../../src/index.js';
import { measureQuality } from '../../src/measure/quality.js';
import { readModelFile, writeVolumeFile } from '../../src/node/files.js';
import { meshBall } from './ball-meshes.js';

const EDGE_LENGTH = 0.1;
/** Gmsh passes over a mesh that has no geometry unless it is forced, which only its API can do. */
const OPTIMISE = `
import sys, gmsh
gmsh.initialize()
gmsh.open("in.msh")
gmsh.option.setNumber("Mesh.OptimizeThreshold", float(sys.argv[1]))
gmsh.model.mesh.optimize("", True)
gmsh.write("out.msh")
`;
const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));
const read = async (path: string): Promise<VolumeMesh> => (await readModelFile(path)).volume!;

async function optimiseWithGmsh(mesh: VolumeMesh, threshold: number): Promise<VolumeMesh> {
  await writeVolumeFile(mesh, join(folder, 'in.msh'));
  execFileSync('/usr/bin/python3', ['-c', OPTIMISE, String(threshold)], { cwd: folder });
  return read(join(folder, 'out.msh'));
}

const METHODS: Record<string, (mesh: VolumeMesh) => Promise<VolumeMesh>> = {
  'as made': async (mesh) => mesh,
  'Gmsh, default threshold': (mesh) => optimiseWithGmsh(mesh, 0.3),
  'Gmsh, threshold 0.6': (mesh) => optimiseWithGmsh(mesh, 0.6),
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
