// One job of a mesh in parts, as a child process does it.
import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import type { PieceStyle } from '../../formats/parted/vtk.js';
import { fileError } from '../../node/system-error.js';
import { writeFiles } from '../../node/write-files.js';
import { type Step, doStep } from '../../operations/parts/steps.js';
import { readPart } from '../../operations/parts/stored-parts.js';
import type { Figures } from '../batch/row.js';
import { FolderShelf, encodeRecords } from './records.js';

/** Writes one part as a piece of a .pvtu. */
export interface PieceStep {
  kind: 'piece';
  file: string;
  part: number;
  style: PieceStyle;
}

export interface PartTask {
  kind: 'part';
  step: Step | PieceStep;
  /** Always empty. A worker of a version without parts looks here before it says that it has no such task. */
  options: object;
}

/** The files of earlier jobs lie beside `input`. */
export async function doPartTask({ step }: PartTask, input: string, output: string): Promise<Figures> {
  const before = process.cpuUsage();
  const shelf = new FolderShelf(folderOf(input));
  const chunks =
    step.kind === 'piece'
      ? (await import('../../formats/parted/vtk.js')).writePiece(readPart(shelf, step.part), step.style)
      : encodeRecords(await doStep(step, shelf));
  await writeFiles([{ name: output, chunks }]);
  const { user, system } = process.cpuUsage(before);
  return { cpuSeconds: (user + system) / 1e6 };
}

function folderOf(input: string): string {
  try {
    return dirname(realpathSync(input));
  } catch (error) {
    throw fileError('bad-output', input, error);
  }
}
