// Makes docs/images/viewer.jpg: the sample is meshed, and Chromium photographs the page of the result.
import { mkdirSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { surfaceOf, tetrahedralize } from '../../src/index.js';
import { readModelFile, writeVolumeFile } from '../../src/node/index.js';
import { launchChromium } from '../build/chromium.js';

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const JPEG = { type: 'jpeg', quality: 80 } as const;

for (const folder of ['out', 'docs/images']) mkdirSync(path(folder), { recursive: true });
const name = path('datasets/broken-mug.stl');
const surface = surfaceOf(await readModelFile(name));
const result = path('out/mug.html');
await writeVolumeFile(await tetrahedralize(surface, { edgeLength: '2.5%' }), result, { input: { name, surface } });

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(result).href);
  await page.waitForSelector('#mesh');
  await page.screenshot({ ...JPEG, path: path('docs/images/viewer.jpg') });
} finally {
  await browser.close();
}
