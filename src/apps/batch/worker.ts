import { once, setMaxListeners } from 'node:events';
import { basename, isAbsolute, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Failure, type Job, type Outcome, statePath } from './job.js';
import { isWithin, realPath } from './paths.js';
import { Pool } from './pool.js';
import { type QueueAddress, connect } from './redis.js';

/** A job goes to another worker when its own has been silent this long. Children do the work, so a worker is never busy. */
const LOCK_MILLISECONDS = 10_000;
const STALL_CHECK_MILLISECONDS = 2000;
/** A model that has seen this many workers vanish is taken to be the cause. */
const MOST_STALLS = 5;
/** How long handing jobs back may hold up the end of the command. */
const CLOSE_MILLISECONDS = 3000;
/** How long it takes no new job after Redis has answered with an error. */
const PAUSE_MILLISECONDS = 1000;

export interface WorkerOptions extends QueueAddress {
  /** The only folders under which it reads and writes. */
  folders: string[];
  jobs: number;
  signal: AbortSignal;
  onOutcome: (job: Job, outcome: Outcome) => void;
}

/** Takes jobs from the queue until the signal comes, and then hands back those in hand. */
export async function serveQueue(options: WorkerOptions): Promise<void> {
  const { jobs } = options;
  const roots = options.folders.map(realPath);
  const { bullmq, redis, settings, report, denied } = await connect(options);
  const signal = AbortSignal.any([options.signal, denied]);
  const pool = new Pool(jobs);
  setMaxListeners(0, signal);
  const worker = new bullmq.Worker<Job, Outcome>(
    options.queue,
    async (queued, token) => {
      // The coordinator queues such a job again.
      if (!queued.data?.input) throw new Error('Redis lost the content of the job');
      const failure = refusal(queued.data, roots);
      try {
        const outcome = failure ? { figures: {}, failure } : await pool.run(queued.data, queued.id!, signal);
        options.onOutcome(queued.data, outcome);
        return outcome;
      } catch (error) {
        if (!signal.aborted) throw error;
        await queued.moveToWait(token);
        throw new bullmq.WaitingError();
      }
    },
    {
      ...settings,
      concurrency: jobs,
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: STALL_CHECK_MILLISECONDS,
      maxStalledCount: MOST_STALLS,
    },
  );
  // BullMQ tries a command that failed again at once, which would keep both sides busy for as long as the fault lasts.
  worker.on('error', (error) => {
    if (signal.aborted) return;
    report(error);
    if (error.name !== 'ReplyError' || worker.isPaused()) return;
    worker
      .pause(true)
      .then(() => delay(PAUSE_MILLISECONDS, undefined, { signal }))
      .then(() => worker.resume())
      .catch((error) => signal.aborted || report(error));
  });
  options.onNotice(`taking ${jobs} at a time from the queue "${options.queue}", under ${roots.join(', ')}`);
  if (!signal.aborted) await once(signal, 'abort');
  await Promise.race([worker.close(), delay(CLOSE_MILLISECONDS, undefined, { ref: false })]);
  await pool.close();
  redis.disconnect();
  denied.throwIfAborted();
}

/** Whoever can reach Redis can write a job, so its paths are checked here, with links followed. */
function refusal({ input, folder, fileName }: Job, roots: string[]): Failure | undefined {
  if (basename(fileName) !== fileName || fileName === '..')
    return { code: 'refused', message: `${fileName} is no plain file name` };
  const isAllowed = (path: string): boolean =>
    isAbsolute(path) && resolve(path) === path && roots.some((root) => isWithin(root, realPath(path)));
  const outside = isAllowed(input) ? (isAllowed(statePath(folder, 'staging')) ? undefined : folder) : input;
  if (outside === undefined) return undefined;
  return { code: 'refused', message: `${outside} is not under the folders that the worker was started with` };
}
