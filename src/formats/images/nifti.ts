import { NIFTI1, NIFTI2 } from 'nifti-reader-js';
import { type VoxelImage, alignedAxes } from '../../operations/implicit/voxels.js';
import type { Point } from '../../base/types.js';
import { hasAt, viewOf } from '../bytes.js';
import { CUT_SHORT, DAMAGED, type Source } from '../source.js';
import { SCALAR_BYTES, type Scalar } from '../values.js';
import { NIFTI_HEADER_BYTES, niftiHeaderBytes } from './detect-image.js';
import { checkSize, scaled, voxelValues } from './voxel-values.js';

/** After the header come four bytes that say whether extensions follow. */
const EXTENDER_BYTES = 4;
const SFORM_AT = 280;

const TYPES: Partial<Record<number, Scalar>> = {
  2: 'uint8',
  4: 'int16',
  8: 'int32',
  16: 'float32',
  64: 'float64',
  256: 'int8',
  512: 'uint16',
  768: 'uint32',
  1024: 'int64',
  1280: 'uint64',
};
const UNITS = [undefined, 'meter', 'millimeter', 'micron'];

type Header = NIFTI1 | NIFTI2;

/** NIfTI-1 and NIfTI-2, as one file. */
export async function readNifti(
  bytes: Uint8Array,
  whole: () => Promise<Uint8Array>,
  source: Source,
): Promise<VoxelImage> {
  const length = niftiHeaderBytes(bytes)!;
  if (bytes.length < length) source.fail(`ends within its header; ${CUT_SHORT}`);
  const isFirst = length === NIFTI_HEADER_BYTES.first;
  if (!(isFirst ? hasAt(bytes, length - 4, 'n+1') : hasAt(bytes, 4, 'n+2')))
    source.fail('is the header of a .hdr and .img pair; convert the pair to one .nii file');
  const header = isFirst ? new NIFTI1() : new NIFTI2();
  header.readHeader(bytes.slice(0, length).buffer);

  const [rank] = header.dims;
  const extents = header.dims.slice(1).map((extent, k) => (k < rank ? extent : 1));
  if (!(rank >= 1 && rank <= 7 && extents.every((extent) => extent >= 1))) source.fail(`has no valid size; ${DAMAGED}`);
  const volumes = extents.slice(3).reduce((product, extent) => product * extent);
  if (volumes > 1) source.fail(`holds ${volumes} volumes; save the one to mesh by itself`);
  const type =
    TYPES[header.datatypeCode] ??
    source.fail(`has voxels of type ${header.datatypeCode}, which are not plain numbers; save one channel by itself`);

  // Some programs leave the offset at zero.
  const start = header.vox_offset || length + EXTENDER_BYTES;
  if (!(Number.isInteger(start) && start >= length))
    source.fail(`says that its voxels start at byte ${start}; ${DAMAGED}`);
  const size = extents.slice(0, 3) as Point;
  const count = checkSize(size, SCALAR_BYTES[type], source);
  const stored = voxelValues((await whole()).subarray(start), count, type, header.littleEndian, source);
  // A slope of zero, or none, means that the values stand as they are.
  const [slope, shift] = header.scl_slope ? [header.scl_slope, header.scl_inter || 0] : [1, 0];
  const values = scaled(stored, slope, shift);
  return { size, values, ...placeOf(header, bytes), unit: UNITS[header.xyzt_units & 7] };
}

/** By the sform if there is one, else by the qform, else by the spacing alone. */
function placeOf(header: Header, bytes: Uint8Array): Pick<VoxelImage, 'axes' | 'origin' | 'space'> {
  const [handedness, dx, dy, dz] = header.pixDims;
  if (header.sform_code <= 0 && header.qform_code <= 0)
    return { axes: alignedAxes([dx, dy, dz].map((step) => step || 1)) };
  const { quatern_b: b, quatern_c: c, quatern_d: d, qoffset_x: x, qoffset_y: y, qoffset_z: z } = header;
  const rows =
    header.sform_code > 0
      ? sformOf(header, bytes)
      : new NIFTI1().convertNiftiQFormToNiftiSForm(
          b,
          c,
          d,
          x,
          y,
          z,
          Math.abs(dx),
          Math.abs(dy),
          Math.abs(dz),
          handedness,
        );
  const column = (k: number): Point => [rows[0][k], rows[1][k], rows[2][k]];
  return { axes: [column(0), column(1), column(2)], origin: column(3), space: 'RAS' };
}

/** For NIfTI-1 the package's `affine` is the qform wherever that has the higher code. */
function sformOf(header: Header, bytes: Uint8Array): number[][] {
  if (header instanceof NIFTI2) return header.affine;
  const entry = (i: number): number => viewOf(bytes).getFloat32(SFORM_AT + 4 * i, header.littleEndian);
  return [0, 4, 8].map((first) => [0, 1, 2, 3].map((k) => entry(first + k)));
}
