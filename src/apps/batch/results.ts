import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { statePath } from './job.js';
import { FORMAT_VERSION, type Journal } from './journal.js';
import { reportPage } from './report/page.js';
import { COLUMNS, type Row } from './row.js';

export const RESULT_FILES = { jsonl: 'results.jsonl', csv: 'results.csv', html: 'report.html' } as const;

/** Writes the tables and the report, each whole or not at all. They cover every model on record that still exists. */
export async function writeResults(folder: string, journal: Journal): Promise<void> {
  function* rows(): Generator<Row> {
    for (const { row, path } of journal.entries()) if (existsSync(path)) yield row;
  }
  const write = async (name: string, text: Iterable<string>): Promise<void> => {
    const draft = statePath(folder, 'draft');
    try {
      await pipeline(text, createWriteStream(draft));
      await rename(draft, join(folder, name));
    } finally {
      await rm(draft, { force: true });
    }
  };
  await write(RESULT_FILES.jsonl, jsonLines(rows()));
  await write(RESULT_FILES.csv, csvLines(rows()));
  await write(RESULT_FILES.html, reportPage(basename(folder), rows));
}

function* jsonLines(rows: Iterable<Row>): Generator<string> {
  for (const row of rows) yield `${JSON.stringify({ version: FORMAT_VERSION, ...row, thumbnail: undefined })}\n`;
}

/** The byte-order mark is what makes Excel read names as UTF-8. */
function* csvLines(rows: Iterable<Row>): Generator<string> {
  yield `\ufeff${COLUMNS.join(',')}\r\n`;
  for (const row of rows) yield `${COLUMNS.map((column) => csvCell(row[column])).join(',')}\r\n`;
}

/** A spreadsheet runs a cell that starts like a formula, even in quotes; an apostrophe in front keeps it text. */
function csvCell(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  return `"${value.replace(/^(?=\s*[=+\-@]|[\t\r\n])/, "'").replaceAll('"', '""')}"`;
}
