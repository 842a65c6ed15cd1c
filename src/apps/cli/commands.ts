import type { Command } from 'commander';
import type { Operation } from '../../features/compose/formula.js';

/** What a command's file exports. `define` adds its arguments, flags and action; the action may set the exit code. */
export interface CommandModule {
  define(command: Command): void;
}

async function booleanCommand(operation: Operation): Promise<CommandModule> {
  const { defineBoolean } = await import('./commands/boolean.js');
  return { define: (command) => defineBoolean(command, operation) };
}

/** The commands. Each is loaded only when it is called; `mesh` runs when none is named. */
export const COMMANDS: Record<string, { summary: string; load: () => Promise<CommandModule> }> = {
  mesh: { summary: 'mesh the solid that triangles describe (the default)', load: () => import('./commands/mesh.js') },
  repair: { summary: 'make a surface closed, manifold and fit to print', load: () => import('./commands/repair.js') },
  union: { summary: 'unite solids', load: () => booleanCommand('union') },
  intersect: { summary: 'keep what solids have in common', load: () => booleanCommand('intersect') },
  subtract: { summary: 'take the later solids from the first', load: () => booleanCommand('subtract') },
  csg: { summary: 'evaluate a tree of Booleans and transforms', load: () => import('./commands/csg.js') },
  info: { summary: "list a file's counts and defects", load: () => import('./commands/info.js') },
  check: { summary: 'verify a tetrahedral mesh, whoever made it', load: () => import('./commands/check.js') },
  convert: { summary: 'write a surface or a mesh in another format', load: () => import('./commands/convert.js') },
  improve: { summary: "raise the quality of any program's mesh", load: () => import('./commands/improve.js') },
  refine: { summary: 'bisect the elements of a mesh', load: () => import('./commands/refine.js') },
  coarsen: { summary: 'make a coarser mesh, or a multigrid hierarchy', load: () => import('./commands/coarsen.js') },
  adapt: { summary: 'remesh to a metric, or to fit a solution', load: () => import('./commands/adapt.js') },
  dual: { summary: 'write the control volumes of a mesh', load: () => import('./commands/dual.js') },
  delaunay: { summary: 'tetrahedralise the convex hull of points', load: () => import('./commands/delaunay.js') },
  batch: { summary: 'mesh many models, unattended', load: () => import('./commands/batch.js') },
  worker: {
    summary: "take a batch's models, or a mesh's parts, from Redis",
    load: () => import('./commands/worker.js'),
  },
  view: { summary: 'look at a surface or a mesh in the browser', load: () => import('./commands/view.js') },
};
