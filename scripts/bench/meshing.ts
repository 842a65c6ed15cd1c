// Times whole runs of the command, one after another, and compares them with a saved run or with another build.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { discover, readList } from '../../src/apps/batch/discover.js';
import { messageOf, printLines, printNotice } from '../../src/apps/cli/print.js';
import { readCount } from '../../src/apps/cli/values.js';
import { columns, whole } from '../../src/base/figures.js';
import { runCommand, scratchFolder } from './command.js';

interface Timing {
  name: string;
  tetrahedra: number;
  megabytes: number;
  total: number;
  /** A run that an older release saved or made lacks these. */
  cpu?: number;
  sharing?: { serialShare: number };
  seconds: Record<string, number>;
}

interface Flags {
  list?: string;
  repeat: string;
  save?: string;
  compare?: string;
  against?: string;
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

const shown = (value: number = NaN, over: number = 1): string =>
  Number.isNaN(value / over) ? '' : (value / over).toFixed(2);

/** The fastest of some runs, since whatever else the machine does can only add time. */
async function time(name: string, args: string[], repeats: number, root?: string): Promise<Timing | undefined> {
  let best: Timing | undefined;
  for (let run = 0; run < repeats; run++) {
    const { result, errors, seconds: total, cpuSeconds: cpu } = await runCommand<Timing>(args, root);
    if (!result) return void printNotice(`${name} failed: ${errors}`);
    if (best && best.total <= total) continue;
    const { tetrahedra, megabytes, seconds, sharing } = result;
    best = { name, tetrahedra, megabytes, total, cpu, sharing, seconds };
  }
  return best;
}

function table(timings: Timing[], earlier?: Map<string, Timing>): string[] {
  const stages = [...new Set(timings.flatMap(({ seconds }) => Object.keys(seconds)))];
  const totalOf = (name: string, list: Timing[]): Timing => ({
    name,
    tetrahedra: sum(list.map((timing) => timing.tetrahedra)),
    megabytes: Math.max(...list.map((timing) => timing.megabytes)),
    total: sum(list.map((timing) => timing.total)),
    cpu: sum(list.map((timing) => timing.cpu ?? NaN)),
    seconds: Object.fromEntries(stages.map((stage) => [stage, sum(list.map(({ seconds }) => seconds[stage] ?? 0))])),
  });
  const row = ({ name, tetrahedra, megabytes, total, cpu, sharing, seconds }: Timing): string[] => [
    name,
    whole(tetrahedra),
    ...[...stages.map((stage) => seconds[stage] ?? 0), total].map((value) => value.toFixed(2)),
    shown(cpu),
    sharing ? `${Math.round(100 * sharing.serialShare)}%` : '',
    whole(tetrahedra / total),
    whole(megabytes),
    shown(earlier?.get(name)?.total, total),
    shown(earlier?.get(name)?.cpu, cpu),
  ];
  const heading = [
    'model',
    'tetrahedra',
    ...stages,
    'total',
    'CPU',
    'serial',
    'elements/s',
    'MB',
    ...(earlier ? ['speedup', 'in CPU'] : []),
  ];
  const rows = [heading, ...[...timings, totalOf('(all)', timings)].map(row)];
  if (!earlier) return columns(rows);

  const common = timings.filter(({ name }) => earlier.has(name));
  if (common.length === 0) return [...columns(rows), 'the other run has none of these models'];
  const before = common.map(({ name }) => earlier.get(name)!);
  const speedup = (key: 'total' | 'cpu'): string =>
    shown(Math.exp(sum(common.map((timing, i) => Math.log(before[i][key]! / timing[key]!))) / common.length)) ||
    'unknown';
  return [
    ...columns([...rows, row(totalOf('(other)', before))]),
    `speedup: ${speedup('total')} by the clock and ${speedup('cpu')} in CPU time, as geometric means of ${common.length} models`,
  ];
}

async function bench(words: string[], { list, repeat, save, compare, against }: Flags): Promise<void> {
  const firstFlag = [...words, '-'].findIndex((word) => word.startsWith('-'));
  const repeats = readCount(repeat, '--repeat');
  const saved: Timing[] | undefined = compare ? JSON.parse(readFileSync(compare, 'utf8')) : against ? [] : undefined;
  const scratch = scratchFolder();
  const { root, names } = await discover([...words.slice(0, firstFlag), ...(list ? readList(list) : [])], scratch);
  const timings: Timing[] = [];
  for (const [i, name] of names.entries()) {
    printNotice(`${i + 1} of ${names.length}: ${name}`);
    const args = [join(root, name), '-o', join(scratch, 'out.mesh'), ...words.slice(firstFlag)];
    const other = against && (await time(name, args, repeats, against));
    if (other) saved!.push(other);
    const timing = await time(name, args, repeats);
    if (timing) timings.push(timing);
    else process.exitCode = 1;
  }
  if (timings.length === 0) return;
  printLines(table(timings, saved && new Map(saved.map((timing) => [timing.name, timing]))));
  if (save) writeFileSync(save, `${JSON.stringify(timings, null, 2)}\n`);
}

process.chdir(process.env.INIT_CWD ?? '.');
await new Command('npm run bench --')
  .description(
    'Seconds by stage, CPU time, the serial share, elements a second and peak memory. Other flags, after the sources, go to tetsmith.',
  )
  .argument('[SOURCE...]', 'folders, files or patterns')
  .option('--list <file>', 'more sources, one a line')
  .option('--repeat <count>', 'keep the fastest of so many runs', '1')
  .option('--save <file>', 'keep the run as JSON')
  .option('--compare <file>', 'compare with a saved run')
  .addOption(
    new Option('--against <folder>', 'compare with a built checkout, run by turns with this one').conflicts('compare'),
  )
  .allowUnknownOption()
  .action(bench)
  .parseAsync()
  .catch((error) => {
    printNotice(messageOf(error));
    process.exitCode = 2;
  });
