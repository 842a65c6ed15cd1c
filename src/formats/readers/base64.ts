import { DAMAGED, type Source } from '../source.js';

const [BLANK, PADDING, INVALID] = [64, 65, 66];
const DIGITS = new Uint8Array(256).fill(INVALID);
[...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].forEach(
  (digit, value) => (DIGITS[digit.charCodeAt(0)] = value),
);
for (const blank of ' \t\n\f\r') DIGITS[blank.charCodeAt(0)] = BLANK;
DIGITS['='.charCodeAt(0)] = PADDING;

/**
 * Decodes base64, from bytes since it may be longer than a string can be. It may be several padded runs in a row, since
 * VTK encodes an array apart from its header.
 */
export function decodeBase64(text: Uint8Array, source: Source): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let [length, bits, bitCount] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const digit = DIGITS[text[at]];
    if (digit < BLANK) {
      bits = (bits << 6) | digit;
      bitCount += 6;
      if (bitCount >= 8) bytes[length++] = bits >> (bitCount -= 8);
    } else if (digit === PADDING) bitCount = 0;
    else if (digit === INVALID) source.fail(`has data that are not valid base64; ${DAMAGED}`);
  }
  return bytes.subarray(0, length);
}
