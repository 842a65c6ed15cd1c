import { setTimeout as delay } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Job, Outcome, Runner } from './job.js';
import { type QueueAddress, connect } from './redis.js';

/** How many models are in the queue at a time. It bounds both the coordinator's memory and the useful number of cores. */
const WINDOW = 2000;
const POLL_MILLISECONDS = 100;
/** Every so many polls, jobs that Redis has forgotten are queued again. */
const POLLS_PER_AUDIT = 30;
/** Outcomes that no coordinator came back for are dropped after a month. */
const KEEP = { age: 30 * 24 * 3600 };
/** How long tidying the queue may hold up the end of the command. */
const CLOSE_MILLISECONDS = 2000;

/**
 * Has jobs done by workers, through BullMQ. The journal is the truth and the queue only a means: a job's id follows
 * from its content, so queueing it twice does nothing, and whatever Redis loses is simply queued again.
 */
export class QueueRunner implements Runner {
  readonly capacity: number = WINDOW;
  private readonly pending: Map<string, { job: Job; resolve: (outcome: Outcome) => void }> = new Map();
  private isClosed: boolean = false;
  private lastNotice: string = '';

  private constructor(
    private readonly queue: Queue<Job, Outcome>,
    private readonly redis: Redis,
    private readonly onNotice: (message: string) => void,
  ) {}

  static async open(address: QueueAddress): Promise<QueueRunner> {
    const { bullmq, redis } = await connect(address);
    const defaultJobOptions = { removeOnComplete: KEEP, removeOnFail: KEEP };
    const queue = new bullmq.Queue<Job, Outcome>(address.queue, { connection: redis, defaultJobOptions });
    // The connection reports its own comings and goings.
    queue.on('error', () => {});
    const runner = new QueueRunner(queue, redis, address.onNotice);
    void runner.watch();
    return runner;
  }

  run(job: Job, id: string, signal: AbortSignal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const onAbort = (): void => reject(signal.reason);
      signal.addEventListener('abort', onAbort);
      const finish = (outcome: Outcome): void => {
        signal.removeEventListener('abort', onAbort);
        this.pending.delete(id);
        resolve(outcome);
      };
      this.pending.set(id, { job, resolve: finish });
      this.enqueue([id]).catch((error) => this.notice(error.message));
    });
  }

  /** Redis takes the commands of a connection in order, so there is no need to wait, perhaps through an outage. */
  forget(id: string): void {
    this.queue.remove(id).catch((error) => this.notice(error.message));
  }

  /** Takes back the jobs that no worker has begun. Those in hand are finished, and wait for the next run. */
  async close(): Promise<void> {
    this.isClosed = true;
    const withdraw = async (): Promise<void> => {
      const waiting = await this.queue.getRanges(['waiting']);
      await Promise.all(waiting.filter((id) => this.pending.has(id)).map((id) => this.queue.remove(id)));
    };
    await Promise.race([withdraw().catch(() => {}), delay(CLOSE_MILLISECONDS, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private async enqueue(ids: string[]): Promise<void> {
    await this.queue.addBulk(
      ids.map((jobId) => ({ name: 'model', data: this.pending.get(jobId)!.job, opts: { jobId } })),
    );
  }

  /** Polls rather than listens, since events are missed while either side is down. */
  private async watch(): Promise<void> {
    for (let polls = 1; !this.isClosed; polls++) {
      try {
        await this.collect();
        if (polls % POLLS_PER_AUDIT === 0) await this.audit();
      } catch (error) {
        this.notice((error as Error).message);
      }
      await delay(POLL_MILLISECONDS);
    }
  }

  private async collect(): Promise<void> {
    const finished = (await this.queue.getRanges(['completed', 'failed'])).filter((id) => this.pending.has(id));
    for (const queued of await Promise.all(finished.map((id) => this.queue.getJob(id)))) {
      if (!queued?.finishedOn) continue;
      const failure = { code: 'crash', message: `the worker failed: ${queued.failedReason}` } as const;
      this.pending.get(queued.id!)?.resolve(queued.returnvalue ?? { figures: {}, failure });
    }
  }

  private async audit(): Promise<void> {
    const known = new Set(await this.queue.getRanges(['waiting', 'active', 'completed', 'failed']));
    await this.enqueue([...this.pending.keys()].filter((id) => !known.has(id)));
    if (this.pending.size > 0 && (await this.queue.getWorkersCount()) === 0)
      this.notice('no worker is connected; start one with tetsmith worker --redis URL FOLDER...');
  }

  private notice(message: string): void {
    if (message !== this.lastNotice && !this.isClosed) this.onNotice(message);
    this.lastNotice = message;
  }
}
