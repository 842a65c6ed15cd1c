import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Workspace, cubeObj } from '../cli/harness.js';
import { BATCH } from './harness.js';

const MARKUP = '<img src=x onerror="document.title=1"><!--<script>.stl';

describe("a batch's report", () => {
  it('shows ten thousand models, failures first and names as text, and sorts and filters them', async () => {
    const space = new Workspace({ 'in/a.obj': cubeObj(1), [`in/${MARKUP}`]: '' });
    await space.run(BATCH);
    // Copies of one real entry stand for the models of earlier runs.
    const journal = space.read('out/.tetsmith/journal.jsonl');
    const entry = journal
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .find(({ row }) => row.status === 'done');
    const copy = (i: number): string =>
      JSON.stringify({ ...entry, row: { ...entry.row, name: `${i}.obj`, seconds: 1000 + i } });
    space.write(
      'out/.tetsmith/journal.jsonl',
      journal + Array.from({ length: 9998 }, (_, i) => `${copy(i)}\n`).join(''),
    );
    await space.run(BATCH);

    const executablePath = process.env
      .PATH!.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const events: string[] = [];
    page.on('request', (request) => events.push(request.url()));
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    const url = pathToFileURL(space.path('out/report.html')).href;
    await page.goto(url);
    const firstName = (): Promise<string> => page.locator('tbody td').first().innerText();

    expect(await page.locator('dd').first().innerText()).toBe('99.99%');
    expect(await page.locator('svg').count()).toBe(6);
    expect(await firstName()).toBe(MARKUP);
    await page.getByRole('button', { name: 'seconds' }).dblclick();
    expect(await firstName()).toBe('9997.obj');
    await page.getByRole('button', { name: 'Next' }).click();
    expect([await firstName(), await page.locator('output').innerText()]).toEqual(['9897.obj', '101 to 200 of 10,000']);
    await page.getByLabel('Filter').fill('A.OBJ');
    expect(await page.locator('tbody tr').count()).toBe(1);
    expect(events).toEqual([url]);
  });
});
