import { boundingBox } from '../../kernel/vectors.js';

const BITS = 10;

/** Puts two zero bits after each of the ten lowest. */
function spread(value: number): number {
  value = (value | (value << 16)) & 0x030000ff;
  value = (value | (value << 8)) & 0x0300f00f;
  value = (value | (value << 4)) & 0x030c30c3;
  return (value | (value << 2)) & 0x09249249;
}

/** The points' indices along a Morton curve, so that points near in the list are near in space. */
export function spatialOrder(positions: Float64Array): Int32Array {
  const count = positions.length / 3;
  const box = boundingBox(positions);
  const scale = (2 ** BITS - 1) / (Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) || 1);
  const codes = new Int32Array(count);
  let order = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 3; k++) codes[i] |= spread((positions[3 * i + k] - box[k]) * scale) << k;
    order[i] = i;
  }
  let spare = new Int32Array(count);
  for (let shift = 0; shift < 3 * BITS; shift += BITS) {
    const starts = new Int32Array(2 ** BITS + 1);
    for (let i = 0; i < count; i++) starts[((codes[i] >> shift) & (2 ** BITS - 1)) + 1]++;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < count; i++) spare[starts[(codes[order[i]] >> shift) & (2 ** BITS - 1)]++] = order[i];
    [order, spare] = [spare, order];
  }
  return order;
}
