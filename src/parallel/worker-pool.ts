import { threads } from '#threads';
import { type NumberArray, type NumberKind, allocate } from '../../kernel/arrays.js';
import type { Thread } from './no-threads.js';
import { share } from './share.js';
import type { SharedTime } from './sharing.js';

/** How often a thread that only waits for the others looks at the clock. */
const WAIT_MILLISECONDS = 50;
const PENDING = Symbol('pending');

/**
 * Work that falls into numbered pieces. What a piece gives must depend on the data and its number alone, so that it
 * does not matter which thread takes it. Each task is listed in `parallel-tasks.ts`, where other threads look it up by name.
 */
export interface ParallelTask<Data, Result> {
  name: string;
  /**
   * Sets a thread up, and returns what does one piece there. Other threads get a copy of the data, apart from arrays in
   * shared memory.
   */
  open(data: Data): (piece: number) => Generator<void, Result>;
}

/** The calling thread, and the workers that join it once they are started. One that is late or busy just does less. */
export class WorkerPool {
  readonly sharedTime: SharedTime = { seconds: 0, threadSeconds: 0 };
  private readonly workers: Thread[] = [];
  private readonly most: number;
  private readonly pending: Map<number, unknown[]> = new Map();
  private orders: number = 0;
  private failure: { error: unknown } | undefined;
  private wake: () => void = () => undefined;

  /** By default there may be a thread for each core. */
  constructor(most: number | undefined) {
    this.most = threads && typeof SharedArrayBuffer === 'function' ? (most ?? threads.cores()) : 1;
  }

  get size(): number {
    return 1 + this.workers.length;
  }

  /** Starts threads until there are so many, the calling one included, or as many as there may be. */
  start(wanted: number): void {
    while (this.size + 1 <= Math.min(wanted, this.most))
      this.workers.push(
        threads!.start(
          ({ id, piece, result }) => {
            this.pending.get(id)?.splice(piece, 1, result);
            this.wake();
          },
          (error) => {
            this.failure ??= { error };
            this.wake();
          },
        ),
      );
  }

  stop(): void {
    for (const worker of this.workers.splice(0)) worker.stop();
  }

  /** Zeros that all of the present pool can write to. */
  allocate<T extends NumberArray>(Kind: NumberKind<T>, length: number): T {
    return allocate(Kind, length, this.size > 1);
  }

  /** Sets the workers to a task at once. What it returns joins them in it, and gathers the results. */
  submit<Data, Result>(task: ParallelTask<Data, Result>, data: Data, count: number): Generator<unknown, Result[]> {
    const id = this.orders++;
    const next = this.allocate(Int32Array, 1);
    const results = new Array<Result | typeof PENDING>(count).fill(PENDING);
    this.pending.set(id, results);
    const order = this.size > 1 && count > 1 && { id, name: task.name, data: share(data), count, next };
    if (order) for (const worker of this.workers) worker.send(order);
    return this.join(id, task.open(data), next, results);
  }

  private *join<Result>(
    id: number,
    work: (piece: number) => Generator<void, Result>,
    next: Int32Array,
    results: (Result | typeof PENDING)[],
  ): Generator<unknown, Result[]> {
    const started = performance.now();
    for (let piece; (piece = Atomics.add(next, 0, 1)) < results.length; yield) results[piece] = yield* work(piece);
    while (results.includes(PENDING)) {
      if (this.failure) throw this.failure.error;
      yield this.news();
    }
    this.pending.delete(id);
    const seconds = results.length > 1 ? (performance.now() - started) / 1000 : 0;
    this.sharedTime.seconds += seconds;
    this.sharedTime.threadSeconds += seconds * Math.min(this.size, results.length);
    return results as Result[];
  }

  private async news(): Promise<void> {
    let timer;
    await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), WAIT_MILLISECONDS)));
    clearTimeout(timer);
  }
}

/** Makes a piece of a task of a function that is short enough not to yield. */
export function atOnce<Result>(work: (piece: number) => Result): (piece: number) => Generator<void, Result> {
  // eslint-disable-next-line require-yield
  return function* (piece) {
    return work(piece);
  };
}

/** Does some work for a pool on the calling thread alone, and without a pause. */
export function alone<Result>(work: (pool: WorkerPool) => Generator<unknown, Result>): Result {
  const steps = work(new WorkerPool(1));
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
