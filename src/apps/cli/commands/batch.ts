import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { runBatch } from '../../batch/coordinator.js';
import { discover, readList } from '../../batch/discover.js';
import { stemOf } from '../../batch/paths.js';
import { Pool } from '../../batch/pool.js';
import { QueueRunner } from '../../batch/queue.js';
import { RESULT_FILES } from '../../batch/results.js';
import type { Task } from '../../batch/tasks.js';
import { OUTPUT_FORMATS, checkFormatHolds, outputFormatOf } from '../../../formats/outputs.js';
import { asksForMixedCells } from '../../../options/layer-options.js';
import type { MeshOptions } from '../../../options/mesh-options.js';
import { BatchProgress } from '../batch-progress.js';
import { EXIT } from '../exit-codes.js';
import { counted, duration, whole } from '../../../base/figures.js';
import { type FlagTable, IMAGE_FLAGS, READ_FLAGS, WRITE_FLAGS, addExamples, addFlags } from '../flags.js';
import { deferringInterrupts } from '../interrupts.js';
import { printJson, printLines } from '../print.js';
import { startProgressBar } from '../progress.js';
import { QUEUE_FLAGS, resolveQueueFlags } from '../queue-flags.js';
import { addMeshOrRepairFlags } from '../repair-flags.js';
import { addForceFlag, refuseJobs } from '../solver-jobs.js';
import { badValue, readBytes, readPositive } from '../values.js';

interface Flags {
  output: string;
  format?: string;
  repair?: boolean;
  list?: string;
  retryFailed?: boolean;
  quiet?: boolean;
  json?: boolean;
  force?: boolean;
}

const DEFAULT_CAPS = { seconds: 3600, bytes: 4 * 2 ** 30 };

const CAP_FLAGS: FlagTable<Partial<typeof DEFAULT_CAPS>> = {
  heading: QUEUE_FLAGS.heading,
  flags: [
    ['--timeout <seconds>', 'seconds', readPositive, 'give up on a model after this long (default: 3600)'],
    ['--max-memory <size>', 'bytes', readBytes, 'give up on a model that takes more (default: 4G)'],
  ],
};

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith batch models -o meshes', 'every model in a folder and its subfolders'],
    ["tetsmith batch 'scans/*.ply' -o meshes --format vtu", 'those that match a pattern'],
    ['tetsmith batch models -o meshes --redis URL', 'on the machines that run tetsmith worker'],
  ]);
  command
    .usage('SOURCE... -o FOLDER [options]')
    .argument('[SOURCE...]', 'folders, files or patterns')
    .requiredOption('-o, --output <folder>', 'where the meshes and the results go; the same command carries on there')
    .option('--format <extension>', 'the format to write (default: mesh, or stl with --repair)')
    .option('--repair', 'repair each model, as tetsmith repair does, and write surfaces')
    .option('--list <file>', 'more sources, one a line; - reads standard input')
    .option('--retry-failed', 'try again the models that failed before')
    .option('-q, --quiet', 'print only failures')
    .option('--json', 'print the totals as JSON');
  const queueFlags = addFlags(command, QUEUE_FLAGS);
  const capFlags = addFlags(command, CAP_FLAGS);
  const resultOptions = addMeshOrRepairFlags(command);
  const levelOptions = addFlags(command, IMAGE_FLAGS);
  const readOptions = addFlags(command, READ_FLAGS);
  const writeOptions = addFlags(command, WRITE_FLAGS);
  addForceFlag(command);

  command.action(async (sources: string[], flags: Flags) => {
    const { output, repair, format = repair ? 'stl' : 'mesh', list, retryFailed = false, quiet, json } = flags;
    const extension = `.${format.replace(/^\./, '').toLowerCase()}`;
    if (outputFormatOf(extension)?.extension !== extension)
      throw badValue(
        '--format',
        format,
        `one of ${OUTPUT_FORMATS.map((known) => known.extension.slice(1)).join(', ')}`,
      );
    if (outputFormatOf(extension)!.inFolder)
      throw badValue('--format', format, 'a format that needs no folder of its own; write msh, and convert each mesh');
    // The cores are already shared out among the models.
    const options = repair ? await resultOptions.repair([extension]) : { threads: 1, ...(await resultOptions.mesh()) };
    const level = await levelOptions();
    if (repair && level.iso !== undefined)
      throw new TetsmithError('bad-option', '--iso is for meshing images, and cannot go with --repair');
    if (!repair)
      checkFormatHolds(`--format ${extension}`, {
        mixedCells: asksForMixedCells(options as MeshOptions),
        midNodes: (options as MeshOptions).order === 2,
      });
    const task: Task = {
      kind: repair ? 'repair' : 'mesh',
      options,
      ...(level.iso !== undefined && { level }),
      read: await readOptions(),
      write: await writeOptions(),
    };
    const caps = { ...DEFAULT_CAPS, ...(await capFlags()) };
    const { jobs, address } = resolveQueueFlags(await queueFlags());
    const models = await discover([...sources, ...(list === undefined ? [] : readList(list))], output, !repair);
    if (!flags.force) refuseJobs(models.names.map((name) => join(output, stemOf(name) + extension)));
    const runner = address ? await QueueRunner.open(address) : new Pool(jobs);

    await deferringInterrupts(async (signal) => {
      const bar = quiet ? undefined : await startProgressBar();
      const progress = new BatchProgress(models.names.length, bar, quiet);
      const onRow = progress.add.bind(progress);
      try {
        await runBatch({ models, folder: resolve(output), extension, task, caps, retryFailed, signal, onRow }, runner);
      } finally {
        bar?.stop();
        await runner.close();
      }
      const { counts } = progress;
      const report = join(output, RESULT_FILES.html);
      const megabytes = process.resourceUsage().maxRSS / 1024;
      if (json) printJson({ ...counts, report, seconds: process.uptime(), megabytes });
      else if (!quiet) printLines([...summaryLines(counts), `report: ${report}`]);
      if (counts.failed > 0) process.exitCode = EXIT.fault;
    });
  });
}

function summaryLines({ models, done, warned, failed, skipped }: BatchProgress['counts']): string[] {
  const left = models - done - failed;
  const earlier = skipped > 0 ? `; ${whole(skipped)} as in an earlier run` : '';
  return [
    `${counted(models, 'model')}: ${whole(done)} done, ${whole(failed)} failed, in ${duration(process.uptime())}${earlier}`,
    ...(warned > 0
      ? [`${whole(warned)} of those done ${warned === 1 ? 'has' : 'have'} warnings, which the report lists`]
      : []),
    ...(left > 0 ? [`interrupted with ${whole(left)} left; the same command carries on`] : []),
    ...(failed > 0 && skipped > 0 ? ['--retry-failed tries earlier failures again'] : []),
  ];
}
