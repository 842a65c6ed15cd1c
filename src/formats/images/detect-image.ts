import { hasAt, latin1, viewOf } from '../bytes.js';

export type ImageFormat = 'nifti' | 'nrrd' | 'metaimage' | 'dicom';

export const NIFTI_HEADER_BYTES = { first: 348, second: 540 };
export const DICOM_PREAMBLE_BYTES = 128;

/** For picking images out of a folder. */
export function hasImageName(name: string): boolean {
  return /\.(nii|nrrd|nhdr|mha|mhd)(\.gz)?$/i.test(name) || hasSliceName(name);
}

export function hasSliceName(name: string): boolean {
  return /\.(dcm|ima)$/i.test(name);
}

/** A NIfTI header starts with its own length, in the file's byte order. */
export function niftiHeaderBytes(bytes: Uint8Array): number | undefined {
  if (bytes.length < 4) return undefined;
  const lengths = [true, false].map((littleEndian) => viewOf(bytes).getInt32(0, littleEndian));
  return lengths.find((length) => length === NIFTI_HEADER_BYTES.first || length === NIFTI_HEADER_BYTES.second);
}

/** Old files have no preamble, and start with a short element of group 8 whose value representation is implicit. */
export function isDicom(bytes: Uint8Array): boolean {
  return (
    hasAt(bytes, DICOM_PREAMBLE_BYTES, 'DICM') ||
    (hasAt(bytes, 0, '\x08\0') && hasAt(bytes, 3, '\0') && hasAt(bytes, 5, '\0\0\0'))
  );
}

/** The format of an image, by its first bytes; or nothing if it is none. */
export function imageFormatOf(bytes: Uint8Array): ImageFormat | undefined {
  if (hasAt(bytes, 0, 'NRRD')) return 'nrrd';
  if (isDicom(bytes)) return 'dicom';
  if (niftiHeaderBytes(bytes)) return 'nifti';
  const head = latin1(bytes.subarray(0, 1024));
  return /^\s*\w+\s*=/.test(head) && /^\s*(NDims|DimSize)\s*=/im.test(head) ? 'metaimage' : undefined;
}
