import type { Source } from './source.js';

const [LINE_FEED, RETURN] = [10, 13];
const PIECE_BYTES = 1 << 22;
/** Far longer than any row of a table or line of a solver's deck. */
const LONGEST_LINE = 1 << 27;

/** Text in pieces that end where lines do, with LF for every line end, since a large file does not fit in one string. */
export function* textPieces(bytes: Uint8Array, source: Source): Generator<string> {
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start + PIECE_BYTES;
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) {
      if (++end - start > LONGEST_LINE) source.fail('has a line of more than 128 MB; export it again as text');
    }
    end += bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1;
    // Byte-order marks come from files that were joined, and Ctrl-Z ends a file of DOS.
    yield source
      .decodeText(bytes.subarray(start, end))
      .replace(/\r\n?/g, '\n')
      .replaceAll('\ufeff', '')
      .replaceAll('\x1a', '');
  }
}

export function* linesOf(bytes: Uint8Array, source: Source): Generator<string> {
  for (const piece of textPieces(bytes, source)) yield* piece.replace(/\n$/, '').split('\n');
}

/** The value of a number as C or Fortran writes it, `1.5D+03` and `1.5-3` included; else NaN. */
export function realOf(text: string): number {
  const parts = /^([-+]?(?:\d+(\.\d*)?|(\.\d+)))(?:[ed]([-+]?\d+)|([-+]\d+))?$/i.exec(text);
  if (!parts) return NaN;
  const [, mantissa, point, fraction, exponent, bareExponent] = parts;
  if (bareExponent && !point && !fraction) return NaN;
  const power = exponent ?? bareExponent;
  const value = Number(power ? `${mantissa}e${power}` : mantissa);
  return Number.isFinite(value) ? value : NaN;
}
