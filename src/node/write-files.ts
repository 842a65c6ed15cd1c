import {
  closeSync,
  existsSync,
  fchmodSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { OutputFile } from '../formats/outputs.js';
import { destinationOf, foldersToCreate } from './destination.js';
import { fileError } from './system-error.js';

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

interface Draft {
  name: string;
  temporary: string;
  destination: string;
}

/**
 * Writes files whole or not at all: each goes to a temporary name, and none is renamed until all are complete. Gives
 * the names of those that it wrote.
 */
export async function writeFiles(files: readonly OutputFile[]): Promise<string[]> {
  const drafts: Draft[] = [];
  const created: string[] = [];
  const discard = (): void => {
    for (const { temporary } of drafts) rmSync(temporary, { force: true });
    for (const folder of created) rmSync(folder, { force: true, recursive: true });
  };
  const unguard = guard(discard);
  let current = '';
  try {
    for (const file of files) {
      current = file.name;
      for (const folder of foldersToCreate(file.name)) {
        mkdirSync(folder);
        created.push(folder);
      }
      if (!(file.onlyIfMissing && existsSync(file.name))) await writeDraft(file, drafts);
    }
    for (const { name, temporary, destination } of drafts) {
      current = name;
      renameSync(temporary, destination);
    }
    return drafts.map(({ name }) => name);
  } catch (error) {
    discard();
    throw fileError('bad-output', current, error);
  } finally {
    unguard();
  }
}

async function writeDraft({ name, chunks }: OutputFile, drafts: Draft[]): Promise<void> {
  const destination = destinationOf(name);
  const temporary = join(dirname(destination), `.tetsmith-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const file = openSync(temporary, 'wx');
  drafts.push({ name, temporary, destination });
  try {
    const earlier = statSync(destination, { throwIfNoEntry: false });
    if (earlier) fchmodSync(file, earlier.mode);
    for (const chunk of chunks) {
      writeFileSync(file, chunk);
      // Signals are delivered only between turns of the event loop.
      await new Promise(setImmediate);
    }
  } finally {
    closeSync(file);
  }
}

/** Runs `cleanUp` if the process ends before the returned function is called. */
function guard(cleanUp: () => void): () => void {
  const onSignal = (signal: NodeJS.Signals): void => {
    // A program with a handler of its own decides whether to end, and the exit event covers that.
    if (process.listeners(signal).some((listener) => !guards.has(listener))) return;
    cleanUp();
    unguard();
    process.kill(process.pid, signal);
  };
  const unguard = (): void => {
    process.off('exit', cleanUp);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
  guards.add(onSignal);
  process.on('exit', cleanUp);
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  return unguard;
}

/** Tells the handlers of writes that run side by side from those of the program. */
const guards = new WeakSet<object>();
