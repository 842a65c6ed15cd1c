import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import type { Threads } from '../parallel/no-threads.js';

export const threads: Threads = {
  cores: availableParallelism,
  start(deliver, fail) {
    // Most runs start no thread, and should not wait for the module to load.
    const { Worker } = createRequire(import.meta.url)('node:worker_threads') as typeof import('node:worker_threads');
    // The parent's own flags, such as --input-type or --eval, are not all ones that a thread can take.
    const worker = new Worker(new URL('./thread-entry.js', import.meta.url), { execArgv: [] });
    worker.on('message', deliver).on('error', fail);
    return { send: (order) => worker.postMessage(order), stop: () => void worker.terminate() };
  },
};
