// A sizing can hold a whole mesh. It is therefore written once into the output folder, and jobs carry only its digest.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TetsmithError } from '../../base/errors.js';
import { writeFiles } from '../../node/write-files.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { digestOf } from './fingerprint.js';
import { statePath } from './job.js';
import type { Task } from './tasks.js';

function pathOf(folder: string, digest: string): string {
  return join(statePath(folder, 'staging'), `sizing-${digest}.json`);
}

/** The task as jobs carry it. The digest takes the sizing's own place, so that an older worker refuses the job. */
export async function storeSizing(task: Task, folder: string): Promise<Task> {
  const { sizing } = task.options as MeshOptions;
  if (!sizing) return task;
  const digest = digestOf(sizing);
  await writeFiles([{ name: pathOf(folder, digest), chunks: [Buffer.from(JSON.stringify(sizing))] }]);
  return withSizing(task, digest);
}

/** A job's task with its sizing read back in. */
export async function loadSizing(task: Task, folder: string): Promise<Task> {
  const digest: unknown = (task.options as MeshOptions).sizing;
  if (typeof digest !== 'string' || !/^[\da-f]+$/.test(digest)) return task;
  const sizing: unknown = await readFile(pathOf(folder, digest), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  if (digestOf(sizing) === digest) return withSizing(task, sizing);
  throw new TetsmithError(
    'bad-output',
    "the batch's sizing is not in the output folder; do both machines see the same folder?",
  );
}

function withSizing(task: Task, sizing: unknown): Task {
  return { ...task, options: { ...task.options, sizing } as MeshOptions };
}
