// Runs the page's work in a Web Worker, one job at a time, with its progress, its Cancel button and its errors.
import { TetsmithError } from '../../../base/errors.js';
import type { Progress } from '../../../options/mesh-options.js';
import { type Caller, caller } from '../../../worker/protocol.js';
import { webThread } from '../../../worker/web-thread.js';
import { byId } from './dom.js';
import type { tasks } from './tasks.js';

const STAGES: Record<string, string> = {
  prepare: 'Cleaning the surface',
  insert: 'Filling with tetrahedra',
  classify: 'Finding the inside',
  clean: 'Removing slivers',
  improve: 'Improving elements',
  examine: 'Looking for defects',
  coarsen: 'Simplifying the surface',
  verify: 'Verifying the result',
  measure: 'Measuring the result',
  extract: 'Measuring the result',
};

// The worker's code is in the page, since a page that is opened from a disk may load no other file.
const workerUrl = URL.createObjectURL(new Blob([byId('worker').textContent!], { type: 'text/javascript' }));
const bar = byId<HTMLProgressElement>('progress');
let cancel: (() => void) | undefined;
let latest = 0;

/** Cancelling ends the worker there and then, without waiting for the mesher to come to a pause. */
export const call: Caller<typeof tasks> = caller((onReply) => {
  cancel = () => onReply({ code: 'stopped', message: 'cancelled' });
  return webThread(new Worker(workerUrl), onReply);
});

export function onProgress({ stage, fraction }: Progress): void {
  const text = `${STAGES[stage] ?? 'Working'}…`;
  if (byId('stage').textContent !== text) byId('stage').textContent = text;
  bar.value = fraction;
}

export function showProblem(message: string | undefined): void {
  byId('problem').hidden = message === undefined;
  byId('message').textContent = message ?? '';
}

/** Starts a job in place of any that is running. */
export async function runJob(title: string, job: () => Promise<void>): Promise<void> {
  cancel?.();
  const ticket = ++latest;
  showProblem(undefined);
  byId('stage').textContent = `${title}…`;
  bar.removeAttribute('value');
  byId('busy').hidden = false;
  try {
    await job();
  } catch (error) {
    const { code, message } = error instanceof TetsmithError ? error : { code: 'internal', message: String(error) };
    if (code !== 'stopped') showProblem(`${title} failed${code === 'internal' ? ' unexpectedly' : ''}: ${message}.`);
  } finally {
    if (ticket === latest) byId('busy').hidden = true;
  }
}

byId('cancel').addEventListener('click', () => cancel?.());
byId('dismiss').addEventListener('click', () => showProblem(undefined));
addEventListener('keydown', ({ key }) => key === 'Escape' && cancel?.());
