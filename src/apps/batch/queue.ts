import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Job, Outcome, Runner } from './job.js';
import { type Connection, type QueueAddress, connect } from './redis.js';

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
  private hasMissedWorkers: boolean = false;

  private constructor(
    private readonly queue: Queue<Job, Outcome>,
    private readonly connection: Connection,
    private readonly onNotice: (message: string) => void,
  ) {}

  static async open(address: QueueAddress): Promise<QueueRunner> {
    const connection = await connect(address);
    const { bullmq, settings } = connection;
    const defaultJobOptions = { removeOnComplete: KEEP, removeOnFail: KEEP };
    const queue = new bullmq.Queue<Job, Outcome>(address.queue, { ...settings, defaultJobOptions });
    const runner = new QueueRunner(queue, connection, address.onNotice);
    queue.on('error', (error) => runner.report(error));
    setMaxListeners(0, connection.denied);
    void runner.watch();
    return runner;
  }

  run(job: Job, id: string, signal: AbortSignal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const signals = [signal, this.connection.denied];
      for (const each of signals) each.throwIfAborted();
      const onAbort = (): void => reject(signals.find(({ aborted }) => aborted)!.reason);
      for (const each of signals) each.addEventListener('abort', onAbort);
      const finish = (outcome: Outcome): void => {
        for (const each of signals) each.removeEventListener('abort', onAbort);
        this.pending.delete(id);
        resolve(outcome);
      };
      this.pending.set(id, { job, resolve: finish });
      this.enqueue([id]).catch((error) => this.report(error));
    });
  }

  /** Redis takes the commands of a connection in order, so there is no need to wait, perhaps through an outage. */
  forget(id: string): void {
    this.queue.remove(id).catch((error) => this.report(error));
  }

  /** Takes back the jobs that no worker has begun. Those in hand are finished, and wait for the next run. */
  async close(): Promise<void> {
    this.isClosed = true;
    const withdraw = async (): Promise<void> => {
      const waiting = await this.queue.getRanges(['waiting']);
      await Promise.all(waiting.filter((id) => this.pending.has(id)).map((id) => this.queue.remove(id)));
    };
    await Promise.race([withdraw().catch(() => {}), delay(CLOSE_MILLISECONDS, undefined, { ref: false })]);
    this.connection.redis.disconnect();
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
        this.report(error as Error);
      }
      await delay(POLL_MILLISECONDS);
    }
  }

  private async collect(): Promise<void> {
    const finished = (await this.queue.getRanges(['completed', 'failed'])).filter((id) => this.pending.has(id));
    for (const queued of await Promise.all(finished.map((id) => this.queue.getJob(id)))) {
      if (!queued?.finishedOn || !queued.data?.input) continue;
      const failure = { code: 'crash', message: `the worker failed: ${queued.failedReason}` } as const;
      this.pending.get(queued.id!)?.resolve(queued.returnvalue ?? { figures: {}, failure });
    }
  }

  /** Redis evicts single keys: a job's content can go and leave its id in a list, or the list and leave the content. */
  private async audit(): Promise<void> {
    const { queue, pending } = this;
    const ids = [...pending.keys()];
    const listed = new Set(await queue.getRanges(['waiting', 'active', 'completed', 'failed']));
    const hasContent = await Promise.all(ids.map((id) => this.connection.redis.hexists(queue.toKey(id), 'data')));
    const lost = ids.filter((id, i) => !listed.has(id) || !hasContent[i]);
    // What is left of a job would make the new one count as a duplicate. One that a worker still holds waits its turn.
    const isRemoved = await Promise.all(lost.map((id) => queue.remove(id)));
    await this.enqueue(lost.filter((id, i) => isRemoved[i] && pending.has(id)));

    // A user who may not list the clients only misses this hint.
    const missesWorkers = pending.size > 0 && (await queue.getWorkersCount().catch(() => NaN)) === 0;
    if (missesWorkers && !this.hasMissedWorkers && !this.isClosed)
      this.onNotice('no worker is connected; start one with tetsmith worker --redis URL FOLDER...');
    this.hasMissedWorkers = missesWorkers;
  }

  private report(error: Error): void {
    if (!this.isClosed) this.connection.report(error);
  }
}
