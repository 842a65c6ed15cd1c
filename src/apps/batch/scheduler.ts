// What every coordinator does with its jobs, be they the models of a batch or the parts of one mesh.
import { setMaxListeners } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rmdir } from 'node:fs/promises';
import { basename, join, posix } from 'node:path';
import { type Job, type Outcome, type Runner, statePath } from './job.js';

/**
 * Works through some items in as many lanes as the runner has room for, so that nothing is held for those that wait.
 * An error in one lane stops all, and is thrown. An `interrupt` stops them too, and nothing is thrown.
 */
export async function inLanes(
  count: number,
  runner: Runner,
  interrupt: AbortSignal,
  work: (item: number, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  const { signal } = stop;
  setMaxListeners(0, signal);
  if (interrupt.aborted) return;
  const onInterrupt = (): void => stop.abort();
  interrupt.addEventListener('abort', onInterrupt);
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < count && !signal.aborted) await work(next++, signal);
  };
  const lanes = Math.min(runner.capacity, count);
  await Promise.all(Array.from({ length: lanes }, () => lane().catch((error) => stop.abort(error))));
  interrupt.removeEventListener('abort', onInterrupt);
  if (signal.aborted && !interrupt.aborted) throw signal.reason;
}

/** Has a job done, and moves its files to their place beside `output`. Gives their `names` below the job's folder. */
export async function produce(
  runner: Runner,
  job: Job,
  id: string,
  output: string,
  signal: AbortSignal,
): Promise<{ outcome: Outcome; names: string[] }> {
  // A queue may still hold the outcome of an earlier run whose files are gone, hence the second try.
  for (let tries = 1; ; tries++) {
    const outcome = await runner.run(job, id, signal);
    if (outcome.failure) return { outcome, names: [] };
    let message = "the worker's file is not in the output folder; do both machines see the same folder?";
    try {
      const names = await publish(job.folder, outcome.staging, output);
      if (names) return { outcome, names };
    } catch (error) {
      message = (error as Error).message;
    }
    if (tries === 2)
      return { outcome: { figures: outcome.figures, failure: { code: 'bad-output', message } }, names: [] };
    runner.forget?.(id);
  }
}

/** Returns nothing if the files are no longer in staging. */
async function publish(folder: string, staging: string, output: string): Promise<string[] | undefined> {
  const from = join(statePath(folder, 'staging'), basename(staging));
  if (!existsSync(join(from, posix.basename(output)))) return undefined;
  await mkdir(join(folder, posix.dirname(output)), { recursive: true });
  // Some formats take several files. The named one moves first, so that a half-emptied staging folder is never reused.
  const names = new Set([output, ...(await readdir(from)).map((file) => posix.join(posix.dirname(output), file))]);
  for (const name of names) await rename(join(from, posix.basename(name)), join(folder, name));
  await rmdir(from);
  return [...names];
}
