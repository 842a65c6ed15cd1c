import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { TetsmithError } from '../../base/errors.js';
import { INPUT_EXTENSIONS, inputExtensionOf } from '../../formats/detect.js';
import { hasImageName, hasSliceName } from '../../formats/images/detect-image.js';
import { isWithin, realPath } from './paths.js';
import { toUtf8 } from '../../formats/encoding.js';

/** The models of a batch. */
export interface Models {
  /** The deepest folder that holds all the sources. The output folder mirrors what lies below it. */
  root: string;
  /** Paths below the root, with forward slashes, sorted. */
  names: string[];
}

/**
 * Finds the models that some folders, patterns and files stand for. What lies in the output folder is no model. With
 * images, a folder of DICOM slices is one.
 */
export async function discover(sources: string[], output: string, withImages: boolean = false): Promise<Models> {
  const paths = new Set<string>();
  const realOutput = realPath(output);
  let root: string | undefined;
  for (const source of sources) {
    const { base, pattern } = interpret(source);
    const realBase = realPath(base);
    if (isWithin(realOutput, realBase))
      throw new TetsmithError('bad-output', `${output}: the output folder holds the input ${source}; choose another`);
    root ??= base;
    while (!isWithin(root, base) && root !== dirname(root)) root = dirname(root);
    if (!pattern) {
      paths.add(resolve(source));
      continue;
    }
    const found = (await glob(pattern, { cwd: base, expandDirectories: false })).filter(
      (name) =>
        (INPUT_EXTENSIONS.includes(inputExtensionOf(name)) || (withImages && hasImageName(name))) &&
        !isWithin(realOutput, resolve(realBase, name)),
    );
    if (found.length === 0)
      throw new TetsmithError('bad-input', `${source}: no models found; they end in ${INPUT_EXTENSIONS.join(' ')}`);
    for (const name of found) paths.add(resolve(base, hasSliceName(name) ? dirname(name) : name));
  }
  if (!root) throw new TetsmithError('bad-option', 'no models were named; give a folder, files, patterns or --list');
  if (paths.has(root)) root = dirname(root);
  return { root, names: Array.from(paths, (path) => relative(root, path).replaceAll(sep, '/')).sort() };
}

/** The folder that a source starts from, and the pattern to look for in it unless the source is one file. */
function interpret(source: string): { base: string; pattern?: string } {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (stats) return stats.isDirectory() ? { base: resolve(source), pattern: '**' } : { base: dirname(resolve(source)) };
  const steps = source.replaceAll(sep, '/').split('/');
  const wild = steps.findIndex((step) => step !== '' && isDynamicPattern(step));
  if (wild < 0) throw new TetsmithError('bad-input', `${source}: no such file or folder`);
  return { base: resolve([...steps.slice(0, wild), '.'].join('/')), pattern: steps.slice(wild).join('/') };
}

/**
 * The sources in a list: one a line, relative to the working folder; `-` is standard input. Lists come from shells and
 * spreadsheets of all kinds, so byte-order marks, UTF-16, any line ends and quotes around a path are understood.
 */
export function readList(path: string): string[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw new TetsmithError('bad-input', `${path}: the list cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  const text = new TextDecoder().decode(toUtf8(bytes));
  if (text.includes('\0') || text.includes('\ufffd'))
    throw new TetsmithError('bad-input', `${path}: the list is not UTF-8 text; save it as UTF-8`);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim().replace(/^"(.*)"$/, '$1'));
  return lines.filter((line) => line !== '' && !line.startsWith('# '));
}
