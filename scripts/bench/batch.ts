// Measures what a batch itself costs, on generated models: the overhead a model, the coordinator's memory, and the
// gain from more cores.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import type { Row } from '../../src/apps/batch/row.js';
import { printLines } from '../../src/apps/cli/print.js';
import { readCount } from '../../src/apps/cli/values.js';
import { columns, whole } from '../../src/base/figures.js';
import { runCommand, scratchFolder } from './command.js';

const MODELS_A_FOLDER = 500;

/** Each model is a tetrahedron of its own shape, so that no two files are alike. */
function generate(folder: string, count: number): void {
  for (let i = 0; i < count; i++) {
    const [x, y, z] = [Math.SQRT2, Math.PI, Math.E].map((step) => (1 + ((i * step) % 1) / 2).toFixed(6));
    const shelf = join(folder, String(Math.floor(i / MODELS_A_FOLDER)));
    mkdirSync(shelf, { recursive: true });
    const vertices = `v 0 0 0\nv ${x} ${y} 0\nv 0 ${y} ${z}\nv ${x} 0 ${z}\n`;
    writeFileSync(join(shelf, `${i}.obj`), `${vertices}f 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3\n`);
  }
}

async function measure(models: string, output: string, jobs: number, flags: string[]): Promise<string[]> {
  const args = ['batch', models, '-o', output, '--jobs', String(jobs), ...flags];
  const { result, errors, seconds } = await runCommand<{ done: number; failed: number; megabytes: number }>(args);
  if (!result || result.failed > 0) throw new Error(errors);
  const rows: Row[] = readFileSync(join(output, 'results.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const inChildren = rows.reduce((sum, row) => sum + row.seconds!, 0);
  const each = (total: number): string => ((1000 * total) / result.done).toFixed(1);
  const again = await runCommand(args);
  return [
    whole(result.done),
    String(jobs),
    seconds.toFixed(1),
    (result.done / seconds).toFixed(2),
    each(jobs * seconds),
    each(jobs * seconds - inChildren),
    whole(result.megabytes),
    again.seconds.toFixed(1),
  ];
}

const counts = (text: string, flag: string): number[] => text.split(',').map((part) => readCount(part, flag));

await new Command('npm run bench:batch --')
  .description('Runs a batch for each number of models and of jobs. Other flags go to tetsmith.')
  .option('--models <counts>', 'how many models to generate', '1000,10000')
  .option('--jobs <counts>', 'models at a time', '1,2')
  .allowUnknownOption()
  .allowExcessArguments()
  .action(async ({ models, jobs }: { models: string; jobs: string }, { args }: Command) => {
    const rows = [
      [
        'models',
        'jobs',
        'seconds',
        'models/s',
        'ms a model',
        'ms outside children',
        'coordinator MB',
        'seconds to skip all',
      ],
    ];
    for (const count of counts(models, '--models')) {
      const input = scratchFolder();
      generate(input, count);
      for (const lanes of counts(jobs, '--jobs')) rows.push(await measure(input, scratchFolder(), lanes, args));
    }
    printLines(columns(rows));
  })
  .parseAsync();
