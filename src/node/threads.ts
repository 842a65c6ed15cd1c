import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Threads } from '../threads/no-threads.js';

export const threads: Threads = {
  cores: availableParallelism,
  start(assignment, deliver) {
    // The parent's own flags, such as --input-type or --eval, are not all ones that a thread can take.
    const worker = new Worker(new URL('./thread-entry.js', import.meta.url), { workerData: assignment, execArgv: [] });
    worker.on('message', ({ index, block }) => deliver(index, block));
    const failure = new Promise<never>((_, reject) => worker.on('error', reject));
    return { failure, stop: () => void worker.terminate() };
  },
};
