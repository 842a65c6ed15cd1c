import { expect, test } from 'vitest';
import { unpack } from '../../../src/formats/page-contents.js';
import { Workspace, cubeObj, until } from '../cli/harness.js';

const contentsIn = (page: string) => unpack(/<script id="contents"[^>]*>([^<]*)<\/script><\/body>/.exec(page)![1]);

test('view prints its address, and serves the file inside the page', async () => {
  const { output } = new Workspace({ 'parts/cube.obj': cubeObj(1) }).start('view parts/cube.obj');
  await until(() => output.stdout.includes('\n'));
  expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  const { name, input } = contentsIn(await (await fetch(output.stdout)).text());
  expect([name, input!.triangles.length]).toEqual(['cube.obj', 36]);
});

test.each([
  ['view missing.stl', /missing\.stl: cannot be read/],
  ['view --port 70000', /--port is "70000"/],
])('%s is refused in words', async (line, message) => {
  expect(await new Workspace().run(line)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('-o result.html holds the mesh and its input, in the same bytes each time', async () => {
  const space = new Workspace({ 'cube.obj': cubeObj(1) });
  const { tetrahedra } = await space.json('cube.obj --edge-length 1 -o first.html');
  await space.run('cube.obj --edge-length 1 -o second.html');
  const { input, mesh } = contentsIn(space.read('first.html'));
  expect([input!.triangles.length, mesh!.tetrahedra.length]).toEqual([36, 4 * tetrahedra]);
  expect(space.read('second.html') === space.read('first.html')).toBe(true);
});
