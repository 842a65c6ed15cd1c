// Runs the built command as a user would. `npm test` builds it first.
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { type Triangles, box } from '../../measure/shapes.js';

export const BIN = fileURLToPath(new URL('../../../bin/tetsmith.js', import.meta.url));

export interface Result {
  code: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcess;
  /** What it has printed so far. */
  output: { stdout: string; stderr: string };
  ended: Promise<Result>;
}

/** A folder with some files in it, in which commands run. It goes, with all that was started in it, after the test. */
export class Workspace {
  readonly root: string = realpathSync(mkdtempSync(join(tmpdir(), 'tetsmith-')));
  private readonly running: Running[] = [];

  constructor(files: Record<string, string> = {}) {
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    onTestFinished(async () => {
      for (const { child } of this.running) child.kill('SIGKILL');
      await Promise.all(this.running.map(({ ended }) => ended));
      rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
    });
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Starts a program in a process group of its own, as a shell does. */
  spawn(program: string, args: string[]): Running {
    const child = spawn(program, args, { cwd: this.root, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
    const ended = new Promise<Result>((resolve) =>
      child.on('close', (code, signal) => resolve({ code, signal, ...output })),
    );
    this.running.push({ child, output, ended });
    return { child, output, ended };
  }

  /** Starts tetsmith with arguments that are parted by spaces. */
  start(line: string): Running {
    return this.spawn(process.execPath, [BIN, ...line.split(' ').filter(Boolean)]);
  }

  run(line: string): Promise<Result> {
    return this.start(line).ended;
  }

  async json(line: string): Promise<ReturnType<typeof JSON.parse>> {
    const { stdout, stderr } = await this.run(`${line} --json`);
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout);
  }
}

export function obj({ positions: p, triangles: t }: Triangles): string {
  const vertices = Array.from({ length: p.length / 3 }, (_, i) => `v ${p.subarray(3 * i, 3 * i + 3).join(' ')}\n`);
  const faces = Array.from(
    { length: t.length / 3 },
    (_, i) => `f ${t[3 * i] + 1} ${t[3 * i + 1] + 1} ${t[3 * i + 2] + 1}\n`,
  );
  return [...vertices, ...faces].join('');
}

/** With --edge-length 1, a cube of size 1 is meshed at once, and one of size 100 outlasts any test. */
export function cubeObj(size: number): string {
  return obj(box([0, 0, 0], [size, size, size]));
}

/** Waits for a condition, for as long as the test may take. */
export async function until(condition: () => unknown): Promise<void> {
  let isOver = false;
  onTestFinished(() => void (isOver = true));
  while (!isOver && !condition()) await delay(10);
}
