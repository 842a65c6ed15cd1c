// Lays panels side by side over their captions, and has Chromium save that as a picture of the manual.
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../build/chromium.js';
import { ROOT } from './examples.js';

/** The address of an image, and its caption in HTML. */
export type Panel = [image: string, caption: string];

const WIDTH = 1000;
/** Lower makes smaller files, and blurs the edges of elements. */
const QUALITY = 70;
/** In milliseconds. Chromium draws in software, which is slow on a busy machine. */
const PATIENCE = 180_000;

let browser: Promise<Browser> | undefined;

export async function newPage(width: number, height: number): Promise<Page> {
  browser ??= launchChromium();
  const page = await (await browser).newPage({ viewport: { width, height } });
  page.setDefaultTimeout(PATIENCE);
  return page;
}

export async function closeBrowser(): Promise<void> {
  await (await browser)?.close();
}

export async function savePage(name: string, page: Page): Promise<void> {
  await page.screenshot({ type: 'jpeg', quality: QUALITY, path: `${ROOT}docs/images/${name}.jpg` });
  await page.close();
}

export function imageAddress(type: string, bytes: Buffer): string {
  return `data:image/${type};base64,${bytes.toString('base64')}`;
}

export async function saveSheet(name: string, panels: Panel[], width: number = WIDTH): Promise<void> {
  const page = await newPage(width, width);
  const figures = panels.map(([image, caption]) => `<figure><img src="${image}"><p>${caption}</p></figure>`);
  await page.setContent(`<!doctype html><style>
      body { display: grid; grid: auto auto / auto-flow 1fr; margin: 0; padding: 10px; gap: 8px 20px }
      figure { display: contents } img { width: 100%; min-width: 0; align-self: center }
      p { margin: 0; color: #4a5565; font: 18px 'Liberation Sans', sans-serif; text-align: center }
    </style>${figures.join('')}`);
  await page.setViewportSize({ width, height: await page.evaluate<number>('document.body.offsetHeight') });
  await savePage(name, page);
}
