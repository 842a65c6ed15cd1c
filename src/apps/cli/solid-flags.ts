// What the commands have in common whose result is a repaired surface, or by its extension that or a volume mesh.
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import { requireOutputFormat } from '../../formats/outputs.js';
import type { ReadOptions } from '../../formats/read.js';
import type { SurfaceInput } from '../../pipeline/intake.js';
import { SHARED_OPTIONS } from '../../options/repair-options.js';
import type { Surface } from '../../base/types.js';
import { READ_FLAGS, WRITE_FLAGS, addFlags, addThreadsFlag, collect } from './flags.js';
import { addMeshOrRepairFlags } from './repair-flags.js';
import { addForceFlag, refuseJobs } from './solver-jobs.js';
import { sparingInputs } from '../../node/destination.js';

/** Makes the result from the files `inputs`, once the flags and the outputs have been checked. */
type Produce = (inputs: string[], load: (options: ReadOptions) => Promise<SurfaceInput & Surface>) => Promise<void>;

export function addSolidFlags(command: Command, result: 'surface' | 'either'): Produce {
  const isSurfaceOnly = result === 'surface';
  const formats = isSurfaceOnly ? 'STL, OBJ, PLY, OFF, 3MF or GLB' : 'a volume mesh or a repaired surface';
  command
    .requiredOption('-o, --output <file>', `where to write ${formats}, by the extension (repeatable)`, collect)
    .option('-q, --quiet', 'print only warnings and errors')
    .option('--json', 'print the full report as JSON');
  const resultOptions = addMeshOrRepairFlags(command, isSurfaceOnly ? [...SHARED_OPTIONS] : undefined);
  const readOptions = addFlags(command, READ_FLAGS);
  const writeOptions = addFlags(command, WRITE_FLAGS, isSurfaceOnly ? ['binary'] : undefined);
  if (isSurfaceOnly) addThreadsFlag(command);
  else addForceFlag(command);

  return async (inputs, load) => {
    const { output: outputs, quiet, json } = command.opts<{ output: string[]; quiet?: boolean; json?: boolean }>();
    const kinds = new Set(
      outputs.map((output) => requireOutputFormat(output, isSurfaceOnly ? 'surface' : undefined).kind),
    );
    if (kinds.size > 1)
      throw new TetsmithError(
        'bad-output',
        'the outputs are both volume meshes and surfaces; make each kind in a run of its own',
      );
    const read = sparingInputs(await readOptions(), outputs);
    const request = { inputs, outputs, quiet, json, load: () => load(read), write: await writeOptions() };
    if (kinds.has('surface')) {
      const options = await resultOptions.repair(outputs);
      await (await import('./repair-files.js')).repairFiles({ ...request, options });
    } else {
      if (!command.getOptionValue('force')) refuseJobs(outputs);
      const mesh = await resultOptions.mesh();
      await (await import('./mesh-files.js')).meshFiles({ ...request, mesh, read });
    }
  };
}
