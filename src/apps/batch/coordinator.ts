import { mkdir, rm } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { TetsmithError } from '../../base/errors.js';
import type { AnyMeshOptions } from '../../options/planar-options.js';
import type { Models } from './discover.js';
import { type Fingerprint, digestOf, fingerprintOf, areUnchanged, fingerprintsOf } from './fingerprint.js';
import { type Caps, type Failure, type Job, type Runner, statePath } from './job.js';
import { type Entry, Journal } from './journal.js';
import { lockFolder } from './lock.js';
import { nameOutputs } from './outputs.js';
import { writeResults } from './results.js';
import type { Row } from './row.js';
import { inLanes, produce } from './scheduler.js';
import { storeSizing } from './shared-sizing.js';
import type { Task } from './tasks.js';

/** Failures that say nothing about the model, and so are tried again without being asked. */
const CIRCUMSTANCES: readonly (Failure['code'] | undefined)[] = ['bad-output', 'refused'];

export interface Batch {
  models: Models;
  /** The absolute path of the output folder, and the extension, with its dot, of the files to write there. */
  folder: string;
  extension: string;
  task: Task;
  caps: Caps;
  retryFailed: boolean;
  /** Ends the batch early, with all that has finished on record. */
  signal: AbortSignal;
  /** Called once a model; `isFresh` is false for one that an earlier run had settled. */
  onRow: (row: Row, isFresh: boolean) => void;
}

/** Brings an output folder up to date with a set of models, and writes the results. */
export async function runBatch(batch: Batch, runner: Runner): Promise<void> {
  const { folder, signal } = batch;
  let release: (() => void) | undefined;
  let journal: Journal | undefined;
  try {
    await mkdir(statePath(folder, 'staging'), { recursive: true });
    release = lockFolder(folder);
    journal = await Journal.open(statePath(folder, 'journal.jsonl'));
    await new Coordinator(batch, runner, journal, await storeSizing(batch.task, folder)).run();
    // Until every model is settled, staging may hold work that workers finished for a run that was interrupted.
    if (!signal.aborted) await rm(statePath(folder, 'staging'), { recursive: true, force: true, maxRetries: 3 });
    await writeResults(folder, journal);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const advice = 'once that is mended, the same command carries on';
    throw new TetsmithError('bad-output', `${folder}: cannot be written (${error.message}); ${advice}`, {
      cause: error,
    });
  } finally {
    journal?.close();
    release?.();
  }
}

class Coordinator {
  private readonly settings: string;
  private readonly limits: string;

  constructor(
    private readonly batch: Batch,
    private readonly runner: Runner,
    private readonly journal: Journal,
    private readonly jobTask: Task,
  ) {
    const { task, caps, extension } = batch;
    const { threads, maxElements, ...options }: AnyMeshOptions = task.options;
    this.settings = digestOf(task.kind, { ...options, ...task.level }, task.write, extension);
    this.limits = digestOf(caps, task.read, maxElements, threads);
  }

  run(): Promise<void> {
    const { models, extension, signal } = this.batch;
    const outputs = nameOutputs(models, extension, this.journal);
    return inLanes(outputs.length, this.runner, signal, (i, stop) => this.settle(models.names[i], outputs[i], stop));
  }

  private async settle(name: string, output: string, signal: AbortSignal): Promise<void> {
    const { batch, runner, journal, settings, limits } = this;
    const { folder, caps } = batch;
    const path = join(batch.models.root, name);
    const earlier = journal.get(name);
    const content = await fingerprintOf(path, earlier?.content);
    if (earlier && (await this.stands(earlier, path, content))) {
      if (content !== earlier.content || path !== earlier.path) journal.add({ ...earlier, path, content });
      return batch.onRow(earlier.row, false);
    }

    const job: Job = { input: path, folder, fileName: posix.basename(output), task: this.jobTask, caps };
    const id = digestOf(job, content?.sha256, earlier?.row.finished);
    const { outcome, names } = await produce(runner, job, id, output, signal);
    const files = await fingerprintsOf(folder, names);
    const { failure } = outcome;
    const { companions: beside, ...figures } = outcome.figures;
    const companions = beside && (await fingerprintsOf(dirname(path), beside));
    const verdict = failure
      ? ({ status: 'failed', cause: failure.code, message: failure.message } as const)
      : ({ status: 'done', output } as const);
    const row: Row = { name, ...verdict, ...figures, finished: new Date().toISOString() };
    journal.add({ row, path, content, settings, limits, output, files, companions });
    batch.onRow(row, true);
    runner.forget?.(id);
  }

  /** Whether an earlier attempt makes another needless. */
  private async stands(earlier: Entry, path: string, content: Fingerprint | undefined): Promise<boolean> {
    const { folder, retryFailed } = this.batch;
    if (!content || content.sha256 !== earlier.content?.sha256 || earlier.settings !== this.settings) return false;
    if (!(await areUnchanged(dirname(path), earlier.companions ?? {}))) return false;
    if (earlier.row.status === 'done')
      return Object.values(earlier.files).every(Boolean) && areUnchanged(folder, earlier.files);
    return !retryFailed && earlier.limits === this.limits && !CIRCUMSTANCES.includes(earlier.row.cause);
  }
}
