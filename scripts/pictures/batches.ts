// The report of a batch, without its plots, which say little of four models.
import { pathToFileURL } from 'node:url';
import { Opening } from '../manual/opening.js';
import { newPage, savePage } from '../manual/sheet.js';

const page = await newPage(1280, 600);
await page.goto(pathToFileURL(Opening.of('batches').path('meshes/report.html')).href);
await page.evaluate(() => document.querySelector('.plots')!.remove());
await savePage('batches', page);
