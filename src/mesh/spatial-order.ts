import { boundingBox } from '../../kernel/vectors.js';

const BITS = 10;
const DIGIT = 2 ** BITS - 1;

/** Puts two zero bits after each of the ten lowest. */
function spread(value: number): number {
  value = (value | (value << 16)) & 0x030000ff;
  value = (value | (value << 8)) & 0x0300f00f;
  value = (value | (value << 4)) & 0x030c30c3;
  return (value | (value << 2)) & 0x09249249;
}

/** The indices of all points, or of the `chosen`, along a Morton curve: points near in the list are near in space. */
export function spatialOrder(positions: Float64Array, chosen?: Int32Array): Int32Array {
  let pairs = withCodes(positions, chosen);
  let spare = new Int32Array(pairs.length);
  for (let shift = 0; shift < 3 * BITS; shift += BITS) {
    sortByDigit(pairs, shift, spare);
    [pairs, spare] = [spare, pairs];
  }
  return indicesOf(pairs);
}

/** Each point's Morton code and its index. They move together, so that sorting reads memory in order. */
function withCodes(p: Float64Array, chosen: Int32Array | undefined): Int32Array<ArrayBuffer> {
  const box = boundingBox(p, chosen);
  const scale = DIGIT / (Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) || 1);
  const pairs = new Int32Array(2 * (chosen?.length ?? p.length / 3));
  for (let at = 0; at < pairs.length; at += 2) {
    const point = (pairs[at + 1] = chosen ? chosen[at >> 1] : at >> 1);
    for (let k = 0; k < 3; k++) pairs[at] |= spread(((p[3 * point + k] - box[k]) * scale) | 0) << k;
  }
  return pairs;
}

function sortByDigit(pairs: Int32Array, shift: number, out: Int32Array): void {
  const starts = startsOfDigits(pairs, shift);
  for (let at = 0; at < pairs.length; at += 2) {
    const to = 2 * starts[(pairs[at] >> shift) & DIGIT]++;
    out[to] = pairs[at];
    out[to + 1] = pairs[at + 1];
  }
}

function startsOfDigits(pairs: Int32Array, shift: number): Int32Array {
  const starts = new Int32Array(DIGIT + 2);
  for (let at = 0; at < pairs.length; at += 2) starts[((pairs[at] >> shift) & DIGIT) + 1]++;
  for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
  return starts;
}

function indicesOf(pairs: Int32Array): Int32Array {
  const order = new Int32Array(pairs.length / 2);
  for (let i = 0; i < order.length; i++) order[i] = pairs[2 * i + 1];
  return order;
}
