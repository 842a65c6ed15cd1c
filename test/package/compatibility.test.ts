// What a release exported, the flags that it took and the files that it wrote keep working.
import { cpSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readModelFile } from '../../src/node/index.js';
import { Workspace } from '../apps/cli/harness.js';
import { BATCH, contentsOf, releases } from './release.js';

const linesOf = (path: string | URL): string[] => readFileSync(path, 'utf8').trim().split('\n');

describe.each(releases())('release $version', ({ folder, recording }) => {
  // Today's lists are held to the product by promises.test.ts. Renewing them must not drop a line of a release.
  test.each(['exports.txt', 'flags.txt'])('every line of its %s is still there', (name) => {
    const today = new Set(linesOf(new URL(name, import.meta.url)));
    expect(linesOf(`${folder}/${name}`).filter((line) => !today.has(line))).toEqual([]);
  });

  test.each(Object.entries(recording.files))('its %s opens whole', async (name, contents) => {
    const model = await readModelFile(`${folder}/meshes/${name}`);
    expect(contentsOf(model)).toEqual(contents);
    expect(model.warnings).toEqual([]);
  });

  test.each(recording.unread)('its %s, which it could not read itself, opens with the volumes drawn', async (name) => {
    const { regions, tags } = contentsOf(await readModelFile(`${folder}/meshes/${name}`));
    expect([regions!, tags].map((sizes) => Object.values(sizes).sort())).toEqual([
      [1, 2],
      [1, 5, 9],
    ]);
  });

  test('its batch is taken up with no model done again, and with every figure kept', async () => {
    const space = new Workspace();
    cpSync(folder, space.root, { recursive: true });
    await space.run(BATCH);
    const rowsIn = (root: string) => linesOf(`${root}/batch/results.jsonl`).map((line) => JSON.parse(line));
    const rows = rowsIn(folder);
    expect(rows.map(({ status }) => status)).toEqual(['done', 'done', 'failed']);
    // A row has the time at which it was finished.
    expect(rowsIn(space.root)).toMatchObject(rows);
    expect(space.read('batch/report.html')).toContain('spoilt.obj');
    const [columns, today] = [folder, space.root].map((root) =>
      linesOf(`${root}/batch/results.csv`)[0].trim().split(','),
    );
    expect(today.slice(0, columns.length)).toEqual(columns);
  });
});
