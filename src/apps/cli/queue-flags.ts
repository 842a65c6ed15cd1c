import { availableParallelism } from 'node:os';
import type { QueueAddress } from '../batch/redis.js';
import type { FlagTable } from './flags.js';
import { printNotice } from './print.js';
import { badValue, readCount } from './values.js';

interface QueueFlags {
  jobs?: number;
  redis?: string;
  queue?: string;
}

/** What `batch` and `worker` have in common. */
export const QUEUE_FLAGS: FlagTable<QueueFlags> = {
  heading: 'Processes and machines:',
  flags: [
    ['-j, --jobs <count>', 'jobs', readCount, 'models at a time on this machine (default: its cores)'],
    ['--redis <url>', 'redis', String, 'the Redis that holds the queue, such as redis://host:6379'],
    ['--queue <name>', 'queue', readQueueName, 'keeps groups of workers on one Redis apart (default: tetsmith)'],
  ],
};

function readQueueName(text: string, flag: string): string {
  if (!/^[\w.-]+$/.test(text)) throw badValue(flag, text, 'letters, digits, dots and dashes');
  return text;
}

export function resolveQueueFlags({ jobs, redis, queue }: QueueFlags): { jobs: number; address?: QueueAddress } {
  const address = redis === undefined ? undefined : { url: redis, queue: queue ?? 'tetsmith', onNotice: printNotice };
  return { jobs: jobs ?? availableParallelism(), address };
}
