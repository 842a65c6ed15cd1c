import { existsSync, symlinkSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Workspace, cubeObj, until } from '../cli/harness.js';
import { BATCH, attempts, childrenOf, cubeFiles, isBusy, isRunning, meshesIn, rowsOf } from './harness.js';
import { PASSWORD, kill, redisFor } from './redis-server.js';

async function waitingJobs(redis: Redis, count: number): Promise<string[]> {
  while ((await redis.llen('bull:tetsmith:wait')) < count) await delay(20);
  return redis.lrange('bull:tetsmith:wait', 0, -1);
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

  it('works for a user who may not run INFO, with the password in the environment', async () => {
    const space = new Workspace(cubeFiles(2));
    const { flag, admin } = await redisFor(space);
    await admin().acl('SETUSER', 'mesher', 'on', '>p@ss/w%rd', '~bull:*', '+@all', '-@dangerous');
    vi.stubEnv('TETSMITH_REDIS_PASSWORD', 'p@ss/w%rd');
    onTestFinished(() => void vi.unstubAllEnvs());
    const asUser = flag.replace(`:${PASSWORD}`, 'mesher');
    const worker = space.start(`worker ${asUser} --jobs 1`);
    expect(await space.run(`${BATCH} ${asUser}`)).toMatchObject({ code: 0, stderr: '' });
    worker.child.kill('SIGTERM');
    expect(await worker.ended).toMatchObject({
      signal: 'SIGTERM',
      stderr: expect.stringMatching(/^tetsmith: taking .*\n$/),
    });
  });

  it('ends with the cause when the user is denied the queue', async () => {
    const space = new Workspace(cubeFiles(1));
    const { flag, admin } = await redisFor(space);
    await admin().acl('SETUSER', 'guest', 'on', `>${PASSWORD}`, '~other:*', '+@all');
    for (const command of ['worker', BATCH])
      expect(await space.run(`${command} ${flag.replace('//', '//guest')}`)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/cannot use Redis at .*NOPERM/),
      });
  });

  it('has a worker report an error of Redis once, not press on it, and carry on when it is over', async () => {
    const space = new Workspace(cubeFiles(2));
    const { flag, admin } = await redisFor(space);
    const redis = admin();
    await redis.set('bull:tetsmith:wait', 'no list');
    const worker = space.start(`worker ${flag} --jobs 1`);
    await until(() => worker.output.stderr.includes('WRONGTYPE'));
    await delay(1500);
    expect(Number(/errorstat_WRONGTYPE:count=(\d+)/.exec(await redis.info('errorstats'))![1])).toBeLessThan(100);
    await redis.del('bull:tetsmith:wait');
    expect(await space.json(`${BATCH} ${flag}`)).toMatchObject({ done: 2 });
    expect(worker.output.stderr.match(/WRONGTYPE/g)).toHaveLength(1);
  });

  it.each(['the list', 'the content'])('queues jobs again when %s of them is evicted', async (what) => {
    const space = new Workspace(cubeFiles(2));
    const { flag, admin } = await redisFor(space);
    const redis = admin();
    const batch = space.start(`${BATCH} ${flag} --json`);
    const ids = await waitingJobs(redis, 2);
    await redis.del((what === 'the list' ? ['wait'] : ids).map((key) => `bull:tetsmith:${key}`));
    space.start(`worker ${flag} --jobs 1`);
    expect(JSON.parse((await batch.ended).stdout)).toMatchObject({ done: 2, failed: 0 });
  });

  it('keeps the sizing out of the jobs, and makes the meshes of a local run', async () => {
    const sources = Array.from({ length: 200 }, (_, i) => ({
      type: 'point',
      at: [0, 0, i / 1000],
      length: 0.3,
    }));
    const space = new Workspace({ ...cubeFiles(2), 'sizing.json': JSON.stringify({ sources }) });
    const { flag, admin } = await redisFor(space);
    const redis = admin();
    const batch = space.start(`${BATCH} ${flag} --sizing sizing.json`);
    for (const id of await waitingJobs(redis, 2))
      expect(await redis.hstrlen(`bull:tetsmith:${id}`, 'data')).toBeLessThan(1000);
    space.start(`worker ${flag} --jobs 1`);
    await Promise.all([batch.ended, space.run('in/0.obj -o 0.mesh --edge-length 1 --sizing sizing.json')]);
    expect(space.read('out/0.mesh')).toBe(space.read('0.mesh'));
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
