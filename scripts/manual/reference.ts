// `npm run reference` writes the pages of the manual that are made from the source.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { apiPages } from './api-pages.js';
import { ROOT } from './examples.js';
import { flagsPage } from './flags-page.js';
import { warningsPage } from './warnings-page.js';

writeFileSync(`${ROOT}docs/flags.md`, await flagsPage());
writeFileSync(`${ROOT}docs/warnings.md`, warningsPage());
const pages = await apiPages();
rmSync(`${ROOT}docs/api`, { recursive: true, force: true });
mkdirSync(`${ROOT}docs/api`);
for (const [name, text] of pages) writeFileSync(`${ROOT}docs/api/${name}`, text);
