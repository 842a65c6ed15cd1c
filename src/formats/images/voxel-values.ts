import { viewOf } from '../bytes.js';
import { CUT_SHORT, type Source, grouped } from '../source.js';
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

export type VoxelValues = InstanceType<(typeof ARRAYS)[Scalar]>;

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
