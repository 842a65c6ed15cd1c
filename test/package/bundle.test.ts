// What a page downloads if it imports only `tetrahedralize`.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type OutputChunk, rolldown } from 'rolldown';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const INDEX = join(ROOT, 'dist/src/index.js');
const ENTRY = 'page.js';

/** The folders of features, operations and formats, and the packages, that have code in some chunks. */
function carriedBy(chunks: Iterable<OutputChunk>): string[] {
  const names = [...chunks].flatMap(({ modules }) =>
    Object.entries(modules).flatMap(([path, { renderedLength }]) => {
      const found =
        /.*\/(?:node_modules\/([^/]+)|dist\/src\/((?:features|operations)\/[^/]+(?=\/)|formats|apps|node))/.exec(
          path.replaceAll('\\', '/'),
        );
      return found && renderedLength > 0 ? (found[1] ?? found[2]) : [];
    }),
  );
  return [...new Set(names)].sort();
}

test('a bundle of tetrahedralize loads a feature only when it is asked for, and has no other verb or format', async () => {
  const page = {
    name: 'page',
    resolveId: (id: string) => (id === ENTRY ? id : null),
    load: (id: string) => (id === ENTRY ? `export { tetrahedralize } from ${JSON.stringify(INDEX)};` : null),
  };
  const bundle = await rolldown({ input: ENTRY, platform: 'browser', plugins: [page], logLevel: 'silent' });
  const chunks = (await bundle.generate()).output.filter((file) => file.type === 'chunk');
  const atStart = new Set(chunks.filter(({ isEntry }) => isEntry));
  for (const { imports } of atStart)
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) atStart.add(chunk);

  expect(carriedBy(atStart)).toEqual(['bigint-rational', 'earcut', 'operations/tetrahedralize', 'robust-predicates']);
  expect(carriedBy(chunks)).toContain('features/hexahedra');
  expect(carriedBy(chunks).filter((name) => /^(formats|apps|node|operations)/.test(name))).toEqual([
    'operations/tetrahedralize',
  ]);
});

test('a module that is imported for its effect alone is under sideEffects, or bundlers would drop it', () => {
  const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');
  const imported = globSync('{kernel,envelope,src}/**/*.ts', { cwd: ROOT }).flatMap((path) =>
    Array.from(read(path).matchAll(/^import '(\..*)\.js';/gm), ([, target]) => posix.join(path, '..', target)),
  );
  expect(imported).toContain('src/mesh/walls');
  const { sideEffects } = JSON.parse(read('package.json'));
  expect(imported.filter((path) => !sideEffects.includes(`**/${path}.*`))).toEqual([]);
});
