import type { Redis } from 'ioredis';
import { TetsmithError } from '../../base/errors.js';

const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;

/** Where the queue is, and whom to tell when the connection to it comes and goes. */
export interface QueueAddress {
  url: string;
  queue: string;
  onNotice: (message: string) => void;
}

/** Loads the optional packages and connects. The first connection must succeed; after that it is retried for ever. */
export async function connect({
  url,
  onNotice,
}: QueueAddress): Promise<{ bullmq: typeof import('bullmq'); redis: Redis }> {
  const host = hostOf(url);
  const [bullmq, ioredis] = await Promise.all([import('bullmq'), import('ioredis')]).catch((cause) => {
    throw new TetsmithError('bad-option', '--redis needs two optional packages: npm install bullmq ioredis', { cause });
  });
  let hasConnected = false;
  const redis = new ioredis.Redis(url, {
    password: process.env.TETSMITH_REDIS_PASSWORD,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (hasConnected ? RETRY_MILLISECONDS : null),
  });
  let reason: string | undefined;
  redis.on('error', (error: NodeJS.ErrnoException) => (reason ??= error.code ?? error.message));
  // A port that accepts the connection and then says nothing would otherwise hold the command for ever.
  const timer = setTimeout(() => {
    reason ??= 'no answer';
    redis.disconnect();
  }, CONNECT_MILLISECONDS);
  try {
    await redis.connect();
    await redis.ping();
  } catch (error) {
    redis.disconnect();
    throw new TetsmithError('bad-option', `cannot use Redis at ${host}: ${reason ?? (error as Error).message}`);
  } finally {
    clearTimeout(timer);
  }
  hasConnected = true;
  const watch = (): void => {
    redis.once('reconnecting', () => {
      onNotice(`lost Redis at ${host}; waiting for it to come back`);
      redis.once('ready', () => {
        onNotice(`Redis at ${host} is back`);
        watch();
      });
    });
  };
  watch();
  return { bullmq, redis };
}

/** The part of the URL that may be shown. A malformed URL is never quoted, since any part of it may be the password. */
function hostOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (
    parsed &&
    /^rediss?:$/.test(parsed.protocol) &&
    parsed.hostname &&
    /^(\/\d*)?$/.test(parsed.pathname) &&
    !/[?#].*@/.test(url)
  )
    return parsed.host;
  const advice = 'a password goes before the host, with its special characters percent-encoded';
  throw new TetsmithError('bad-option', `--redis must be a URL such as redis://host:6379; ${advice}`);
}
