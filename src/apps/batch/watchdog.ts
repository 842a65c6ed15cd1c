// A thread in each child that kills it when it outgrows its cap or its parent is gone. The main thread cannot do this,
// since it may be deep in a loop; nor can V8's own limit, which does not count typed arrays.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { CAP, OVER_CAP, PEAK } from './gauge.js';
import { isAlive } from './processes.js';

/** A job can overshoot its cap by what it touches in this time. */
const WATCH_MILLISECONDS = 25;

const { gauge, parent } = workerData as { gauge: Float64Array; parent: number };

setInterval(() => {
  // Unix gives an orphan a new parent at once, while the old one may linger as a zombie; Windows does neither.
  if (process.ppid !== parent || !isAlive(parent)) process.kill(process.pid, 'SIGKILL');
  const bytes = process.memoryUsage.rss();
  gauge[PEAK] = Math.max(gauge[PEAK], bytes);
  if (bytes <= gauge[CAP]) return;
  writeSync(2, `${OVER_CAP}\n`);
  process.kill(process.pid, 'SIGKILL');
}, WATCH_MILLISECONDS);
