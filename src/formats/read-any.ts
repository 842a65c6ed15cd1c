import { imageFormatOf } from './images/detect-image.js';
import type { ImageModel } from './images/read-image.js';
import type { Model, ReadOptions } from './model.js';
import { readModel } from './read.js';
import { Source } from './source.js';
import { headOf } from './unwrap.js';

/** Reads a model or a volume image, whichever the content is. */
export async function readAny(bytes: Uint8Array, name: string, options: ReadOptions): Promise<Model | ImageModel> {
  if (!imageFormatOf(await headOf(bytes, new Source(name, options)))) return readModel(bytes, name, options);
  return (await import('./images/read-image.js')).readImage(bytes, name, options);
}

export function isImage(content: Model | ImageModel): content is ImageModel {
  return 'values' in content;
}
