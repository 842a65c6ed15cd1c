import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apiPages } from '../../scripts/manual/api-pages.js';
import { ROOT } from '../../scripts/manual/examples.js';

test('the reference of the API is up to date; if not, npm run reference', { timeout: 600_000 }, async () => {
  const pages = await apiPages();
  expect(readdirSync(`${ROOT}docs/api`).sort()).toEqual([...pages.keys()].sort());
  for (const [name, text] of pages) expect(readFileSync(`${ROOT}docs/api/${name}`, 'utf8')).toBe(text);
});
