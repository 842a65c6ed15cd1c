import { TetsmithError } from '../../base/errors.js';
import { type VoxelImage, Voxels } from '../../operations/implicit/voxels.js';
import { hasAt } from '../bytes.js';
import type { ReadOptions } from '../model.js';
import { Source } from '../source.js';
import { unwrap } from '../unwrap.js';
import { isNifti, readNifti } from './nifti.js';
import { readNrrd } from './nrrd.js';

/** An image as its file has it, in the file's own space and unit. */
export interface ImageModel extends VoxelImage {
  /** What was left out or assumed, one line each. */
  warnings: string[];
}

/**
 * Reads a NIfTI or NRRD volume, by its content. `name` is for messages.
 *
 * @example
 * const image = await readImage(new Uint8Array(await file.arrayBuffer()), file.name);
 * const mesh = await meshImage(image, { iso: 300 });
 */
export async function readImage(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<ImageModel> {
  const source = new Source(name, options);
  const content = await unwrap(bytes, source);
  const isNrrd = hasAt(content, 0, 'NRRD');
  if (!isNrrd && !isNifti(content))
    source.fail(
      content.length === 0 ? 'is empty; copy or export it again' : 'is not a NIfTI or NRRD image; export it as one',
    );
  const image = isNrrd ? await readNrrd(content, source) : readNifti(content, source);
  try {
    new Voxels(image);
  } catch (error) {
    if (error instanceof TetsmithError) source.fail(error.message);
    throw error;
  }
  return { ...image, warnings: [...source.warnings] };
}
