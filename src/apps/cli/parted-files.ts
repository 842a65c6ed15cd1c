// What the commands share that make a mesh in parts: the folder for the jobs, their runner, and the outputs.
import { closeSync, copyFileSync, openSync, readSync, renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { TetsmithError } from '../../base/errors.js';
import { type PartedMesh, partSizes } from '../../base/parted-mesh.js';
import { extensionOf } from '../../formats/detect.js';
import { type OutputFile, type WriteOptions, checkFormatHolds } from '../../formats/outputs.js';
import { type PieceStyle, piecesListFaces } from '../../formats/parted/vtk.js';
import { canJoin, joinParts } from '../../formats/parted/write.js';
import { type Dataset, writeHdf5To } from '../../formats/writers/hdf5.js';
import { indexFile, pieceName } from '../../formats/writers/pvtu.js';
import { destinationOf } from '../../node/destination.js';
import { checkWritable, writeFiles } from '../../node/files.js';
import { fileError } from '../../node/system-error.js';
import type { Records } from '../../operations/parts/shelf.js';
import type { Workplace } from '../../operations/parts/steps.js';
import { digestOf } from '../batch/fingerprint.js';
import { stemOf } from '../batch/paths.js';
import { Pool } from '../batch/pool.js';
import { QueueRunner } from '../batch/queue.js';
import type { PieceStep } from '../parts/task.js';
import { type JobFigures, WorkFolder, isCircumstance } from '../parts/workplace.js';
import { deferringInterrupts } from './interrupts.js';
import { printNotice } from './print.js';
import { startProgressBar } from './progress.js';
import type { PartsRequest } from './queue-flags.js';

const COPY_BYTES = 1 << 24;

export interface PartedRun extends PartsRequest {
  outputs: string[];
  write: WriteOptions;
  /** How many jobs are done here at a time. */
  threads?: number;
  quiet?: boolean;
}

/** What a run in parts adds to its report. */
export interface PartedFigures {
  outputs: string[];
  /** The number of tetrahedra in each part. */
  parts: number[];
  jobs: Record<string, JobFigures>;
  seconds: Record<string, number>;
}

const isPieces = (output: string): boolean => extensionOf(output) === '.pvtu';

/** Refuses, before any work is done, outputs that a mesh in parts cannot be written to. */
export function checkOutputs(outputs: string[], inputs: string[], parts: number): void {
  for (const output of outputs) {
    checkFormatHolds(output, { mixedCells: false, midNodes: false });
    if (!isPieces(output) && !canJoin(output))
      throw new TetsmithError(
        'bad-output',
        `${output}: would hold the whole mesh at once, so it cannot go with --parts`,
      );
  }
  // The first piece of each is known as its companion.
  const pieces = outputs
    .filter(isPieces)
    .flatMap((output) => Array.from({ length: parts - 1 }, (_, i) => pieceName(output, i + 1)));
  checkWritable([...outputs, ...pieces], inputs);
}

/**
 * Has the jobs of a mesh done, and writes it. They work in a folder beside the first output, which stays until all is
 * written, so that the same command can carry on. The mesh can be read only until then: by `make`, and not afterwards.
 */
export async function makeInParts<Made extends { mesh: PartedMesh }>(
  run: PartedRun,
  input: Records,
  make: (place: Workplace) => Promise<Made>,
): Promise<Omit<Made, 'mesh'> & { figures: PartedFigures }> {
  const { outputs, address, threads = availableParallelism(), write } = run;
  const runner = address ? await QueueRunner.open(address) : new Pool(threads);
  const work = await WorkFolder.open(resolve(`${stemOf(outputs[0])}.tetsmith-parts`), input).catch(async (error) => {
    await runner.close();
    throw error;
  });
  try {
    const { mesh, pieces, ...made } = await deferringInterrupts(async (signal) => {
      const bar = run.quiet ? undefined : await startProgressBar();
      try {
        const place = work.workplace({ runner, signal, onProgress: bar?.update });
        const made = await make(place);
        const pieces = outputs
          .filter(isPieces)
          .map((output) => ({ output, steps: pieceSteps(made.mesh, output, write) }));
        for (const { steps } of pieces) await place.run(steps, 1);
        return { ...made, pieces };
      } finally {
        bar?.stop();
        await runner.close();
        if (signal.aborted) printNotice('interrupted; the same command carries on');
      }
    });
    const started = performance.now();
    const written = await writeFiles(
      await joinedFiles(
        mesh,
        outputs.filter((output) => !isPieces(output)),
        write,
        work.folder,
      ),
    );
    for (const { output, steps } of pieces) written.push(await placePieces(output, steps, work.folder));
    work.remove();
    const seconds = { ...work.seconds, write: (performance.now() - started) / 1000 };
    return {
      ...(made as unknown as Made),
      figures: { outputs: written, parts: partSizes(mesh), jobs: work.jobs, seconds },
    };
  } catch (error) {
    if (isCircumstance(error)) work.release();
    else work.remove();
    throw error;
  }
}

function pieceSteps(
  { counts, regionNames, tagNames, space }: PartedMesh,
  output: string,
  options: WriteOptions,
): PieceStep[] {
  const style: PieceStyle = { regionNames, tagNames, space, options };
  const name = digestOf(resolve(output), style).slice(0, 8);
  return counts.map((_, part) => ({ kind: 'piece', file: `piece-${name}-${part}`, part, style }));
}

/** Moves the pieces to their places. The index comes last, and an earlier one goes first, so none ever names a mixture. */
async function placePieces(output: string, steps: PieceStep[], folder: string): Promise<string> {
  try {
    rmSync(destinationOf(output), { force: true });
    for (const { file, part } of steps) move(join(folder, file), destinationOf(pieceName(output, part)));
  } catch (error) {
    throw fileError('bad-output', output, error);
  }
  const { style } = steps[0];
  const cellData = ['region', ...(piecesListFaces(style) ? ['tag'] : [])].map((name): [string] => [name]);
  await writeFiles([indexFile(output, steps.length, { cellData, space: style.space })]);
  return output;
}

function move(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    copyFileSync(from, to);
  }
}

async function joinedFiles(
  mesh: PartedMesh,
  outputs: string[],
  options: WriteOptions,
  folder: string,
): Promise<OutputFile[]> {
  const files: OutputFile[] = [];
  for (const [i, output] of outputs.entries()) {
    const writeHdf5 = async (datasets: Dataset[]): Promise<Iterable<Uint8Array>> => {
      await writeHdf5To(join(folder, `draft-${i}.h5`), datasets);
      return chunksOf(join(folder, `draft-${i}.h5`));
    };
    files.push(...(await joinParts(mesh, output, { ...options, writeHdf5 })));
  }
  return files;
}

function* chunksOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, 'r');
  try {
    for (let length = COPY_BYTES; length > 0;) {
      const chunk = new Uint8Array(COPY_BYTES);
      yield chunk.subarray(0, (length = readSync(descriptor, chunk)));
    }
  } finally {
    closeSync(descriptor);
  }
}
