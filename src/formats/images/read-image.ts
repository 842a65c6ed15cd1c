import { TetsmithError } from '../../base/errors.js';
import { type VoxelImage, Voxels } from '../../operations/implicit/voxels.js';
import type { ReadOptions } from '../model.js';
import { Source } from '../source.js';
import { headOf, unwrap } from '../unwrap.js';
import { type ImageFormat, imageFormatOf } from './detect-image.js';

/** An image as its file has it, in the file's own space and unit. */
export interface ImageModel extends VoxelImage {
  /** The format that the content turned out to have: `nifti`, `nrrd`, `metaimage` or `dicom`. */
  format: string;
  /** What was left out or assumed, one line each. */
  warnings: string[];
}

/** Takes the header from the start of a file, and asks for the whole only if that is of a size that can be meshed. */
type Reader = (head: Uint8Array, whole: () => Promise<Uint8Array>, source: Source) => Promise<VoxelImage>;

const READERS: Record<ImageFormat, () => Promise<Reader>> = {
  nifti: async () => (await import('./nifti.js')).readNifti,
  nrrd: async () => (await import('./nrrd.js')).readNrrd,
  metaimage: async () => (await import('./metaimage.js')).readMetaImage,
  dicom: async () => async (_head, whole, source) =>
    (await import('./dicom.js')).readSeries([{ name: '', bytes: await whole() }], source),
};

/**
 * Reads a NIfTI, NRRD or MetaImage volume, or a DICOM file of many frames, by its content. `name` is for messages.
 *
 * @example
 * const image = await readImage(new Uint8Array(await file.arrayBuffer()), file.name);
 * const mesh = await meshImage(image, { iso: 300 });
 */
export async function readImage(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<ImageModel> {
  const source = new Source(name, options);
  const head = await headOf(bytes, source);
  const format =
    imageFormatOf(head) ??
    source.fail(
      head.length === 0
        ? 'is empty; copy or export it again'
        : 'is not a NIfTI, NRRD, MetaImage or DICOM image; export it as one',
    );
  const read = await READERS[format]();
  return checked(await read(head, () => unwrap(bytes, source), source), format, source);
}

/**
 * Reads the slices of a DICOM series, in any order. Files that are no images are passed over. Of several series, the
 * one is read that has the file `name`, or else the one with the most slices.
 *
 * @example
 * const files = await Promise.all(picked.map(async (file) => ({ name: file.name, bytes: await file.bytes() })));
 * const bone = await meshImage(await readDicom(files, 'the scan'), { iso: 300 });
 */
export async function readDicom(
  files: readonly { name: string; bytes: Uint8Array }[],
  name: string,
  options: ReadOptions = {},
): Promise<ImageModel> {
  const source = new Source(name, options);
  return checked(await (await import('./dicom.js')).readSeries(files, source), 'dicom', source);
}

/** Refuses an image whose header is damaged or announces too much, from the start of its file alone. */
export async function checkHeader(start: Uint8Array, name: string, options: ReadOptions): Promise<void> {
  const wantsData = new Error('the header is sound');
  const stop = (): Promise<never> => Promise.reject(wantsData);
  const source = new Source(name, { ...options, readCompanion: stop });
  const head = await headOf(start, source);
  const format = imageFormatOf(head);
  if (!format) return;
  await (await READERS[format]())(head, stop, source).catch((error) => error === wantsData || Promise.reject(error));
}

function checked(image: VoxelImage, format: ImageFormat, source: Source): ImageModel {
  try {
    new Voxels(image);
  } catch (error) {
    if (error instanceof TetsmithError) source.fail(error.message);
    throw error;
  }
  return { ...image, format, warnings: [...source.warnings] };
}
