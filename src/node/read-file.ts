import {
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { TetsmithError } from '../base/errors.js';
import { concatenate } from '../formats/bytes.js';
import { DEFAULT_MAX_BYTES, type Model, type ReadOptions } from '../formats/model.js';
import { readModel } from '../formats/read.js';
import { grouped, quoted, tooLarge } from '../formats/source.js';
import { fileError } from './system-error.js';

/** One system call reads less than 2 GiB. */
const MOST_PER_READ = 1 << 30;

export interface FileOptions extends Omit<ReadOptions, 'readCompanion'> {
  /** Is told the path of each file that a reader asks for beside the model, whether it is there or not. */
  onCompanion?: (path: string) => void;
}

/** Reads a model from a file, or from standard input if `path` is `-`. */
export function readModelFile(path: string, options: Omit<ReadOptions, 'readCompanion'> = {}): Promise<Model> {
  return readWith(readModel, path, options);
}

/** Gives a reader the bytes of a file or of standard input, and the files beside it. */
export async function readWith<T>(
  read: (bytes: Uint8Array, name: string, options: ReadOptions) => Promise<T>,
  path: string,
  { onCompanion, ...options }: FileOptions,
): Promise<T> {
  const { maxBytes = DEFAULT_MAX_BYTES } = options;
  if (path === '-') {
    const name = 'standard input';
    return read(await readStream(process.stdin, name, maxBytes), name, { ...options, maxBytes });
  }
  const readCompanion = (companion: string): Promise<Uint8Array | undefined> => {
    onCompanion?.(join(dirname(path), companion));
    return readBeside(path, companion, maxBytes);
  };
  return read(await readBytes(path, maxBytes), path, { ...options, maxBytes, readCompanion });
}

async function readBeside(model: string, companion: string, maxBytes: number): Promise<Uint8Array | undefined> {
  const path = join(dirname(model), companion);
  if (!existsSync(path)) return undefined;
  const route = relative(realpathSync(dirname(model)), realpathSync(path));
  if (route.split(sep)[0] === '..' || isAbsolute(route) || !statSync(path).isFile()) {
    const cause = `refers to ${quoted(companion)}, which is not a file inside its own folder`;
    throw new TetsmithError('bad-input', `${model}: ${cause}; copy that file there`);
  }
  return readBytes(path, maxBytes);
}

export async function readBytes(path: string, maxBytes: number): Promise<Uint8Array> {
  try {
    // A pipe has no size to ask for.
    if (!statSync(path).isFile()) return await readStream(createReadStream(path), path, maxBytes);
    const file = openSync(path, 'r');
    try {
      const { size } = fstatSync(file);
      if (size > maxBytes) throw tooLarge(path, `holds ${grouped(size)} bytes,`, maxBytes);
      const bytes = new Uint8Array(size);
      for (let at = 0; ;) {
        const length = readSync(file, bytes, at, Math.min(size - at, MOST_PER_READ), at);
        if (length === 0) return bytes.subarray(0, at);
        at += length;
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError('bad-input', path, error);
  }
}

async function readStream(stream: AsyncIterable<Uint8Array>, name: string, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > maxBytes) throw tooLarge(name, 'holds', maxBytes);
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError('bad-input', name, error);
  }
  return concatenate(chunks);
}
