import { accessSync, constants, existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { TetsmithError } from '../base/errors.js';
import { outputFormatOf, outputNames } from '../formats/outputs.js';
import { fileError } from './system-error.js';
import type { FileOptions } from './read-file.js';

/**
 * Refuses, before any work is done, outputs that could not be written or that would destroy an input or each other.
 * An input of `-` stands for standard input.
 */
export function checkWritable(outputs: readonly string[], inputs: readonly string[] = []): void {
  // The companions of a TetGen input are inputs too.
  const inputFiles = inputs.flatMap((input) => (outputFormatOf(input) ? outputNames(input) : [input]));
  const destinations = new Set<string>();
  const toCreate = new Set(outputs.flatMap(foldersToCreate));
  for (const folder of toCreate) if (!toCreate.has(dirname(folder))) destinationOf(folder);
  for (const path of outputs.flatMap(outputNames)) {
    const destination = toCreate.has(dirname(path)) ? resolve(path) : destinationOf(path);
    const identity = identityOf(destination);
    const input = identity && inputFiles.find((file) => identityOf(file) === identity);
    if (input)
      refuse(path, `is ${input === path ? 'an input' : `the same file as the input ${input}`}; choose another name`);
    if (destinations.has(destination)) refuse(path, 'would be written twice; give each output a name of its own');
    destinations.add(destination);
  }
}

/** Options of reading that refuse the outputs as soon as one proves to be a file that the input refers to. */
export function sparingInputs(options: FileOptions, outputs: readonly string[]): FileOptions {
  return { ...options, onCompanion: (path) => checkWritable(outputs, [path]) };
}

/** The missing folders, outermost first, that writing a format with a folder of its own will create. */
export function foldersToCreate(output: string): string[] {
  if (!outputFormatOf(output)?.inFolder) return [];
  const root = dirname(output);
  const folders = new Set([root]);
  for (const path of outputNames(output).slice(1))
    for (let at = path.indexOf('/', output.length - basename(output).length); at >= 0; at = path.indexOf('/', at + 1))
      folders.add(path.slice(0, at));
  return [...folders].filter((folder) => !existsSync(folder));
}

/** The real path at which `path` can be written. A link is followed, so that it stays a link. */
export function destinationOf(path: string): string {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) refuse(path, 'is a folder; name a file');
    if (existing && !existing.isFile()) refuse(path, 'is a device or a pipe; name an ordinary file');
    if (!existsSync(dirname(path))) refuse(path, `the folder ${dirname(path)} does not exist; create it first`);
    const folder = realpathSync(dirname(path));
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
      return destinationOf(resolve(folder, readlinkSync(path)));
    accessSync(folder, constants.W_OK);
    if (existing) accessSync(path, constants.W_OK);
    return join(folder, basename(path));
  } catch (error) {
    throw fileError('bad-output', path, error);
  }
}

/** What all names of one file share, hard links included. A file that cannot be looked at is left to its reader. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function refuse(path: string, cause: string): never {
  throw new TetsmithError('bad-output', `${path}: ${cause}`);
}
