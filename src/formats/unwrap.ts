import { hasAt } from './bytes.js';
import { fitsBinaryStl } from './detect.js';
import { toUtf8 } from './encoding.js';
import { type Source, tooLarge } from './source.js';

/** A file's content without what saving added to it: gzip, a byte-order mark, a wide encoding. */
export async function unwrap(bytes: Uint8Array, source: Source): Promise<Uint8Array> {
  if (bytes.length > source.maxBytes) throw tooLarge(source.name, 'holds', source.maxBytes);
  // Node's Buffer is a subclass, whose views are slower to make.
  let content: Uint8Array = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  if (hasAt(content, 0, '\x1f\x8b\x08')) {
    const { Unpacker } = await import('./unpack.js');
    content = await new Unpacker(source).unpack(content, 'gzip');
  }
  return fitsBinaryStl(content) ? content : toUtf8(content);
}
