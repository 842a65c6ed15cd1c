import { appendFileSync, existsSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Workspace, cubeObj } from '../cli/harness.js';
import { BATCH, attempts, cubeFiles, meshesIn, rowsOf } from './harness.js';

describe('tetsmith batch', () => {
  it('mirrors a folder, keeps equal stems apart, and lets a bad file cost that model alone', async () => {
    const space = new Workspace({
      'in/a.obj': cubeObj(1),
      'in/a.off': 'OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n',
      'in/deep/er/b.OBJ': cubeObj(2),
      'in/=1+1,"x".stl': '',
      'in/notes.txt': 'no model',
    });
    const { code, stdout, stderr } = await space.run(BATCH);
    expect(code).toBe(1);
    expect(stdout).toContain('4 models: 3 done, 1 failed');
    expect(stderr).toMatch(/^tetsmith: =1\+1,"x".stl: is empty.*\n$/);
    expect(rowsOf(space)).toMatchObject([
      { version: 1, status: 'failed', cause: 'bad-input' },
      { name: 'a.obj', status: 'done', output: 'a.mesh', triangles: 12, openEdges: 0, volume: expect.closeTo(1, 2) },
      { name: 'a.off', output: 'a.off.mesh', volume: expect.closeTo(1 / 6, 2) },
      { name: 'deep/er/b.OBJ', output: 'deep/er/b.mesh' },
    ]);
    expect(space.read('out/results.csv').split('\r\n')[1]).toMatch(/^"'=1\+1,""x"".stl","failed","bad-input"/);
    await space.run('in/a.obj -o alone.mesh --edge-length 1');
    expect(meshesIn(space, 'out')['a.mesh']).toBe(space.read('alone.mesh'));
  });

  it('takes patterns and lists, and does not take its own outputs for models', async () => {
    const space = new Workspace({ ...cubeFiles(3), 'in/sub/my part.obj': cubeObj(1) });
    space.write('list.txt', Buffer.from('\ufeff"in/sub/my part.obj"\r\n\r\nin/2.obj\r\n', 'utf16le'));
    await space.run('batch in/[02].obj --list list.txt -o out --edge-length 1 --format vtu');
    expect(rowsOf(space).map(({ output }) => output)).toEqual(['0.vtu', '2.vtu', 'sub/my part.vtu']);
    await space.run('batch in/sub -o in/sub/out --edge-length 1');
    expect(await space.json('batch in/sub -o in/sub/out --edge-length 1')).toMatchObject({ models: 1, skipped: 1 });
  });

  it('redoes only what changed', async () => {
    const space = new Workspace({ ...cubeFiles(5), 'in/bad.stl': '' });
    expect(await space.json(BATCH)).toMatchObject({ done: 5, failed: 1, skipped: 0 });
    expect(await space.json(`${BATCH} --jobs 1`)).toMatchObject({ done: 5, failed: 1, skipped: 6 });
    expect(await space.json(`${BATCH} --retry-failed`)).toMatchObject({ skipped: 5 });
    const before = meshesIn(space, 'out');

    utimesSync(space.path('in/0.obj'), 1, 1);
    space.write('in/1.obj', cubeObj(2));
    rmSync(space.path('out/2.mesh'));
    space.write('out/3.mesh', before['3.mesh'].replace('Vertices', 'vertices'));
    space.write('in/4.OBJ.obj', cubeObj(1));
    expect(await space.json(BATCH)).toMatchObject({ done: 6, skipped: 3 });
    expect(meshesIn(space, 'out')).toMatchObject({
      ...before,
      '1.mesh': expect.not.stringContaining(before['1.mesh']),
    });

    renameSync(space.path('in'), space.path('moved'));
    expect(await space.json('batch moved -o out --edge-length 1')).toMatchObject({ skipped: 7 });
    expect(await space.json('batch moved -o out --edge-length 2')).toMatchObject({ skipped: 0 });
    expect(rowsOf(space)).toHaveLength(7);
  });

  it("keeps a model's output from a namesake that comes later", async () => {
    const space = new Workspace({ 'in/a.stl': cubeObj(1), 'other/a.stl': cubeObj(2) });
    await space.run(BATCH);
    space.write('in/A.obj', cubeObj(2));
    await space.run(BATCH);
    expect(rowsOf(space).map(({ output }) => output)).toEqual(['A.obj.mesh', 'a.mesh']);
    expect(await space.run('batch other -o out')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('would replace'),
    });
  });

  it('mends a torn record, and refuses one of a later format', async () => {
    const space = new Workspace(cubeFiles(2));
    const journal = 'out/.tetsmith/journal.jsonl';
    await space.run(BATCH);
    space.write(journal, space.read(journal).slice(0, -20));
    expect(await space.json(BATCH)).toMatchObject({ done: 2, skipped: 1 });
    expect(await space.json(BATCH)).toMatchObject({ done: 2, skipped: 2 });
    appendFileSync(space.path(journal), '{"version":2}\n');
    expect(await space.run(BATCH)).toMatchObject({ code: 2, stderr: expect.stringContaining('has format 2') });
    expect(attempts(space)).toBe(3);
  });

  it.each([
    ['batch in -o in', /holds the input/],
    ['batch nowhere -o out', /nowhere: no such file or folder/],
    ['batch in/*.ply -o out', /no models found/],
    ['batch in -o out --format doc', /--format is "doc"/],
    ['batch in -o out --stop-energy 1', /--stop-energy is 1/],
    ['batch in -o in/0.obj/out', /cannot be written/],
  ])('refuses %j before any work', async (line, message) => {
    const space = new Workspace(cubeFiles(1));
    expect(await space.run(line)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(existsSync(space.path('out'))).toBe(false);
  });
});

it('does a model again when --iso or a file that it includes has changed', async () => {
  const deck = (top) => `*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,${top}\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n`;
  const space = new Workspace({ 'in/a.inp': '*INCLUDE, INPUT=mesh.txt\n' });
  expect(await space.json(BATCH)).toMatchObject({ failed: 1 });
  for (const top of [1, 2]) {
    space.write('in/mesh.txt', deck(top));
    await space.run(BATCH);
    expect(rowsOf(space)).toMatchObject([{ volume: expect.closeTo(top / 6, 2) }]);
  }
  expect(await space.json(BATCH)).toMatchObject({ skipped: 1 });

  space.write(
    'scans/a.nrrd',
    'NRRD0004\ntype: uchar\ndimension: 3\nsizes: 1 1 1\nspacings: 1 1 1\nencoding: ascii\n\n5\n',
  );
  expect(await space.json('batch scans -o levels --iso 9')).toMatchObject({ failed: 1 });
  expect(await space.json('batch scans -o levels --iso 8')).toMatchObject({ skipped: 0 });
});
