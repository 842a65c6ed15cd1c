import type { Redis } from 'ioredis';
import { TetsmithError } from '../../base/errors.js';

const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;
/** The same error is reported again only after this long. */
const REPEAT_MILLISECONDS = 60_000;
const DENIAL = /^(NOPERM|WRONGPASS|NOAUTH)|The user executing the script|ACL failure/;

/** Where the queue is, and whom to tell when the connection to it comes and goes. */
export interface QueueAddress {
  url: string;
  queue: string;
  onNotice: (message: string) => void;
}

export interface Connection {
  bullmq: typeof import('bullmq');
  redis: Redis;
  /** What BullMQ's queues and workers are to be made with. */
  settings: { connection: Redis; skipVersionCheck: boolean };
  /** Reports an error, unless it only follows from an outage or has just been reported. */
  report(error: Error): void;
  /** Aborts, with an error, once Redis has denied something for good. */
  denied: AbortSignal;
}

/** Loads the optional packages and connects. The first connection must succeed; after that it is retried for ever. */
export async function connect({ url, onNotice }: QueueAddress): Promise<Connection> {
  const host = hostOf(url);
  const [bullmq, ioredis] = await Promise.all([import('bullmq'), import('ioredis')]).catch((cause) => {
    throw new TetsmithError('bad-option', '--redis needs two optional packages: npm install bullmq ioredis', { cause });
  });
  let hasConnected = false;
  const redis = new ioredis.Redis(withPassword(url), {
    // The check runs INFO, which a user need not be allowed.
    enableReadyCheck: false,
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

  const denial = new AbortController();
  const reported = new Map<string, number>();
  const report = (error: Error): void => {
    const message = error.message.replace(/ script: .*/s, '');
    if (DENIAL.test(message))
      return denial.abort(new TetsmithError('bad-option', `cannot use Redis at ${host}: ${message}`));
    for (const [text, time] of reported) if (performance.now() - time > REPEAT_MILLISECONDS) reported.delete(text);
    if (redis.status !== 'ready' || 'syscall' in error || reported.has(message)) return;
    reported.set(message, performance.now());
    onNotice(`Redis at ${host}: ${message}`);
  };
  const mayRunInfo = await redis.info('server').then(Boolean, () => false);
  const settings = { connection: redis, skipVersionCheck: !mayRunInfo };
  return { bullmq, redis, settings, report, denied: denial.signal };
}

/** The URL with the password from the environment, unless it has one of its own. */
function withPassword(url: string): string {
  const parsed = new URL(url);
  parsed.password ||= encodeURIComponent(process.env.TETSMITH_REDIS_PASSWORD ?? '');
  return parsed.href;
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
