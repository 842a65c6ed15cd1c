import { parentPort, workerData } from 'node:worker_threads';
import { type Assignment, type Task, type Workshop, workThrough } from '../threads/block-work.js';
import { revive } from '../threads/share.js';

const { workshop, tasks, counters } = workerData as Assignment;
const steps = workThrough(revive(workshop) as Workshop, tasks.map(revive) as Task[], counters, (index, block) => {
  const { positions, corners, neighbours, sources } = block;
  parentPort!.postMessage(
    { index, block },
    [positions, corners, neighbours, sources].map(({ buffer }) => buffer as ArrayBuffer),
  );
});
while (!steps.next().done);
