import { concatenate, hasAt, viewOf } from './bytes.js';

const PIECE_BYTES = 1 << 16;

/** Text without its byte-order mark, and in UTF-8 if it was UTF-16 or UTF-32. Other bytes come back as they are. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  if (hasAt(bytes, 0, '\xef\xbb\xbf')) return bytes.subarray(3);
  if (hasAt(bytes, 0, '\xff\xfe\0\0')) return fromUtf32(bytes, true);
  if (hasAt(bytes, 0, '\0\0\xfe\xff')) return fromUtf32(bytes, false);
  if (hasAt(bytes, 0, '\xff\xfe') || looksLikeUtf16(bytes, 0)) return fromUtf16(bytes, 'utf-16le');
  if (hasAt(bytes, 0, '\xfe\xff') || looksLikeUtf16(bytes, 1)) return fromUtf16(bytes, 'utf-16be');
  return bytes;
}

/** Without a mark, UTF-16 shows as ASCII with a zero beside each character. The sample outruns an STL header. */
function looksLikeUtf16(bytes: Uint8Array, lowByte: 0 | 1): boolean {
  const units = Math.min(bytes.length, 1024) >> 1;
  // An ASCII header may be followed by 16-bit numbers, which look the same.
  if (bytes[1 - lowByte] !== 0) return false;
  let ascii = 0;
  for (let i = 0; i < units; i++) {
    if (bytes[2 * i + 1 - lowByte] !== 0) continue;
    if (bytes[2 * i + lowByte] < 9) return false;
    ascii++;
  }
  return ascii > units / 2;
}

function fromUtf16(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  return inPieces(bytes, (piece) => decoder.decode(piece, { stream: true }));
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): Uint8Array {
  return inPieces(bytes.subarray(4), (piece) => {
    const view = viewOf(piece);
    let text = '';
    for (let at = 0; at + 4 <= piece.length; at += 4) {
      text += String.fromCodePoint(Math.min(view.getUint32(at, littleEndian), 0x10ffff));
    }
    return text;
  });
}

/** A large file does not fit in one string. */
function inPieces(bytes: Uint8Array, decode: (piece: Uint8Array) => string): Uint8Array {
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    pieces.push(encoder.encode(decode(bytes.subarray(at, at + PIECE_BYTES))));
  }
  return concatenate(pieces);
}
