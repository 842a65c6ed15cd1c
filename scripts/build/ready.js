// Installs and builds, each only if it is needed, so that `npm start` and `npm test` work on a fresh clone. It is plain
// JavaScript because it runs before there is a compiler.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const STAMP = join(root, 'dist/.built');

/** What npm prints goes to standard error, which keeps standard output for the command's result. */
function npm(words) {
  const { status } = spawnSync(`npm ${words}`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const packagesIn = (file) =>
    existsSync(join(root, file)) ? JSON.parse(readFileSync(join(root, file))).packages : {};
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

function isBuilt() {
  const { include } = JSON.parse(readFileSync(join(root, 'tsconfig.build.json')));
  const sources = include.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const built = statSync(STAMP, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const scripts = ['join', 'as-script', 'cache'].map((name) => `scripts/build/${name}.js`);
  return [...sources, ...scripts, 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'].every(
    (file) => statSync(join(root, file)).mtimeMs < built,
  );
}

if (!isInstalled()) npm('install --no-save --include=dev --no-audit --no-fund --loglevel=error');
if (!isBuilt()) {
  // The stamp bears the time at which the build began, so that a file saved meanwhile is built next time.
  const began = new Date();
  npm('run --silent build');
  writeFileSync(STAMP, '');
  utimesSync(STAMP, began, began);
}
