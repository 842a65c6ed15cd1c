import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allCommands } from '../../scripts/manual/commands.js';
import { PAGES, ROOT, blocksOf, commandsIn } from '../../scripts/manual/examples.js';

const commands = await allCommands();
const exported = readFileSync(`${ROOT}test/package/exports.txt`, 'utf8').replaceAll(' (type)', '').split('\n');

test.each(PAGES)('the examples in %s use only flags and exports that exist', (page) => {
  const unknown: string[] = [];
  for (const block of blocksOf(page)) {
    for (const args of commandsIn(block)) {
      const { options } = commands.get(args[0]) ?? commands.get('mesh')!;
      const known = ['--help', '--version', ...options.flatMap(({ short, long }) => [short, long])];
      unknown.push(...args.filter((arg) => /^--?[a-z]/i.test(arg) && !known.includes(arg.split('=')[0])));
    }
    for (const [, names, entry] of block.text.matchAll(/import (?:type )?\{([^}]*)\} from '(tetsmith[^']*)'/g))
      for (const [, name] of names.matchAll(/(?:type )?(\w+)(?: as \w+)?/g))
        if (!exported.includes(`${entry} ${name}`)) unknown.push(`${entry} ${name}`);
  }
  expect(unknown).toEqual([]);
});
