// `tetsmith/worker` in browsers. In Node the same name leads to src/node/in-worker.ts, with the types given here.
import type { operations } from './operations.js';
import { type Caller, caller } from './protocol.js';
import { webThread } from './web-thread.js';

/**
 * Runs one of tetsmith's long calls on a thread of its own, so that a server or a page stays responsive. It takes the
 * function's name and then its arguments, which are copied. `signal` and `onProgress` work as they do in a direct call.
 *
 * @example
 * const mesh = await inWorker('tetrahedralize', surface, { edgeLength: '2%', signal });
 */
export const inWorker: Caller<typeof operations> = caller((onReply) =>
  // Bundlers find the worker's code by this very form of words.
  webThread(new Worker(new URL('./web-entry.js', import.meta.url), { type: 'module' }), onReply),
);
