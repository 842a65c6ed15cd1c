// `tetsmith/worker` in Node.
import { Worker } from 'node:worker_threads';
import type * as web from '../worker/index.js';
import { caller } from '../worker/protocol.js';

/** Runs one of tetsmith's long calls on a thread of its own. */
export const inWorker: typeof web.inWorker = caller((onReply) => {
  // The caller's own flags are not passed on: some, such as --input-type, keep a worker from starting.
  const worker = new Worker(new URL('./in-worker-entry.js', import.meta.url), { execArgv: [] });
  worker.on('message', onReply);
  worker.on('error', (error: NodeJS.ErrnoException) =>
    onReply({ code: error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'too-large' : 'internal', message: error.message }),
  );
  worker.on('exit', () => onReply({ code: 'internal', message: 'the worker ended without a result' }));
  return { post: (request) => worker.postMessage(request), end: () => void worker.terminate() };
});
