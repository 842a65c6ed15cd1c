import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Reply } from './child.js';
import { type Job, type Outcome, type Runner, statePath } from './job.js';
import { Supervisor } from './supervisor.js';

/** A child that still holds more than this after a job is replaced, so that the next model's figure is mostly its own. */
const MOST_HELD_BYTES = 400 * 2 ** 20;

/** Does jobs in child processes on this machine, so that a crash, a hang or a leak costs one model and no more. */
export class Pool implements Runner {
  private readonly idle: Supervisor[] = [];

  constructor(readonly capacity: number) {}

  async run(job: Job, _id: string, signal: AbortSignal): Promise<Outcome> {
    const staging = randomUUID();
    const folder = join(statePath(job.folder, 'staging'), staging);
    try {
      await mkdir(folder);
    } catch (error) {
      return { figures: {}, failure: { code: 'bad-output', message: (error as Error).message } };
    }
    const { figures, failure } = await this.attempt(job, join(folder, job.fileName), signal);
    if (failure || signal.aborted) await rm(folder, { recursive: true, force: true });
    signal.throwIfAborted();
    return failure ? { figures, failure } : { figures, staging };
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((child) => child.stop()));
  }

  private async attempt(job: Job, output: string, signal: AbortSignal): Promise<Reply> {
    let child = this.idle.pop();
    for (;;) {
      if (signal.aborted) {
        await child?.stop();
        return { figures: {} };
      }
      if (!child?.isAlive) child = new Supervisor();
      const reply = await child.run({ job, output }, signal);
      if ((reply.heldBytes ?? Infinity) < Math.min(MOST_HELD_BYTES, job.caps.bytes / 2)) this.idle.push(child);
      else await child.stop();
      // What earlier models left behind counts toward the cap, so only a fresh child's verdict on memory stands.
      if (reply.failure?.code !== 'memory' || child.jobs === 1) return reply;
      child = undefined;
    }
  }
}
