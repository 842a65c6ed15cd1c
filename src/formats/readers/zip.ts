import { unzipSync } from 'fflate';
import { TetsmithError } from '../../base/errors.js';
import { toUtf8 } from '../encoding.js';
import { IMAGE_FILE } from '../paint.js';
import { CUT_SHORT, type Source, tooLarge, unescaped } from '../source.js';

const DIRECTORY_ENTRY_BYTES = 46;

/** A name in a package, in the form in which two spellings of it are equal. */
export function partKey(path: string): string {
  return unescaped(path)
    .replaceAll('\\', '/')
    .replace(/^\.?\//, '')
    .toLowerCase();
}

/** The text entries and images whose keys match. Each is unpacked into the size that it declares, and those sizes are bounded. */
export function unzip(bytes: Uint8Array, wanted: RegExp, source: Source): Map<string, Uint8Array> {
  let entries = 0;
  let total = 0;
  try {
    const files = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (++entries * DIRECTORY_ENTRY_BYTES > bytes.length) throw new RangeError('more entries than fit');
        if (!wanted.test(partKey(name))) return false;
        total += Math.max(size, originalSize);
        if (total > source.maxBytes) throw tooLarge(source.name, 'unpacks to', source.maxBytes);
        return true;
      },
    });
    return new Map(
      Object.entries(files).map(([name, content]) => [
        partKey(name),
        IMAGE_FILE.test(name) ? content : toUtf8(content),
      ]),
    );
  } catch (error) {
    if (error instanceof TetsmithError) throw error;
    return source.fail(`is a ZIP archive that cannot be unpacked; ${CUT_SHORT}`);
  }
}
