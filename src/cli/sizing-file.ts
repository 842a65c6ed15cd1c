import { checkWritable } from '../node/destination.js';
import { readBytes } from '../node/read-file.js';
import type { Sizing } from '../sizing/options.js';
import { readSizing } from '../sizing/read.js';

/** JSON is parsed from one string, and a string holds little more than this. */
const MOST_BYTES = 500e6;

/** Reads a sizing file. Meshes can be written as JSON too, so none of the `outputs` may be that file. */
export async function readSizingFile(path: string, outputs: string[]): Promise<Sizing> {
  checkWritable(
    outputs.filter((output) => /\.json$/i.test(output)),
    [path],
  );
  return readSizing(await readBytes(path, MOST_BYTES), path);
}
