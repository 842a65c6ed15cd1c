import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIN, Workspace, cubeObj, until } from '../cli/harness.js';
import { BATCH, attempts, childrenOf, cubeFiles, isBusy, isRunning, meshesIn, rowsOf } from './harness.js';

const HUGE_THEN_SMALL = { 'in/a.obj': cubeObj(100), 'in/b.obj': cubeObj(1) };

describe.runIf(process.platform === 'linux')('a batch in trouble', () => {
  it.each([
    ['timeout', '--timeout 3'],
    ['memory', '--max-memory 200M'],
  ])('loses one model to %s', async (cause, flag) => {
    const space = new Workspace(HUGE_THEN_SMALL);
    await space.run(`${BATCH} --jobs 1 ${flag}`);
    expect(rowsOf(space)).toMatchObject([{ cause, triangles: 12 }, { status: 'done' }]);
  });

  it('loses one model to a crash, and keeps a second batch out meanwhile', async () => {
    const space = new Workspace(HUGE_THEN_SMALL);
    const batch = space.start(`${BATCH} --jobs 1`);
    await until(() => childrenOf(batch).length > 0);
    expect(await space.run(BATCH)).toMatchObject({ code: 2, stderr: expect.stringContaining('another batch') });
    process.kill(childrenOf(batch)[0], 'SIGKILL');
    expect((await batch.ended).code).toBe(1);
    expect(rowsOf(space)).toMatchObject([
      { cause: 'crash', message: 'the process ended with SIGKILL' },
      { status: 'done' },
    ]);
  });

  it('leaves no child behind when it is killed', async () => {
    const batch = new Workspace(HUGE_THEN_SMALL).start(`${BATCH} --jobs 2 --max-memory 16G`);
    await until(() => childrenOf(batch).some(isBusy));
    const children = childrenOf(batch);
    batch.child.kill('SIGKILL');
    await expect.poll(() => children.filter(isRunning), { timeout: 10_000 }).toEqual([]);
  });

  it('carries on after kills and Ctrl-C, does nothing twice, and ends with the files of an undisturbed run', async () => {
    const space = new Workspace(cubeFiles(20, 2));
    await space.run('batch in -o calm --edge-length 1');
    const calm = meshesIn(space, 'calm');
    // However fast the machine, this last model keeps each run going until the signal comes.
    space.write('in/z.obj', cubeObj(100));
    for (const signal of ['SIGKILL', 'SIGINT', 'SIGKILL']) {
      const goal = Math.min(20, attempts(space) + 3);
      const { child, ended } = space.start(BATCH);
      await until(() => attempts(space) >= goal);
      // A terminal signals the whole process group.
      process.kill(signal === 'SIGINT' ? -child.pid! : child.pid!, signal);
      expect(await ended).toMatchObject({ signal, stderr: '' });
      for (const [name, text] of Object.entries(meshesIn(space, 'out')))
        if (!name.startsWith('.tetsmith')) expect(text).toBe(calm[name]);
    }
    rmSync(space.path('in/z.obj'));
    expect(await space.json(BATCH)).toMatchObject({ done: 20, failed: 0 });
    expect(attempts(space)).toBe(20);
    expect(meshesIn(space, 'out')).toEqual(calm);
  });

  it('carries on after writes have failed as on a full disk', async () => {
    const small = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`in/b${i}.obj`, cubeObj(1)]));
    const space = new Workspace({ 'in/a.obj': cubeObj(6), ...small });
    const limited = ['-c', `ulimit -f 16 && exec "$0" "$1" ${BATCH} --jobs 1`, process.execPath, BIN];
    const result = await space.spawn('sh', limited).ended;
    expect(result.code).toBe(2);
    expect(result.stderr).toMatch(/a.obj: a.mesh: cannot be written.*\n.*the same command carries on\n$/);
    expect(meshesIn(space, 'out')).not.toHaveProperty(['a.mesh']);
    const recorded = attempts(space);
    expect(await space.json(BATCH)).toMatchObject({ done: 21, failed: 0, skipped: recorded - 1 });
  });
});
