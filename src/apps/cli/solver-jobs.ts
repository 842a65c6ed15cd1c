// An .inp file may be a mesh, which can be made again, or someone's analysis, which cannot.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';

const CHUNK_BYTES = 1 << 20;
/** Enough of one chunk is read again with the next, for a keyword that lies across both. */
const OVERLAP_BYTES = 256;
/** Abaqus ignores the case and the blanks in a keyword, and two stars begin a comment. */
const STEP = /[\r\n][ \t]*\*[ \t]*step[ \t]*[,\r\n]/i;

export function addForceFlag(command: Command): void {
  command.addOption(command.createOption('--force', 'write over an .inp file that holds a *STEP').helpGroup('Files:'));
}

/** Refuses outputs that would replace an analysis. */
export function refuseJobs(outputs: string[]): void {
  const job = outputs.find((path) => /\.inp$/i.test(path) && holdsStep(path));
  if (job === undefined) return;
  const advice = 'give the mesh a name of its own, for the job to *INCLUDE, or add --force';
  throw new TetsmithError('bad-output', `${job}: holds a *STEP, so it is a job and not just a mesh; ${advice}`);
}

/** A file that cannot be read is left to the checks of writing. */
function holdsStep(path: string): boolean {
  let file: number;
  try {
    if (!statSync(path).isFile()) return false;
    file = openSync(path, 'r');
  } catch {
    return false;
  }
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let at = 0; ; at += CHUNK_BYTES - OVERLAP_BYTES) {
      const length = readSync(file, chunk, 0, CHUNK_BYTES, at);
      // Without its zero bytes and its byte-order mark, UTF-16 reads as the other encodings do.
      const text = chunk.toString('latin1', 0, length).replace(/[\0\x80-\xff]/g, '');
      if (STEP.test(`${at === 0 ? '\n' : ''}${text}${length < CHUNK_BYTES ? '\n' : ''}`)) return true;
      if (length < CHUNK_BYTES) return false;
    }
  } finally {
    closeSync(file);
  }
}
