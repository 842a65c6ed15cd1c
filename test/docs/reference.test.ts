import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/manual/examples.js';
import { flagsPage } from '../../scripts/manual/flags-page.js';
import { warningsPage } from '../../scripts/manual/warnings-page.js';

const read = (path: string): string => readFileSync(ROOT + path, 'utf8');

test('the pages of flags and warnings are up to date; if not, npm run reference', async () => {
  expect(read('docs/flags.md')).toBe(await flagsPage());
  expect(read('docs/warnings.md')).toBe(warningsPage());
});

test('a warning code without a comment is refused', () => {
  const withBareCode = (path: string): string => read(path).replace("| 'lost-input'", "$& | 'bare'");
  expect(() => warningsPage(withBareCode)).toThrow('"bare" has no comment');
});
