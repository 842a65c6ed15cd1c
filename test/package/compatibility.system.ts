// The command lines of a release, run again on its files: scripts that read the reports must go on working.
import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readModelFile } from '../../src/node/index.js';
import { Workspace } from '../apps/cli/harness.js';
import { contentsOf, fieldsOf, releases } from './release.js';

/** `seconds` has a key for each stage that ran, and which do is no promise. */
const anyStage = (field: string): string => field.replace(/^seconds\.\w+/, 'seconds.*');

describe.each(releases())('release $version', ({ folder, recording }) => {
  test.each(Object.entries(recording.reports))('%s reports every field that it did', async (line, fields) => {
    const space = new Workspace();
    cpSync(folder, space.root, { recursive: true });
    const report = await space.json(line);
    const today = new Set(fieldsOf(report).map(anyStage));
    expect(fields.split(' ').filter((field) => !today.has(anyStage(field)))).toEqual([]);

    if (line.startsWith('csg')) expect(report.volume).toBeCloseTo(7, 1);
    if (line.includes('label-sizing.json')) {
      // The sizing gives the steel, which is a third of the bar, far shorter edges than the rest.
      const model = await readModelFile(space.path('new.msh'));
      const { ids, names } = model.volume!.regions;
      expect(ids.filter((id) => names[id] === 'steel').length / ids.length).toBeGreaterThan(0.55);
      expect(contentsOf(model).regions).toEqual({ steel: expect.closeTo(1, 2), rubber: expect.closeTo(2, 2) });
    }
  });
});
