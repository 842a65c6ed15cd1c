import { type ParallelTask, type WorkerPool, atOnce } from './worker-pool.js';

/** The items in a run. It does not depend on the pool, so neither do sums that are taken run by run. */
const RUN = 32_768;

/** A task that goes through numbered items once, a run of them in each piece. */
export type Pass<Data, Result> = ParallelTask<{ data: Data; count: number }, Result>;

export function pass<Data, Result>(
  name: string,
  work: (data: Data, from: number, to: number) => Result,
): Pass<Data, Result> {
  return { name, open: ({ data, count }) => atOnce((run) => work(data, run * RUN, Math.min((run + 1) * RUN, count))) };
}

/** Sets the workers to a pass, and returns what joins them in it and gathers a result for each run. */
export function startPass<Data, Result>(
  pool: WorkerPool,
  task: Pass<Data, Result>,
  data: Data,
  count: number,
): Generator<unknown, Result[]> {
  return pool.submit(task, { data, count }, Math.ceil(count / RUN));
}
