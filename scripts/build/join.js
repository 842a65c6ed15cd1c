// Node spends about a millisecond on each module that it loads, and meshing needs a hundred. So the command runs from a
// few joined files, made from the compiler's output. The library stays as compiled.
import { readFileSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { build } from 'rolldown';

const ENTRY = 'dist/src/apps/cli/main.js';
const FOLDER = 'dist/command';
/** Small packages of many files that every run loads. The others stay where npm put them. */
const JOINED_PACKAGES = ['bigint-rational', 'robust-predicates'];

/** A module that finds a worker or an asset beside itself must still look beside its compiled file. */
const keepPlaces = {
  name: 'keep-places',
  transform(code, file) {
    const place = JSON.stringify(relative(FOLDER, file).replaceAll(sep, '/'));
    return code.replaceAll('import.meta.url', `new URL(${place}, import.meta.url).href`);
  },
};

const keepLicences = {
  name: 'keep-licences',
  generateBundle() {
    for (const name of JOINED_PACKAGES)
      this.emitFile({
        type: 'asset',
        fileName: `LICENSE.${name}`,
        source: readFileSync(`node_modules/${name}/LICENSE`),
      });
  },
};

await build({
  input: ENTRY,
  platform: 'node',
  external: (name) => !name.startsWith('.') && !isAbsolute(name) && ![ENTRY, ...JOINED_PACKAGES].includes(name),
  plugins: [keepPlaces, keepLicences],
  logLevel: 'warn',
  output: { dir: FOLDER, cleanDir: true },
});
