import { expect, test } from 'vitest';
import { box } from '../../measure/shapes.js';
import { Workspace, obj } from './harness.js';

test('the table of patches has selectors that name them, also through convert', async () => {
  const space = new Workspace({ 'brick.obj': obj(box([0, 0, 0], [4, 2, 1])) });
  const { stdout } = await space.run(
    'brick.obj -o a.msh --edge-length 30% --tag-patches --tag base=z=min --tag end=x=4',
  );
  expect(stdout).toMatch(/tag +area +centre +normal +selector\n +base +8 +2,1,0 +0,0,-1 +at:.*\n +end +2 +4,1,0.5 /);
  const [, selector] = /patch_\d +8 +2,1,1 +0,0,1 +(at:\S+)/.exec(stdout)!;
  expect((await space.run(`convert a.msh -o b.msh --tag lid=${selector}`)).code).toBe(0);
  const { tags } = await space.json('info b.msh');
  expect(tags.filter((name) => !name.startsWith('patch_'))).toEqual(['base', 'end', 'lid']);
  expect(tags).toHaveLength(6);

  const refused = await space.run('brick.obj -o a.msh --tag base=z=bottom');
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('--tag is "base=z=bottom", but must be')]);
});
