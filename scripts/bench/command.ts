import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Makes any build say, as its last line, how much processor time it took. */
const REPORT_CPU =
  "data:text/javascript,import { isMainThread } from 'node:worker_threads';" +
  "if (isMainThread) process.on('exit', () => console.error('cpu', process.cpuUsage().user + process.cpuUsage().system));";

export interface CommandRun<T> {
  result?: T;
  errors: string;
  /** Of the whole process: by the clock, and on all cores together. */
  seconds: number;
  cpuSeconds: number;
}

/** Runs the command with --json in a process of its own. `root` is a checkout that has been built. */
export function runCommand<T>(args: string[], root: string = ROOT): Promise<CommandRun<T>> {
  const started = performance.now();
  const words = ['--import', REPORT_CPU, join(root, 'bin/tetsmith.js'), ...args, '--json', '--quiet'];
  return new Promise((resolve) =>
    execFile(process.execPath, words, { maxBuffer: Infinity }, (_, stdout, stderr) => {
      const seconds = (performance.now() - started) / 1000;
      const cpuSeconds = Number(/cpu (\d+)\n$/.exec(stderr)?.[1]) / 1e6;
      const errors = stderr.replace(/^cpu \d+\n/gm, '').trim();
      resolve({ result: stdout ? JSON.parse(stdout) : undefined, errors, seconds, cpuSeconds });
    }),
  );
}

/** A folder that is removed when the script ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
