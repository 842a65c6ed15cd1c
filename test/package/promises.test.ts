// What the package exports and what the command accepts are promises. After adding one, renew the lists: npm run pin
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { allCommands } from '../../scripts/manual/commands.js';

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const { exports } = JSON.parse(readFileSync(path('package.json'), 'utf8'));
const entries = Object.entries<{ types?: string }>(exports).flatMap(([name, { types }]) =>
  types ? { name: `tetsmith${name.slice(1)}`, file: path(types) } : [],
);
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] },
);
const checker = program.getTypeChecker();
const exported = entries.flatMap(({ name: entry, file }) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!).map((symbol) => ({
    name: `${entry} ${symbol.name}`,
    symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  })),
);

test('the exports, and the fields of the exported interfaces, are the pinned ones', async () => {
  const lines = exported.flatMap(({ name, symbol }) => {
    const fields =
      symbol.flags & ts.SymbolFlags.Interface ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return [
      symbol.flags & ts.SymbolFlags.Value ? name : `${name} (type)`,
      ...fields.map((field) => `${name}.${field.name}`),
    ];
  });
  await expect(`${lines.sort().join('\n')}\n`).toMatchFileSnapshot('exports.txt');
});

test('every export has a doc comment', () => {
  const bare = exported.filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0);
  expect(bare.map(({ name }) => name)).toEqual([]);
});

test('the commands and their flags are the pinned ones', async () => {
  const lines = [...(await allCommands())].flatMap(([name, { options }]) => [
    name,
    ...options.map(({ flags }) => `${name} ${flags}`),
  ]);
  await expect(`${lines.sort().join('\n')}\n`).toMatchFileSnapshot('flags.txt');
});

test('every command that does heavy work takes --threads', async () => {
  const without = [...(await allCommands())].filter(
    ([, { options }]) => !options.some(({ long }) => long === '--threads'),
  );
  // A worker's threads are set by the batch that it serves.
  expect(without.map(([name]) => name)).toEqual(['worker', 'view']);
});
