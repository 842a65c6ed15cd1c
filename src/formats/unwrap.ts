import { hasAt } from './bytes.js';
import { fitsBinaryStl } from './detect.js';
import { toUtf8 } from './encoding.js';
import { type Source, tooLarge } from './source.js';

const GZIP = '\x1f\x8b\x08';
/** Far more than the header of any image. */
const HEAD_BYTES = 1 << 22;

/** At least the start of what `unwrap` gives, without unpacking the rest. */
export async function headOf(bytes: Uint8Array, source: Source): Promise<Uint8Array> {
  if (!hasAt(bytes, 0, GZIP)) return unwrap(bytes.subarray(0, HEAD_BYTES), source);
  const { Unpacker } = await import('./unpack.js');
  return toUtf8(await new Unpacker(source).unpack(bytes, 'gzip', HEAD_BYTES));
}

/** A file's content without what saving added to it: gzip, a byte-order mark, a wide encoding. */
export async function unwrap(bytes: Uint8Array, source: Source): Promise<Uint8Array> {
  if (bytes.length > source.maxBytes) throw tooLarge(source.name, 'holds', source.maxBytes);
  // Node's Buffer is a subclass, whose views are slower to make.
  let content: Uint8Array = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  if (hasAt(content, 0, GZIP)) {
    const { Unpacker } = await import('./unpack.js');
    content = await new Unpacker(source).unpack(content, 'gzip');
  }
  return fitsBinaryStl(content) ? content : toUtf8(content);
}
