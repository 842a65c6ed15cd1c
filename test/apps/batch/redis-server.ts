import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { type Running, type Workspace, until } from '../cli/harness.js';

export const PASSWORD = 'open-sesame';

/** A Redis of the test's own on loopback. It saves nothing, so a restart loses the whole queue. */
export async function redisFor(
  space: Workspace,
): Promise<{ flag: string; server: Running; start: () => Promise<Running>; admin: () => Redis }> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const start = async (): Promise<Running> => {
    const settings = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', PASSWORD];
    const server = space.spawn('redis-server', settings);
    await until(() => server.output.stdout.includes('Ready to accept connections'));
    return server;
  };
  const admin = (): Redis => {
    const client = new Redis(port, '127.0.0.1', { password: PASSWORD });
    onTestFinished(() => client.disconnect());
    return client;
  };
  return { admin, flag: `--redis redis://:${PASSWORD}@127.0.0.1:${port}`, server: await start(), start };
}

export async function kill({ child, ended }: Running): Promise<void> {
  child.kill('SIGKILL');
  await ended;
}
