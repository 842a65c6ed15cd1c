// The coordinator of a mesh in parts. It needs no journal: a job is done if its file is in the folder.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { TetsmithError } from '../../base/errors.js';
import { fileError } from '../../node/system-error.js';
import { writeFiles } from '../../node/write-files.js';
import { INPUT, type Records } from '../../operations/parts/shelf.js';
import type { Workplace } from '../../operations/parts/steps.js';
import { digestOf } from '../batch/fingerprint.js';
import { type Failure, type Job, type Runner, statePath } from '../batch/job.js';
import { lockFolder } from '../batch/lock.js';
import { inLanes, produce } from '../batch/scheduler.js';
import { FolderShelf, encodeRecords } from './records.js';
import type { PartTask } from './task.js';

/** The size of a part is the user's choice, so a job has no caps. JSON has no infinity. */
const NO_CAPS = { seconds: Number.MAX_SAFE_INTEGER, bytes: Number.MAX_SAFE_INTEGER };
/** A job whose process dies is given to another this many times in all. */
const MOST_TRIES = 2;
/** The file that says which input and which version of tetsmith the folder's files are from. */
const KEY = 'key';

/** What the jobs of one kind took. Those that an earlier run had done are only counted. */
export interface JobFigures {
  count: number;
  doneEarlier: number;
  cpuSeconds: number;
  /** The most memory of any one, and the size of all their files. */
  megabytes: number;
  bytes: number;
}

export interface Supervision {
  runner: Runner;
  signal: AbortSignal;
  onProgress?: (fraction: number, text: string) => void;
}

export class WorkFolder extends FolderShelf {
  /** By kind of job: their figures, and the time from the start of the first to the end of the last in each round. */
  readonly jobs: Record<string, JobFigures> = {};
  readonly seconds: Record<string, number> = {};
  private key: string = '';
  private fraction: number = 0;

  private constructor(
    folder: string,
    /** Lets another run have the folder, with all that is in it. */
    readonly release: () => void,
  ) {
    super(folder);
  }

  /** Takes over what an earlier run with the same input has left, and clears away that of any other. */
  static async open(folder: string, input: Records): Promise<WorkFolder> {
    let opened: WorkFolder | undefined;
    try {
      mkdirSync(statePath(folder, 'staging'), { recursive: true });
      opened = new WorkFolder(folder, lockFolder(folder, 'run'));
      await opened.store(input);
      return opened;
    } catch (error) {
      opened?.release();
      throw fileError('bad-output', folder, error);
    }
  }

  remove(): void {
    this.release();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  workplace(supervision: Supervision): Workplace & { run(steps: PartTask['step'][], until: number): Promise<void> } {
    return {
      read: (file, record) => this.read(file, record),
      run: (steps: PartTask['step'][], until: number) => this.run(steps, until, supervision),
    };
  }

  private async store(input: Records): Promise<void> {
    const { version } = JSON.parse(readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8'));
    const hash = createHash('sha256').update(version);
    for (const chunk of encodeRecords(input)) hash.update(chunk);
    this.key = hash.digest('hex');
    const path = join(this.folder, KEY);
    if (existsSync(path) && readFileSync(path, 'utf8') === this.key && this.has(INPUT)) return;
    for (const name of [KEY, ...readdirSync(this.folder).filter((name) => !name.startsWith('.'))])
      rmSync(join(this.folder, name), { force: true });
    await writeFiles([
      { name: join(this.folder, INPUT), chunks: encodeRecords(input) },
      { name: path, chunks: [Buffer.from(this.key)] },
    ]);
  }

  private async run(
    steps: PartTask['step'][],
    until: number,
    { runner, signal, onProgress }: Supervision,
  ): Promise<void> {
    const [{ kind }, { folder, fraction }, started] = [steps[0], this, performance.now()];
    const figures = (this.jobs[kind] ??= { count: 0, doneEarlier: 0, cpuSeconds: 0, megabytes: 0, bytes: 0 });
    let done = 0;
    const show = (): void =>
      onProgress?.(fraction + ((until - fraction) * done) / steps.length, `${kind}: ${done} of ${steps.length}`);
    show();
    await inLanes(steps.length, runner, signal, async (index, stop) => {
      const step = steps[index];
      const job: Job = {
        input: join(folder, INPUT),
        folder,
        fileName: step.file,
        task: { kind: 'part', step, options: {} },
        caps: NO_CAPS,
      };
      const id = digestOf(job, this.key);
      const isDone = step.kind === 'piece' ? existsSync(join(folder, step.file)) : this.has(step.file);
      for (let tries = 1; !isDone; tries++) {
        const { failure, figures: own } = (await produce(runner, job, id, step.file, stop)).outcome;
        runner.forget?.(id);
        figures.cpuSeconds += own.cpuSeconds ?? 0;
        figures.megabytes = Math.max(figures.megabytes, own.megabytes ?? 0);
        if (!failure) break;
        if (failure.code !== 'crash' || tries === MOST_TRIES) throw errorOf(failure, step.file);
      }
      figures.count++;
      figures.doneEarlier += +isDone;
      figures.bytes += statSync(join(folder, step.file)).size;
      done++;
      show();
    });
    if (signal.aborted) throw new TetsmithError('stopped', 'interrupted; the same command carries on');
    this.fraction = until;
    this.seconds[kind] = (this.seconds[kind] ?? 0) + (performance.now() - started) / 1000;
  }
}

/** Whether an error says nothing about the model, so that what has been done is worth keeping. */
export function isCircumstance(error: unknown): boolean {
  return !(error instanceof TetsmithError) || error.code === 'stopped' || error.code === 'bad-output';
}

function errorOf({ code, message }: Failure, file: string): TetsmithError {
  const lasting = `the job ${file} failed: ${message}; once that is mended, the same command carries on`;
  if (code === 'refused' || code === 'bad-output') return new TetsmithError('bad-output', lasting);
  if (code === 'crash' || code === 'memory' || code === 'timeout') return new TetsmithError('stopped', lasting);
  return new TetsmithError(code, message);
}
