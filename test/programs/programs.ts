import { fileURLToPath } from 'node:url';
import type { Workspace } from '../apps/cli/harness.js';

/** Runs another program in a workspace and gives what it printed. A failure shows that output. */
export async function call(space: Workspace, program: string, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await space.spawn(program, args).ended;
  if (code !== 0) throw new Error(`${program} ended with ${code}\n${stdout}\n${stderr}`);
  return stdout;
}

/** Debian's Python, since another one on the path would not see Debian's meshio. */
export function meshio(space: Workspace, ...args: string[]): Promise<string> {
  return call(space, '/usr/bin/python3', fileURLToPath(new URL('meshio_tool.py', import.meta.url)), ...args);
}

/** What meshio finds in each file. */
export async function described(space: Workspace, names: string[]): Promise<ReturnType<typeof JSON.parse>> {
  return JSON.parse((await meshio(space, 'describe', ...names)).trim().split('\n').at(-1)!);
}

/** Runs a script of Gmsh's own language. One process serves many files, since it is slow to start. */
export function gmsh(space: Workspace, script: string): Promise<string> {
  space.write('script.geo', script);
  return call(space, 'gmsh', 'script.geo', '-parse_and_exit');
}

/** What a solver's own reader finds in a file. */
export async function solverView(space: Workspace, reader: string, name: string): Promise<unknown> {
  const tool = fileURLToPath(new URL('solver_tool.py', import.meta.url));
  return JSON.parse((await call(space, '/usr/bin/python3', tool, reader, name)).trim().split('\n').at(-1)!);
}

/** Runs a program of Debian's OpenFOAM, which must be told where its settings are. */
export function openFoam(space: Workspace, ...command: string[]): Promise<string> {
  return call(space, 'env', 'WM_PROJECT_DIR=/usr/share/openfoam', ...command);
}
