import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import type { QueueAddress } from '../batch/redis.js';
import { type FlagTable, addFlags } from './flags.js';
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

/** More parts would weigh on the coordinator, which keeps samples of each. */
const MOST_PARTS = 4096;

export interface PartsRequest {
  parts: number;
  address?: QueueAddress;
}

/** Adds the flags for making one mesh as several jobs. Returns what reads them; that gives nothing without --parts. */
export function addPartsFlags(command: Command): () => Promise<PartsRequest | undefined> {
  const help = 'make the mesh in so many parts, with no process holding the whole';
  const partsFlags = addFlags<{ parts?: number }>(command, {
    heading: QUEUE_FLAGS.heading,
    flags: [['--parts <count>', 'parts', readCount, help]],
  });
  const queueFlags = addFlags(command, QUEUE_FLAGS, ['redis', 'queue']);
  return async () => {
    const [{ parts }, flags] = [await partsFlags(), await queueFlags()];
    if (flags.queue !== undefined && flags.redis === undefined)
      throw new TetsmithError('bad-option', '--queue needs --redis URL');
    if (parts === undefined && flags.redis !== undefined)
      throw new TetsmithError('bad-option', '--redis needs --parts N');
    if (parts === undefined) return undefined;
    if (parts > MOST_PARTS) throw badValue('--parts', String(parts), `at most ${MOST_PARTS}`);
    return { parts, address: resolveQueueFlags(flags).address };
  };
}
