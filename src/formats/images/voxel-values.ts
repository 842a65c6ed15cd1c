import { TetsmithError } from '../../base/errors.js';
import { voxelCount } from '../../operations/implicit/voxels.js';
import { viewOf } from '../bytes.js';
import { Scanner } from '../scanner.js';
import { CUT_SHORT, type Source, grouped, tooLarge } from '../source.js';
import { SCALAR_BYTES, type Scalar, scalarAt } from '../values.js';

/** An image is large, so its values stay as narrow as they are in the file. */
const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: Float64Array,
  uint64: Float64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** With a slope below this, most stored values lie near no whole number, so an image whose values all do is of labels. */
const FINE_SLOPE = 0.45;
/** The slope and the shift are stored in 32 bits. */
const SINGLE_PRECISION = 2 ** -22;

export type VoxelValues = InstanceType<(typeof ARRAYS)[Scalar]>;

/** The number of voxels, each of `width` bytes, that a header announces; or an error if that is past a limit. */
export function checkSize(size: number[], width: number, source: Source): number {
  let count: number;
  try {
    count = voxelCount(size);
  } catch (error) {
    if (error instanceof TetsmithError) source.fail(error.message);
    throw error;
  }
  if (count * width > source.maxBytes)
    throw tooLarge(source.name, `its ${size.join(' by ')} voxels take`, source.maxBytes);
  return count;
}

/** The `count` binary values with which `bytes` begins. */
export function voxelValues(
  bytes: Uint8Array,
  count: number,
  type: Scalar,
  littleEndian: boolean,
  source: Source,
): VoxelValues {
  const width = SCALAR_BYTES[type];
  if (bytes.length < count * width)
    source.fail(`ends after ${grouped(Math.floor(bytes.length / width))} of ${grouped(count)} voxels; ${CUT_SHORT}`);
  const view = viewOf(bytes);
  const values = new ARRAYS[type](count);
  for (let i = 0; i < count; i++) values[i] = scalarAt(view, i * width, type, littleEndian);
  return values;
}

/** The values that fill `bytes` after `skip` of them. A skip of -1 means that the values are the last bytes. */
export function storedValues(
  bytes: Uint8Array,
  skip: number,
  count: number,
  type: Scalar,
  littleEndian: boolean,
  source: Source,
): VoxelValues {
  const spare = bytes.length - count * SCALAR_BYTES[type];
  if (skip >= 0 && spare > skip)
    source.warn(`has ${grouped(spare - skip)} bytes after its last voxel; check its sizes and type`);
  return voxelValues(bytes.subarray(skip < 0 ? Math.max(spare, 0) : skip), count, type, littleEndian, source);
}

export function textValues(bytes: Uint8Array, count: number, source: Source): VoxelValues {
  // Values may be parted by commas as well as by white space.
  const scanner = new Scanner(
    bytes.map((byte) => (byte === ','.charCodeAt(0) ? ' '.charCodeAt(0) : byte)),
    source,
  );
  const values = new Float64Array(Math.min(count, bytes.length));
  for (let i = 0; i < count; i++) {
    if (!scanner.more()) source.fail(`ends after ${grouped(i)} of ${grouped(count)} voxels; ${CUT_SHORT}`);
    values[i] = scanner.number();
  }
  if (scanner.more())
    source.fail(`has more values than its ${grouped(count)} voxels; check its sizes, and that decimals have a point`);
  return values;
}

/**
 * The values that stored ones stand for. Programs squeeze even a map of labels into a narrow type by a slope, so values
 * that all lie as near to whole numbers as that rounding can tell are those whole numbers.
 */
export function scaled(stored: VoxelValues, slope: number, shift: number): VoxelValues {
  if (slope === 1 && shift === 0) return stored;
  const isRounded =
    !(stored instanceof Float32Array || stored instanceof Float64Array) && Math.abs(slope) <= FINE_SLOPE;
  const values = new Float64Array(stored.length);
  let areWhole = true;
  for (let i = 0; i < stored.length; i++) {
    const value = (values[i] = slope * stored[i] + shift);
    const leeway = (isRounded ? Math.abs(slope) / 2 : 0) + SINGLE_PRECISION * (Math.abs(value) + Math.abs(shift));
    areWhole &&= Math.abs(value - Math.round(value)) <= leeway;
  }
  if (areWhole) for (let i = 0; i < values.length; i++) values[i] = Math.round(values[i]) + 0;
  return values;
}
