// The package as users get it: installed into a project of their own, away from the checkout.
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/build/chromium.js';
import { Workspace, cubeObj } from '../apps/cli/harness.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const INSTALL = 'install --prefer-offline --no-audit --no-fund';
/** Installing from git installs the compiler and builds. */
const PATIENCE = 900_000;

const NODE_PROGRAM = `
  import { surfaceOf, tetrahedralize } from 'tetsmith';
  import { readModelFile, writeVolumeFile } from 'tetsmith/node';
  import { inWorker } from 'tetsmith/worker';
  const surface = surfaceOf(await readModelFile('cube.obj'));
  const direct = await tetrahedralize(surface, { edgeLength: 0.5, threads: 2 });
  const apart = await inWorker('tetrahedralize', surface, { edgeLength: 0.5 });
  await writeVolumeFile(apart, 'library.html');
  console.log(direct.report.volume.toFixed(1), String(direct.positions) === String(apart.positions));`;

const PAGE_PROGRAM = `
  import { BoxGeometry } from 'three';
  import { type MeshResult, tetrahedralize } from 'tetsmith';
  import { fromGeometry, toGeometry } from 'tetsmith/three';
  import { inWorker } from 'tetsmith/worker';
  const surface = fromGeometry(new BoxGeometry(1, 2, 3));
  const direct: MeshResult = await tetrahedralize(surface, { edgeLength: 1 });
  const apart: MeshResult = await inWorker('tetrahedralize', surface, { edgeLength: 1 });
  // @ts-expect-error: the types know that a length is no word
  export const wrong = () => inWorker('tetrahedralize', surface, { edgeLength: 'short' });
  document.title = [direct.report.volume.toFixed(1), apart.report.volume.toFixed(1), toGeometry(apart).groups.length].join();`;

async function succeed(space: Workspace, program: string, words: string, ...more: string[]): Promise<string> {
  const { code, stdout, stderr } = await space.spawn(program, [...words.split(' '), ...more]).ended;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** A copy, so that packing and building disturb no other test. */
function copyOfCheckout(...leftOut: string[]): Workspace {
  const copy = new Workspace();
  for (const name of readdirSync(ROOT))
    if (!['.git', 'node_modules', 'out', ...leftOut].includes(name))
      cpSync(ROOT + name, copy.path(name), { recursive: true, preserveTimestamps: true });
  return copy;
}

async function installAndUse(source: string): Promise<Workspace> {
  const project = new Workspace({ 'package.json': '{"type":"module"}', 'cube.obj': cubeObj(2) });
  await succeed(project, 'npm', `${INSTALL} --omit=optional`, source);
  await succeed(
    project,
    project.path('node_modules/.bin/tetsmith'),
    'cube.obj --edge-length 0.5 --threads 2 -o cube.msh -o cube.html',
  );
  expect(project.read('cube.msh')).toMatch(/^\$MeshFormat/);
  expect(await succeed(project, process.execPath, '--input-type=module -e', NODE_PROGRAM)).toBe('8.0 true\n');
  const installed = readdirSync(project.path('node_modules/tetsmith')).filter((name) => name !== 'node_modules');
  expect(installed.filter((name) => !/^(bin|dist|package\.json|LICENSE|README\.md)$/.test(name))).toEqual([]);
  return project;
}

test(
  'from the tarball: the command, the library, its types, and a page bundled by Vite',
  { timeout: PATIENCE },
  async () => {
    const copy = copyOfCheckout();
    const [{ filename, files }] = JSON.parse(await succeed(copy, 'npm', 'pack --json --ignore-scripts'));
    expect(files.filter(({ path }: { path: string }) => /\.(test\.|stl$|tsbuildinfo)/.test(path))).toEqual([]);
    const project = await installAndUse(copy.path(filename));

    // Everything so far has worked without three.js, which is the user's to add.
    expect(existsSync(project.path('node_modules/three'))).toBe(false);
    project.write('node_modules/@types/.keep', '');
    for (const name of ['three', '@types/three'])
      symlinkSync(`${ROOT}node_modules/${name}`, project.path(`node_modules/${name}`));
    project.write('main.ts', PAGE_PROGRAM);
    project.write('index.html', '<script type="module" src="main.ts"></script>');
    await succeed(
      project,
      `${ROOT}node_modules/.bin/tsc`,
      '--noEmit --strict --skipLibCheck --module nodenext --target es2022 main.ts',
    );

    const config = { root: project.root, configFile: false, logLevel: 'warn' } as const;
    await build({ ...config, build: { chunkSizeWarningLimit: Infinity } });
    // Vite puts an empty module of this name in place of each of Node's.
    const bundles = readdirSync(project.path('dist/assets')).map((name) => name + project.read(`dist/assets/${name}`));
    expect(bundles.filter((text) => text.includes('vite-browser-external')).length).toBe(0);
    const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls!.local[0]);
    await page.waitForFunction('document.title', undefined, { timeout: 100_000 });
    expect(await page.title()).toBe('6.0,6.0,6');
  },
);

test('from a git URL: the command and the library', { timeout: PATIENCE }, async () => {
  const copy = copyOfCheckout('dist');
  for (const words of ['init -q', 'add -A', '-c user.name=test -c user.email=test@example.com commit -qm copy'])
    await succeed(copy, 'git', words);
  await installAndUse(`git+${pathToFileURL(copy.root)}`);
});
