import { existsSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Workspace, cubeObj } from './harness.js';

const LAYERS = 'a.obj --edge-length 0.6 --threads 1 --boundary-layers 2 --first-layer 0.02';

it('puts layers on the named tags, makes a case, and keeps its dictionaries the next time', async () => {
  const space = new Workspace({ 'a.obj': cubeObj(1) });
  const { stdout } = await space.run(
    `${LAYERS} --tag a=z=min --tag b=x=min --layers-on a,b -o case/case.foam -o a.msh`,
  );
  expect(stdout).toMatch(/^case\/case.foam, case\/constant\/polyMesh, case\/system, a.msh: \d+ tetrahedra, \d+ prisms/);
  expect(stdout.match(/\w+(?=: all on 100%, the first 0.02 high)/g)?.sort()).toEqual(['a', 'b']);
  space.write('case/system/controlDict', 'mine');
  await space.run('convert a.msh -o case/case.foam');
  expect(space.read('case/system/controlDict')).toBe('mine');
  expect(await space.json('check a.msh')).toMatchObject({ valid: true, volume: expect.closeTo(1, 12) });
});

it.each([
  ['-o a.ele', /TetGen holds only tetrahedra; add --cells tetrahedra/],
  ['-o no/case/case.foam', /the folder no does not exist/],
  ['-o case/a.foam -o case/b.foam', /would be written twice/],
  ['-o case/a.foam --order 2', /--boundary-layers cannot go with/],
])('refuses %s before any work', async (flags, message) => {
  const space = new Workspace();
  expect(await space.run(`${LAYERS} ${flags}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect([readdirSync(space.root), existsSync(space.path('case'))]).toEqual([[], false]);
});
