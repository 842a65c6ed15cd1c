// What passes between the coordinator, the workers and their children. All of it is plain JSON.
import { join } from 'node:path';
import type { PartTask } from '../parts/task.js';
import type { Cause, Figures } from './row.js';
import type { Task } from './tasks.js';

/** The caps on one model. */
export interface Caps {
  seconds: number;
  bytes: number;
}

export interface Job {
  /** The absolute path of the model; for a part of a mesh, that of the file from which the whole is made. */
  input: string;
  /** The absolute path of the output folder, and the name, without any folder, of the file to make. */
  folder: string;
  fileName: string;
  task: Task | PartTask;
  caps: Caps;
}

export interface Failure {
  code: Cause;
  message: string;
}

/** A job never writes to its final place. It fills a staging folder, from which the coordinator alone moves files. */
export type Outcome = { figures: Figures } & ({ staging: string; failure?: undefined } | { failure: Failure });

/** Something that does jobs: child processes here, or workers elsewhere. */
export interface Runner {
  /** How many jobs it takes at a time. */
  readonly capacity: number;
  /** Jobs with the same `id` are the same work. Rejects if the signal comes first. */
  run(job: Job, id: string, signal: AbortSignal): Promise<Outcome>;
  /** Called once a job's outcome is on record, or has proved useless. */
  forget?(id: string): void;
  close(): Promise<void>;
}

/** Where a batch keeps its own files inside the output folder. */
export function statePath(folder: string, name: 'journal.jsonl' | 'lock' | 'staging' | 'draft'): string {
  return join(folder, '.tetsmith', name);
}
