// Makes the pictures in docs/images: the sample is meshed, and Chromium photographs the page of the result.
import { mkdirSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { surfaceOf, tetrahedralize } from '../../src/index.js';
import { readModelFile, writeVolumeFile } from '../../src/node/index.js';
import { launchChromium } from './chromium.js';

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const JPEG = { type: 'jpeg', quality: 80 } as const;
const VIEW_ALONE = `header, aside, .top, #tools { display: none } main { background: white }
  body { display: flex } main { flex: 1 }`;

for (const folder of ['out', 'docs/images']) mkdirSync(path(folder), { recursive: true });
const name = path('datasets/broken-mug.stl');
const surface = surfaceOf(await readModelFile(name));
const result = path('out/mug.html');
await writeVolumeFile(await tetrahedralize(surface, { edgeLength: '2.5%' }), result, { input: { name, surface } });

const browser = await launchChromium();
try {
  // The page's own policy forbids the style that hides its controls.
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, bypassCSP: true });
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(result).href);
  await page.waitForSelector('#mesh');
  await page.screenshot({ ...JPEG, path: path('docs/images/viewer.jpg') });

  await page.addStyleTag({ content: VIEW_ALONE });
  await page.setViewportSize({ width: 700, height: 640 });
  const photograph = async (title: string): Promise<string> => {
    const caption = `<b>${await page.textContent(`#${title}`)}</b>`;
    return `<figure><img src="data:image/png;base64,${(await page.screenshot()).toString('base64')}">${caption}`;
  };
  await page.press('#canvas', '+');
  await page.locator('#canvas').blur();
  const mesh = await photograph('mesh-title');
  for (const value of ['input', 'none']) await page.locator(`input[value=${value}]`).dispatchEvent('click');
  const input = await photograph('surface-title');

  const sheet = await browser.newPage({ viewport: { width: 1300, height: 640 } });
  await sheet.setContent(`<style>
      body { display: flex; align-items: center; margin: 0; color: #4a5565; font: 21px 'Liberation Sans', sans-serif }
      figure { width: 620px; margin: 0; text-align: center } img { display: block; width: 100%; margin-bottom: 20px }
    </style>
    ${input}: holes, flipped faces, overlaps</figure>
    <span style="font-size: 56px">→</span>
    ${mesh}, cut open and coloured by quality</figure>`);
  await sheet.screenshot({ ...JPEG, path: path('docs/images/mug.jpg') });
} finally {
  await browser.close();
}
