import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { TetsmithError } from '../../base/errors.js';
import type { Models } from './discover.js';
import type { Entry, Journal } from './journal.js';
import { realPath, stemOf } from './paths.js';
import { RESULT_FILES } from './results.js';

/**
 * Names each model's output: `a.stl` gives `a.msh`, or `a.stl.msh` if another model has that stem. A model keeps the
 * stem that it has on record. Stems that differ only in case count as one, since on some disks they are.
 */
export function nameOutputs({ root, names }: Models, extension: string, journal: Journal): string[] {
  const key = (stem: string): string => stem.normalize().toLowerCase();
  const taken = new Set([RESULT_FILES.html].filter((name) => name.endsWith(extension)).map(stemOf));
  for (const { output } of journal.entries()) taken.add(key(stemOf(output)));
  return names.map((name) => {
    const entry = journal.get(name);
    if (entry) {
      refuseNamesake(entry, join(root, name));
      return stemOf(entry.output) + extension;
    }
    let stem = stemOf(name);
    for (let n = 1; taken.has(key(stem)); n++) stem = n === 1 ? name : `${name}-${n}`;
    taken.add(key(stem));
    return stem + extension;
  });
}

/** A data set may move, but the results of one must not replace those of another that is still there. */
function refuseNamesake(entry: Entry, path: string): void {
  if (entry.path === path || !existsSync(entry.path) || realPath(entry.path) === realPath(path)) return;
  throw new TetsmithError(
    'bad-output',
    `the output folder holds the result of ${entry.path}, which that of ${path} would replace; choose another`,
  );
}
