// Node spends about a millisecond on each module that it loads, and meshing needs a hundred. So the command runs from a
// few joined files, made from the compiler's output. The library stays as compiled.
import { readFileSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';
import { asScript } from './as-script.js';

const ENTRY = 'dist/src/apps/cli/main.js';
const FOLDER = 'dist/command';
/** Small packages that every run loads. The others stay where npm put them. */
const JOINED_PACKAGES = ['bigint-rational', 'commander', 'earcut', 'robust-predicates'];
/** These modules, with all that they import, make one file each. Every run needs the first, and most the second. */
const GROUPS = {
  start: ['apps/cli/main', 'apps/cli/commands/mesh'],
  meshing: [
    'apps/cli/mesh-files',
    ...['stl', 'obj', 'off', 'ply'].map((name) => `formats/readers/${name}`),
    ...['msh', 'medit'].map((name) => `formats/writers/${name}`),
  ],
};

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

const cacheable = {
  name: 'cacheable',
  generateBundle(_, files) {
    for (const chunk of Object.values(files)) {
      if (!chunk.moduleIds?.some((id) => groupOf(id))) continue;
      const fileName = chunk.fileName.replace(/js$/, 'script.js');
      const { script, module } = asScript(chunk.code, fileName, '../src/apps/cli/cached-script.js');
      this.emitFile({ type: 'asset', fileName, source: script });
      chunk.code = module;
    }
  },
};

function groupOf(id) {
  return Object.keys(GROUPS).find((name) => GROUPS[name].some((root) => id === resolve(`dist/src/${root}.js`)));
}

await build({
  input: ENTRY,
  platform: 'node',
  external: (name) => !name.startsWith('.') && !isAbsolute(name) && ![ENTRY, ...JOINED_PACKAGES].includes(name),
  plugins: [keepPlaces, keepLicences, cacheable],
  preserveEntrySignatures: 'allow-extension',
  logLevel: 'warn',
  checks: { ineffectiveDynamicImport: false },
  output: {
    dir: FOLDER,
    // This also removes the caches, which V8 could take for those of the new code.
    cleanDir: true,
    comments: false,
    codeSplitting: {
      groups: Object.keys(GROUPS).map((name, i, all) => ({
        name,
        test: (id) => groupOf(id) === name,
        priority: all.length - i,
      })),
    },
  },
});
