// Runs each page's examples in order, in a project of their own that has tetsmith, three.js and the samples.
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { outputFormatOf } from '../../src/formats/outputs.js';
import { tetrahedralize } from '../../src/index.js';
import { writeVolumeFile } from '../../src/node/index.js';
import { BIN, type Running, Workspace, until } from '../apps/cli/harness.js';
import { box } from '../measure/shapes.js';
import { PAGES, ROOT, blocksOf, commandsIn } from '../../scripts/manual/examples.js';
import { redisFor } from '../apps/batch/redis-server.js';

/** Where an example reads a model of the reader's own, such as part.stl, a box stands in. Each overlaps the last. */
async function provide(space: Workspace, names: string[]): Promise<void> {
  const missing = names.filter(
    (name) => /^\w[\w/.-]*$/.test(name) && outputFormatOf(name) && !existsSync(space.path(name)),
  );
  for (const [i, name] of missing.entries()) {
    const mesh = await tetrahedralize(box([4 * i, 2 * i, i], [4 * i + 10, 2 * i + 10, i + 10]), { edgeLength: 5 });
    mkdirSync(dirname(space.path(name)), { recursive: true });
    await writeVolumeFile(mesh, space.path(name));
  }
}

async function expectSuccess({ ended }: Running, example: string): Promise<void> {
  const { code, stderr } = await ended;
  expect.soft(code, `${example}\n${stderr}`).toBe(0);
}

async function runCommand(space: Workspace, args: string[]): Promise<void> {
  const inputs = args.filter((_, i) => args[i - 1] !== '-o');
  await provide(space, inputs);
  // A worker serves the commands after it, until the test ends.
  if (args[0] === 'worker') {
    const { child, output } = space.spawn(process.execPath, [BIN, ...args]);
    await until(() => output.stderr || child.exitCode !== null);
    return expect(output.stderr).toContain('from the queue');
  }
  if (args[0] !== 'view') return expectSuccess(space.spawn(process.execPath, [BIN, ...args]), args.join(' '));
  // The viewer runs until it is stopped, and the port in an example may be taken.
  const { child, output } = space.spawn(process.execPath, [BIN, ...args, '--port', '0']);
  await until(() => output.stdout || child.exitCode !== null);
  expect.soft(output.stdout, output.stderr).toMatch(/^http:/);
}

async function runProgram(space: Workspace, text: string): Promise<void> {
  await provide(
    space,
    [...text.matchAll(/\bread\w*\('([^']+)'/g)].map(([, name]) => name),
  );
  space.write('example.mjs', ts.transpile(text, { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext }));
  await expectSuccess(space.spawn(process.execPath, ['example.mjs']), text);
}

test.for(PAGES)('the examples in %s run', { timeout: 900_000 }, async (page) => {
  const space = new Workspace({ 'node_modules/.keep': '' });
  symlinkSync(ROOT, space.path('node_modules/tetsmith'));
  symlinkSync(`${ROOT}node_modules/three`, space.path('node_modules/three'));
  cpSync(`${ROOT}datasets`, space.path('datasets'), { recursive: true });
  const blocks = blocksOf(page);
  for (const { note, text } of blocks) if (note) space.write(note, text);
  let redis;
  const withOwnRedis = async (args: string[]): Promise<string[]> => {
    const at = args.indexOf('--redis');
    return at < 0 ? args : args.toSpliced(at, 2, ...(redis ??= await redisFor(space)).flag.split(' '));
  };
  for (const block of blocks) {
    if (block.language === 'sh')
      for (const args of commandsIn(block)) await runCommand(space, await withOwnRedis(args));
    if (/^[jt]s$/.test(block.language)) await runProgram(space, block.text);
  }
});
