import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Job, Outcome } from '../../batch/job.js';
import { serveQueue } from '../../batch/worker.js';
import { TetsmithError } from '../../../base/errors.js';
import { duration } from '../../../base/figures.js';
import { addExamples, addFlags } from '../flags.js';
import { deferringInterrupts } from '../interrupts.js';
import { printLines } from '../print.js';
import { QUEUE_FLAGS, resolveQueueFlags } from '../queue-flags.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith worker --redis redis://host /data', 'work on the batches whose files lie under /data'],
  ]);
  command
    .usage('--redis URL [FOLDER...] [options]')
    .argument('[FOLDER...]', 'the only folders that it may read and write under (default: the working folder)')
    .option('-q, --quiet', 'print no line for each model');
  const queueFlags = addFlags(command, QUEUE_FLAGS);

  command.action(async (given: string[], { quiet }: { quiet?: boolean }) => {
    const { jobs, address } = resolveQueueFlags(await queueFlags());
    if (!address) throw new TetsmithError('bad-option', 'a worker needs --redis URL');
    const folders = given.length > 0 ? given : ['.'];
    for (const folder of folders)
      if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
        throw new TetsmithError('bad-option', `${folder}: no such folder`);
    const onOutcome = ({ input, folder, fileName, task }: Job, { failure, figures }: Outcome): void => {
      const name = task?.kind === 'part' ? join(folder, fileName) : input;
      if (!quiet) printLines([`${name}: ${failure?.message ?? `done in ${duration(figures.seconds ?? 0)}`}`]);
    };
    await deferringInterrupts((signal) => serveQueue({ ...address, folders, jobs, signal, onOutcome }));
  });
}
