import { readdirSync, truncateSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runScript, saveCaches } from '../../../src/apps/cli/cached-script.js';
import { BIN, Workspace, cubeObj } from './harness.js';

/** Prints, for each script that is compiled, whether V8 refused its cache. */
const SPY = `import vm from 'node:vm';
import { syncBuiltinESMExports } from 'node:module';
vm.Script = class extends vm.Script {
  constructor(...given) {
    super(...given);
    console.log(this.cachedDataRejected ? 'refused' : 'fine');
  }
};
syncBuiltinESMExports();`;

test('a mesh runs from two scripts, under the flags that their caches were made with', async () => {
  const space = new Workspace({ 'spy.mjs': SPY, 'cube.obj': cubeObj(1) });
  const args = ['--import', './spy.mjs', BIN, ...'cube.obj -o cube.msh --edge-length 1 -q'.split(' ')];
  expect(await space.spawn(process.execPath, args).ended).toMatchObject({ code: 0, stdout: 'fine\nfine\n' });
});

test('a script runs without a cache, with one, and with one that is cut short', () => {
  const space = new Workspace({ 'a.js': '6 * 7' });
  const url = pathToFileURL(space.path('a.js'));
  expect(runScript(url)).toBe(42);
  saveCaches();
  expect(runScript(url)).toBe(42);
  const [cache] = readdirSync(space.root).filter((name) => name.endsWith('.cache'));
  truncateSync(space.path(cache), 40);
  expect(runScript(url)).toBe(42);
});
