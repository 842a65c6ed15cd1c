import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { type Running, Workspace, cubeObj, until } from '../cli/harness.js';
import { BATCH, attempts, childrenOf, cubeFiles, isBusy, isRunning, meshesIn, rowsOf } from './harness.js';

const PASSWORD = 'open-sesame';

/** A Redis of the test's own on loopback. It saves nothing, so a restart loses the whole queue. */
async function redisFor(space: Workspace): Promise<{ flag: string; server: Running; start: () => Promise<Running> }> {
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
  return { flag: `--redis redis://:${PASSWORD}@127.0.0.1:${port}`, server: await start(), start };
}

async function kill({ child, ended }: Running): Promise<void> {
  child.kill('SIGKILL');
  await ended;
}

describe('a batch on Redis', () => {
  it('loses nothing to a killed worker, coordinator or Redis, and makes the files of a local run', async () => {
    const space = new Workspace(cubeFiles(36, 3));
    const { flag, server, start } = await redisFor(space);
    await space.run('batch in -o local --edge-length 1');
    const first = space.start(`${BATCH} ${flag}`);
    const doomed = space.start(`worker ${flag} --jobs 1`);
    // The worker runs only in short turns, so that there is work left at each kill however fast the machine is.
    const progress = async (): Promise<void> => {
      const goal = attempts(space) + 2;
      doomed.child.kill('SIGCONT');
      await until(() => attempts(space) >= goal);
      doomed.child.kill('SIGSTOP');
    };

    await progress();
    await kill(first);
    const second = space.start(`${BATCH} ${flag} --json`);
    await progress();
    await kill(server);
    await until(() => second.output.stderr.includes('lost Redis'));
    await start();
    await until(() => second.output.stderr.includes('is back'));
    await progress();
    await kill(doomed);
    expect(attempts(space)).toBeLessThan(36);
    const survivor = space.start(`worker ${flag} --jobs 2`);

    const result = await second.ended;
    expect(JSON.parse(result.stdout)).toMatchObject({ done: 36, failed: 0 });
    expect(attempts(space)).toBe(36);
    expect(meshesIn(space, 'out')).toEqual(meshesIn(space, 'local'));
    expect(JSON.stringify([first, second, doomed, survivor].map(({ output }) => output))).not.toContain(PASSWORD);
  });

  it.each(['SIGINT', 'SIGKILL'] as const)('passes on the model that a worker had in hand at %s', async (signal) => {
    const space = new Workspace({ 'in/a.obj': cubeObj(100) });
    const { flag } = await redisFor(space);
    space.start(`${BATCH} ${flag}`);
    const first = space.start(`worker ${flag}`);
    await until(() => childrenOf(first).some(isBusy));
    const children = childrenOf(first);
    first.child.kill(signal);
    expect(await first.ended).toMatchObject({ signal });
    const second = space.start(`worker ${flag}`);
    await until(() => childrenOf(second).length > 0);
    expect(children.filter(isRunning)).toEqual([]);
    expect(attempts(space)).toBe(0);
  });

  it('has a worker refuse paths outside its folders, and tries them again later', async () => {
    const space = new Workspace({ 'in/a.obj': cubeObj(1), 'private/b.obj': cubeObj(1) });
    symlinkSync(space.path('private/b.obj'), space.path('in/b.obj'));
    const { flag } = await redisFor(space);
    const runWith = async (folders: string): Promise<(string | undefined)[]> => {
      const worker = space.start(`worker ${flag} ${folders}`);
      await space.run(`${BATCH} ${flag}`);
      worker.child.kill('SIGINT');
      await worker.ended;
      return rowsOf(space).map(({ cause }) => cause);
    };
    expect(await runWith('in')).toEqual(['refused', 'refused']);
    expect(await runWith('in out')).toEqual([undefined, 'refused']);
    expect(await runWith('in out private')).toEqual([undefined, undefined]);
  });

  it('says why Redis cannot be used, and never shows the password', async () => {
    const space = new Workspace(cubeFiles(1));
    const { flag, server } = await redisFor(space);
    const expectRefusal = async (line: string, message: RegExp): Promise<void> => {
      const { code, stdout, stderr } = await space.run(line);
      expect({ code, stdout, stderr }).toEqual({
        code: 2,
        stdout: '',
        stderr: expect.stringMatching(/^tetsmith: .*\n$/),
      });
      expect(stderr).toMatch(message);
      expect(stderr).not.toContain('sesame');
    };
    await expectRefusal(`${BATCH} ${flag.replace('open', 'shut')}`, /WRONGPASS/);
    await expectRefusal(`${BATCH} ${flag.replace('open-', 'open/')}`, /must be a URL/);
    await expectRefusal(`${BATCH} ${flag.replace('--redis ', '--reddis=')}`, /unknown option/);
    await kill(server);
    await expectRefusal(`${BATCH} ${flag}`, /cannot use Redis at 127.0.0.1:\d+: ECONNREFUSED/);
    await expectRefusal(`worker ${flag}`, /cannot use Redis/);
    expect(existsSync(space.path('out'))).toBe(false);
  });
});
