import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Command } from 'commander';
import { type CsgTree, csg, flattenTree } from '../../../features/compose/csg.js';
import { TetsmithError } from '../../../base/errors.js';
import { MOST_JSON_BYTES, parseJsonText } from '../../../formats/json-text.js';
import { readBytes } from '../../../node/read-file.js';
import type { Surface } from '../../../base/types.js';
import { addExamples } from '../flags.js';
import { naming, readOperand } from '../inputs.js';
import { addSolidFlags } from '../solid-flags.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith csg tree.json -o part.stl', 'a repaired surface'],
    ['tetsmith csg tree.json -o part.msh', 'a volume mesh'],
  ]);
  command
    .usage('TREE -o OUT [options]')
    .argument('<TREE>', "a JSON file of operations and transforms; fTetWild's are read too");
  const produce = addSolidFlags(command, 'either');
  command.action(async (path: string) => {
    const bytes = await readBytes(path, MOST_JSON_BYTES);
    const tree = await naming([path], () => parseTree(bytes));
    const { leaves } = await naming([path], () => flattenTree(tree));
    const paths = new Map(leaves.map(({ file }) => [file, locate(file, dirname(path))]));
    await produce([path, ...paths.values()], async (options) => {
      const surfaces: [string, Surface][] = [];
      for (const [file, found] of paths) surfaces.push([file, await readOperand(found, options)]);
      return naming([path], () => csg(tree, Object.fromEntries(surfaces)));
    });
  });
}

function parseTree(bytes: Uint8Array): CsgTree {
  try {
    return parseJsonText(bytes) as CsgTree;
  } catch (error) {
    throw new TetsmithError('bad-input', (error as Error).message, { cause: error });
  }
}

/** A file lies beside its tree; failing that in the current folder, which is where fTetWild's trees look. */
function locate(file: string, folder: string): string {
  const beside = join(folder, file);
  return isAbsolute(file) || (!existsSync(beside) && existsSync(file)) ? file : beside;
}
