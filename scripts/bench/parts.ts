// Makes a mesh of a given size in parts, and verifies it with `check`. Needs GNU time.
//   npm run bench:parts -- ELEMENTS [--model FILE] [--parts N] [--threads N] [--folder DIR] [--whole] [--no-check]
// ELEMENTS is a count such as 100e6, or an edge length such as 0.4%. --whole also makes the mesh in one process.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { PartedFigures } from '../../src/apps/cli/parted-files.js';
import { columns, figure, whole } from '../../src/base/figures.js';
import type { Report } from '../../src/base/report.js';
import { estimateElements } from '../../src/pipeline/intake.js';

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const ELEMENTS_A_PART = 800_000;
/** The jobs that have no others beside them. */
const SERIAL = ['plan', 'mend', 'number'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    model: { type: 'string', default: path('datasets/broken-mug.stl') },
    parts: { type: 'string' },
    threads: { type: 'string' },
    folder: { type: 'string', default: tmpdir() },
    whole: { type: 'boolean' },
    'no-check': { type: 'boolean' },
  },
});
const [size = '2e6'] = positionals;
const folder = mkdtempSync(join(values.folder, 'tetsmith-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** Of a command with all its child processes; the memory is that of the largest. */
interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

function timed<Result>(...args: string[]): Cost & { result: Result } {
  const log = join(folder, 'time.txt');
  const command = ['-o', log, '-f', '%e %U %S %M', process.execPath, path('bin/tetsmith.js'), ...args, '--json'];
  const { stdout, error } = spawnSync('time', command, {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (!stdout) throw error ?? new Error(`tetsmith ${args.join(' ')} failed`);
  const [seconds, user, system, kilobytes] = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .at(-1)!
    .split(' ')
    .map(Number);
  return { result: JSON.parse(stdout), seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 };
}

function costText({ seconds, cpuSeconds, megabytes }: Cost): string {
  return `${figure(seconds, 3)} s, ${figure(cpuSeconds, 3)} s of CPU, ${whole(megabytes)} MB in the largest process`;
}

function edgeLengthFor(elements: number): string {
  const { volume } = timed<Report>(values.model, '-o', join(folder, 'coarse.meshb')).result;
  return figure(Math.cbrt(estimateElements({ volume, area: 0 }, 1) / elements), 4);
}

const isLength = size.endsWith('%');
const parts = values.parts ?? String(isLength ? 16 : Math.max(2, Math.ceil(Number(size) / ELEMENTS_A_PART)));
const flags = ['--edge-length', isLength ? size : edgeLengthFor(Number(size)), '--binary'];
const output = join(folder, 'mesh.pvtu');
const threads = values.threads ? ['--threads', values.threads] : [];
const run = timed<Report & PartedFigures & { megabytes: number }>(
  values.model,
  '-o',
  output,
  ...flags,
  '--parts',
  parts,
  ...threads,
);
const { tetrahedra, quality, jobs, warnings, ...report } = run.result;

const kinds = Object.entries(jobs);
const sum = (valueOf: (job: (typeof jobs)[string], kind: string) => number): number =>
  kinds.reduce((total, [kind, job]) => total + valueOf(job, kind), 0);
// All that is in no job, the start of each child process too, is counted as serial.
const parallel = sum(({ cpuSeconds }, kind) => (SERIAL.includes(kind) ? 0 : cpuSeconds));
const bytes = sum((job) => job.bytes);
const spread = Math.max(...report.parts) / Math.min(...report.parts) - 1;
console.log(
  [
    `${whole(tetrahedra)} elements at ${flags[1]} in ${parts} parts, which differ by ${figure(100 * spread, 2)}%`,
    `smallest angle ${figure(quality.dihedral.min, 3)}°, mean energy ${figure(quality.energy.mean, 3)}`,
    ...warnings.map(({ message }) => `warning: ${message}`),
    `in parts: ${costText(run)}; the coordinator took ${whole(report.megabytes)} MB`,
    '',
    ...columns([
      ['job', 'count', 'CPU seconds', 'most MB', 'MB written'],
      ...kinds.map(([kind, job]) => [
        kind,
        whole(job.count),
        figure(job.cpuSeconds, 3),
        whole(job.megabytes),
        whole(job.bytes / 1e6),
      ]),
    ]),
    '',
    `serial: ${figure(run.cpuSeconds - parallel, 3)} s, or ${figure(100 * (1 - parallel / run.cpuSeconds), 2)}%`,
    `parallel: ${figure((1e6 * parallel) / tetrahedra, 2)} µs an element`,
    `written: ${whole(bytes / tetrahedra)} bytes an element, all on disk at once`,
  ].join('\n'),
);

if (!values['no-check']) {
  const check = timed<{ valid: boolean; seams: number; seamFaces: number; findings: { message: string }[] }>(
    'check',
    output,
    '--against',
    values.model,
  );
  const { valid, seams, seamFaces, findings } = check.result;
  console.log(
    `check: ${valid ? 'valid' : 'NOT VALID'}, ${whole(seams)} seams of ${whole(seamFaces)} faces; ${costText(check)}`,
  );
  for (const { message } of findings) console.log(`  ${message}`);
  if (!valid) process.exitCode = 1;
}
if (values.whole) {
  const one = timed<Report>(values.model, '-o', join(folder, 'whole.vtu'), ...flags, '--threads', '1');
  const { dihedral, energy } = one.result.quality;
  console.log(
    `whole: ${whole(one.result.tetrahedra)} elements, smallest angle ${figure(dihedral.min, 3)}°, mean energy ${figure(energy.mean, 3)}; ${costText(one)}`,
  );
  console.log(
    `in parts over whole: ${figure(run.megabytes / one.megabytes, 2)} of the memory, ${figure(run.cpuSeconds / one.cpuSeconds, 3)} of the CPU time`,
  );
}
