import { TetsmithError } from '../base/errors.js';
import type { Warning } from '../base/report.js';
import type { MeshOptions } from '../options/mesh-options.js';
import { WorkerPool } from './worker-pool.js';

/** How long the work may hold the thread before timers and signals get their turn. */
const TURN_MILLISECONDS = 100;

/** One call's clock: it drives the stages, times them, reports progress, and knows when to stop. */
export class Run {
  readonly seconds: Record<string, number> = {};
  /** What features have to say, for the report. */
  readonly warnings: Warning[] = [];
  /** Whether a stage was cut short. */
  wasCutShort: boolean = false;
  /** The calling thread alone, except within `withPool`. */
  pool: WorkerPool = new WorkerPool(1);
  private readonly deadline: number;
  private lastTurn: number = performance.now();
  private fraction: number = 0;

  constructor(private readonly options: Pick<MeshOptions, 'timeLimit' | 'signal' | 'onProgress' | 'threads'>) {
    this.deadline = this.lastTurn + 1000 * (options.timeLimit ?? Infinity);
  }

  /** Does some work whose stages may start threads, and sees to it that none outlives it. */
  async withPool<T>(work: () => Promise<T>): Promise<T> {
    this.pool = new WorkerPool(this.options.threads);
    try {
      return await work();
    } finally {
      this.pool.stop();
      this.pool = new WorkerPool(1);
    }
  }

  /** Why the run must stop, if it must. */
  get stopReason(): string | undefined {
    if (this.options.signal?.aborted) return 'the run was cancelled';
    return performance.now() > this.deadline ? `the time limit of ${this.options.timeLimit} s was reached` : undefined;
  }

  /** Runs a stage that there is no mesh without. It ends with the progress at `until`. */
  async required<T>(stage: string, until: number, work: Iterator<unknown, T>): Promise<T> {
    const step = await this.drive(stage, until, work);
    if (!step) throw new TetsmithError('stopped', `${this.stopReason} before there was a valid mesh`);
    return step.value;
  }

  /** Runs a stage that leaves a valid mesh whenever it yields, for as long as there is time. */
  async bestEffort(stage: string, until: number, work: Iterator<unknown, void>): Promise<void> {
    if (!(await this.drive(stage, until, work))) this.wasCutShort = true;
  }

  /** Runs a stage to its end whatever the clock says. */
  async uninterruptible<T>(stage: string, until: number, work: Iterator<unknown, T>): Promise<T> {
    return (await this.drive(stage, until, work, false))!.value;
  }

  /** The same, for a stage that is one step. */
  finish<T>(stage: string, until: number, work: () => T): T {
    const start = performance.now();
    const result = work();
    this.seconds[stage] = (this.seconds[stage] ?? 0) + (performance.now() - start) / 1000;
    this.options.onProgress?.({ stage, fraction: (this.fraction = Math.max(this.fraction, until)) });
    return result;
  }

  /** A stage yields between steps; where it yields a promise, that is waited for. */
  private async drive<T>(
    stage: string,
    until: number,
    work: Iterator<unknown, T>,
    mayStop: boolean = true,
  ): Promise<{ value: T } | undefined> {
    const start = performance.now();
    try {
      while (!(mayStop && this.stopReason)) {
        this.options.onProgress?.({ stage, fraction: this.fraction });
        const step = work.next();
        this.fraction += Math.max(0, until - this.fraction) * (step.done ? 1 : 0.12);
        if (step.done) return step;
        if (step.value instanceof Promise) await step.value;
        if (performance.now() - this.lastTurn < TURN_MILLISECONDS) continue;
        await new Promise((resolve) => setTimeout(resolve));
        this.lastTurn = performance.now();
      }
      work.return?.();
      return undefined;
    } finally {
      this.seconds[stage] = (this.seconds[stage] ?? 0) + (performance.now() - start) / 1000;
    }
  }
}
