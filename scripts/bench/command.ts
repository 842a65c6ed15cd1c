import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../bin/tetsmith.js', import.meta.url));

/** Runs the built command with --json in a process of its own. `seconds` is the time of the whole process. */
export function runCommand<T>(args: string[]): Promise<{ result?: T; errors: string; seconds: number }> {
  const started = performance.now();
  return new Promise((resolve) =>
    execFile(process.execPath, [BIN, ...args, '--json', '--quiet'], { maxBuffer: Infinity }, (_, stdout, stderr) => {
      const seconds = (performance.now() - started) / 1000;
      resolve({ result: stdout ? JSON.parse(stdout) : undefined, errors: stderr.trim(), seconds });
    }),
  );
}

/** A folder that is removed when the script ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
