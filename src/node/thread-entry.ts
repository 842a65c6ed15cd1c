import { parentPort } from 'node:worker_threads';

import { PARALLEL_TASKS } from '../pipeline/parallel-tasks.js';
import type { Order } from '../parallel/no-threads.js';
import { revive } from '../parallel/share.js';

parentPort!.on('message', ({ id, name, data, count, next }: Order) => {
  if (Atomics.load(next, 0) >= count) return;
  const work = PARALLEL_TASKS.find((task) => task.name === name)!.open(revive(data) as never);
  for (let piece; (piece = Atomics.add(next, 0, 1)) < count;) {
    const steps = work(piece);
    let step = steps.next();
    while (!step.done) step = steps.next();
    // Handing a buffer over would spare a copy, but from then on V8 would check every access to every array for it.
    parentPort!.postMessage({ id, piece, result: step.value });
  }
});
