import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DICOM_PREAMBLE_BYTES, isDicom } from '../formats/images/detect-image.js';
import type { ImageModel } from '../formats/images/read-image.js';
import { DEFAULT_MAX_BYTES, type Model, type ReadOptions } from '../formats/model.js';
import { readAny } from '../formats/read-any.js';
import { tooLarge } from '../formats/source.js';
import { readBytes, readWith, type FileOptions } from './read-file.js';
import { fileError } from './system-error.js';

/** Discs keep their slices in a folder for each patient, study and series. */
const DEEPEST_SERIES = 5;
/** The search for slices goes no deeper once it has seen this many names, since it may have been given any folder. */
const MOST_NAMES = 20_000;

/** More than the header of any image, even compressed. */
const START_BYTES = 1 << 23;

/** Reads an image from a file, from a folder of DICOM slices, or from the series of one such slice. */
export async function readImageFile(
  path: string,
  options: Omit<ReadOptions, 'readCompanion'> = {},
): Promise<ImageModel> {
  const { readImage } = await import('../formats/images/read-image.js');
  await checkIfLarge(path, options);
  return (await readSeries(path, options)) ?? readWith(readImage, path, options);
}

/** Reads a model or an image, whichever a path holds. */
export async function readAnyFile(path: string, options: FileOptions): Promise<Model | ImageModel> {
  await checkIfLarge(path, options);
  return (await readSeries(path, options)) ?? readWith(readAny, path, options);
}

/** The DICOM files that a path stands for: those in a folder, or a slice and those beside it. */
export function dicomFilesOf(path: string): string[] {
  try {
    const stats = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return slicesUnder(path, DEEPEST_SERIES);
    if (!stats?.isFile() || !startsAsDicom(path)) return [];
    return [path, ...slicesUnder(dirname(path), 0).filter((other) => resolve(other) !== resolve(path))];
  } catch (error) {
    throw fileError('bad-input', path, error);
  }
}

/** Gigabytes take a while to load, so an image that will be refused is refused before that. */
async function checkIfLarge(path: string, options: FileOptions): Promise<void> {
  let start: Uint8Array;
  try {
    if (statSync(path).size < 8 * START_BYTES) return;
    start = startOf(path, START_BYTES);
  } catch {
    // Reading the file itself says what is wrong with it.
    return;
  }
  await (await import('../formats/images/read-image.js')).checkHeader(start, path, options);
}

async function readSeries(path: string, options: FileOptions): Promise<ImageModel | undefined> {
  const paths = dicomFilesOf(path);
  if (paths.length === 0) return undefined;
  const { maxBytes = DEFAULT_MAX_BYTES } = options;
  if (paths.reduce((sum, file) => sum + statSync(file).size, 0) > maxBytes)
    throw tooLarge(path, 'its folder holds', maxBytes);
  const files = [];
  for (const name of paths) files.push({ name, bytes: await readBytes(name, maxBytes) });
  return (await import('../formats/images/read-image.js')).readDicom(files, path, options);
}

/** Those on the first level that has any. */
function slicesUnder(folder: string, depth: number): string[] {
  let seen = 0;
  for (let level = [folder]; depth-- >= 0 && level.length > 0 && seen < MOST_NAMES;) {
    const paths = level.flatMap((one) =>
      readdirSync(one)
        .filter((name) => !/^(\.|DICOMDIR$)/i.test(name))
        .sort()
        .map((name) => join(one, name)),
    );
    const kinds = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
    const slices = paths.filter((path, i) => kinds[i]?.isFile() && startsAsDicom(path));
    if (slices.length > 0) return slices;
    seen += paths.length;
    level = paths.filter((_, i) => kinds[i]?.isDirectory());
  }
  return [];
}

function startsAsDicom(path: string): boolean {
  return isDicom(startOf(path, DICOM_PREAMBLE_BYTES + 4));
}

function startOf(path: string, length: number): Uint8Array {
  const head = new Uint8Array(length);
  const file = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
