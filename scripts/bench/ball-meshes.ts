// Meshes of the unit ball from Gmsh and TetGen, which must both be installed.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes both meshes into a folder, each as its program makes it by default, and returns their paths. */
export function meshBall(folder: string, edgeLength: number): Record<'Gmsh' | 'TetGen', string> {
  const run = (program: string, ...flags: string[]): unknown => execFileSync(program, flags, { cwd: folder });
  const sizes = `Mesh.MeshSizeMin = ${edgeLength}; Mesh.MeshSizeMax = ${edgeLength};`;
  writeFileSync(join(folder, 'ball.geo'), `SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; ${sizes}\n`);
  run('gmsh', '-3', 'ball.geo', '-o', 'ball.msh');
  run('gmsh', '-2', 'ball.geo', '-o', 'ball.stl');
  run('tetgen', `-Qgpq1.414a${(edgeLength ** 3 / 4).toFixed(9)}`, 'ball.stl');
  return { Gmsh: join(folder, 'ball.msh'), TetGen: join(folder, 'ball.1.mesh') };
}
