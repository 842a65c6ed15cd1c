import { linkSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync, chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkWritable, readModelFile, writeFiles, writeVolumeFile } from '../../src/node/files.js';
import { Workspace } from '../apps/cli/harness.js';
import { bar } from '../formats/fixtures.js';
import { gltf, GLTF_BUFFER, OBJ } from '../formats/samples.js';

/** Runs a module's body in a process of its own, with the built file functions as `files`. */
function runScript(space: Workspace, body: string, shell = '"$@"') {
  const module = new URL('../../dist/src/node/files.js', import.meta.url);
  space.write('script.mjs', `import * as files from ${JSON.stringify(module)};\n${body}`);
  return space.spawn('sh', ['-c', shell.replace('"$@"', 'exec "$@"'), 'sh', process.execPath, 'script.mjs']).ended;
}

test('a path that is no model is refused in plain words', async () => {
  const space = new Workspace({ 'a.obj': OBJ });
  await expect(readModelFile(space.path('b.obj'))).rejects.toThrow('b.obj: cannot be read: there is no such file');
  await expect(readModelFile(space.root)).rejects.toThrow('it is a folder');
  await expect(readModelFile(space.path('a.obj'), { maxBytes: 10 })).rejects.toMatchObject({ code: 'too-large' });
});

test('standard input is read, within the limit', async () => {
  const space = new Workspace({ 'a.obj': OBJ });
  const script = (limit: number) =>
    `files.readModelFile('-', { maxBytes: ${limit} }).then((model) => model.format, (error) => error.code).then(console.log);`;
  expect((await runScript(space, script(1000), 'cat a.obj | "$@"')).stdout).toBe('obj\n');
  expect((await runScript(space, script(10), 'cat a.obj | "$@"')).stdout).toBe('too-large\n');
});

test('a glTF buffer is read from the folder, but not through a link out of it', async () => {
  const model = (uri: string) => gltf({ buffers: [{ uri }] });
  const space = new Workspace({ 'in/a.gltf': model('a.bin'), 'in/b.gltf': model('b.bin') });
  space.write('in/a.bin', GLTF_BUFFER);
  space.write('outside.bin', GLTF_BUFFER);
  symlinkSync('../outside.bin', space.path('in/b.bin'));
  expect((await readModelFile(space.path('in/a.gltf'))).surface.triangles).toHaveLength(12);
  await expect(readModelFile(space.path('in/b.gltf'))).rejects.toThrow('not a file inside its own folder');
});

test.each([
  [['a.xyz'], 'names no format'],
  [['none/a.msh'], 'does not exist; create it first'],
  [['in.obj/a.msh'], 'is not a folder'],
  [['folder.msh'], 'is a folder'],
  [['in.obj'], 'is an input'],
  [['soft.obj'], 'the same file as the input'],
  [['hard.obj'], 'the same file as the input'],
  [['tet.face'], 'is an input'],
  [['a.msh', 'here/a.msh'], 'written twice'],
  [['a.node', 'a.ele'], 'written twice'],
  [['loop.msh'], 'in a circle'],
])('the outputs %j are refused beforehand', (outputs, message) => {
  const space = new Workspace({ 'in.obj': OBJ, 'tet.node': '' });
  mkdirSync(space.path('folder.msh'));
  symlinkSync('in.obj', space.path('soft.obj'));
  symlinkSync('.', space.path('here'));
  symlinkSync('loop.msh', space.path('loop.msh'));
  linkSync(space.path('in.obj'), space.path('hard.obj'));
  const inputs = [space.path('in.obj'), space.path('tet.node')];
  expect(() => checkWritable([space.path('fine.msh')], inputs)).not.toThrow();
  expect(() =>
    checkWritable(
      outputs.map((name) => space.path(name)),
      inputs,
    ),
  ).toThrow(message);
});

test('an earlier output keeps its permissions, and a link to it stays a link', async () => {
  const space = new Workspace({ 'real.mesh': 'earlier' });
  chmodSync(space.path('real.mesh'), 0o600);
  symlinkSync('real.mesh', space.path('a.mesh'));
  await writeVolumeFile(bar(), space.path('a.mesh'));
  expect((await readModelFile(space.path('real.mesh'))).volume?.tetrahedra).toEqual(bar().tetrahedra);
  expect(statSync(space.path('real.mesh')).mode & 0o777).toBe(0o600);
  expect(lstatSync(space.path('a.mesh')).isSymbolicLink()).toBe(true);
  expect(readdirSync(space.root)).toEqual(['a.mesh', 'real.mesh']);
});

test('if one file of several fails, none is touched', async () => {
  const space = new Workspace({ 'a.node': 'earlier' });
  function* failing() {
    yield new Uint8Array(8);
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  const files = [
    { name: space.path('a.node'), chunks: [new Uint8Array(8)] },
    { name: space.path('a.ele'), chunks: failing() },
  ];
  await expect(writeFiles(files)).rejects.toThrow('a.ele: cannot be written: the disk is full');
  expect(readdirSync(space.root)).toEqual(['a.node']);
  expect(space.read('a.node')).toBe('earlier');
});

test.each([
  ['SIGINT', '', { signal: 'SIGINT' }],
  ['SIGTERM', '', { signal: 'SIGTERM' }],
  ['SIGINT', "process.once('SIGINT', () => process.exit(130));", { code: 130 }],
])('%s in the middle of a write leaves nothing behind %s', async (signal, handler, ending) => {
  const space = new Workspace({ 'a.mesh': 'earlier' });
  const script = `${handler}
    function* chunks() {
      yield new Uint8Array(8);
      process.kill(process.pid, '${signal}');
      for (;;) yield new Uint8Array(0);
    }
    await files.writeFiles([{ name: 'a.mesh', chunks: chunks() }]);`;
  expect(await runScript(space, script)).toMatchObject(ending);
  expect(readdirSync(space.root)).toEqual(['a.mesh', 'script.mjs']);
  expect(space.read('a.mesh')).toBe('earlier');
});
