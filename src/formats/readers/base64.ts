import { concatenate } from '../bytes.js';
import { DAMAGED, type Source } from '../source.js';

/** Decodes base64. It may be several padded runs in a row, since VTK encodes an array apart from its header. */
export function decodeBase64(text: string, source: Source): Uint8Array {
  const runs = text.split(/(?<==)(?!=)/).map((run) => {
    let decoded: string;
    try {
      decoded = atob(run);
    } catch {
      return source.fail(`has data that are not valid base64; ${DAMAGED}`);
    }
    const bytes = new Uint8Array(decoded.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = decoded.charCodeAt(i);
    return bytes;
  });
  return concatenate(runs);
}
