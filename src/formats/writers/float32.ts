import { TetsmithError } from '../../base/errors.js';

/** Coordinates rounded to 32 bits. One that would become infinite is an error. */
export function toFloat32(positions: Float64Array): Float32Array {
  const rounded = Float32Array.from(positions);
  const overflow = rounded.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (overflow < 0) return rounded;
  const cause = `the coordinate ${positions[overflow]} does not fit in the 32 bits of STL and GLB`;
  throw new TetsmithError('bad-output', `${cause}; write OBJ, PLY or OFF instead`);
}
