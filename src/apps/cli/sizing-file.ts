import { MOST_JSON_BYTES } from '../../formats/json-text.js';
import { checkWritable } from '../../node/destination.js';
import { readBytes } from '../../node/read-file.js';
import type { Sizing } from '../../options/sizing-options.js';
import { readSizing } from '../../formats/sizing-file.js';

/** Reads a sizing file. Meshes can be written as JSON too, so none of the `outputs` may be that file. */
export async function readSizingFile(path: string, outputs: string[]): Promise<Sizing> {
  checkWritable(
    outputs.filter((output) => /\.json$/i.test(output)),
    [path],
  );
  return readSizing(await readBytes(path, MOST_JSON_BYTES), path);
}
