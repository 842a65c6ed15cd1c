// Gathers colours, texture coordinates and materials as a reader meets them. Faults in them never stop a file from
// being read, since meshing has no use for them.
import { grown } from '../../kernel/arrays.js';
import { TetsmithError } from '../base/errors.js';
import type { Appearance, Material, TextureImage } from '../base/types.js';
import type { Source } from './source.js';

export const IMAGE_FILE = /\.(png|jpe?g|bmp|tga|tiff?|gif|webp|ktx2|dds)$/i;

/** Items of a few numbers each. Those that were never set are NaN. */
class Channel {
  private values: Float32Array = new Float32Array(0);

  constructor(private readonly size: number) {}

  set(index: number, item: ArrayLike<number>): void {
    this.values = grown(this.values, this.size * (index + 1), NaN);
    this.values.set(item, this.size * index);
  }

  /** The items at some indices, unless none was ever set. */
  gather(count: number, indexOf: (place: number) => number): Float32Array | undefined {
    const { values, size } = this;
    if (values.length === 0) return undefined;
    const items = new Float32Array(size * count);
    for (let place = 0; place < count; place++)
      for (let k = 0, at = size * indexOf(place); k < size; k++) items[size * place + k] = values[at + k] ?? NaN;
    return items;
  }
}

/** Corners are numbered through all the polygons. */
export class Paint {
  readonly faceMaterials = new Channel(1);
  readonly faceColours = new Channel(4);
  readonly vertexColours = new Channel(4);
  readonly cornerColours = new Channel(4);
  readonly vertexUvs = new Channel(2);
  readonly cornerUvs = new Channel(2);

  constructor(readonly materials: Material[] = []) {}

  /** The appearance of triangles that come from some `faces`, with their corners at some `places`; else one for one. */
  finish(triangles: ArrayLike<number>, faces?: ArrayLike<number>, places?: ArrayLike<number>): Appearance | undefined {
    const byFace = (channel: Channel): Float32Array | undefined =>
      channel.gather(triangles.length / 3, (t) => faces?.[t] ?? t);
    const byCorner = (corners: Channel, vertices: Channel): Float32Array | undefined =>
      corners.gather(triangles.length, (at) => places?.[at] ?? at) ??
      vertices.gather(triangles.length, (at) => triangles[at]);
    const channels = Object.entries({
      materialIds: byFace(this.faceMaterials),
      faceColours: byFace(this.faceColours),
      cornerColours: byCorner(this.cornerColours, this.vertexColours),
      uvs: byCorner(this.cornerUvs, this.vertexUvs),
    }).filter(([, values]) => values?.length);
    return channels.length > 0 ? { materials: this.materials, ...Object.fromEntries(channels) } : undefined;
  }
}

/**
 * A file in the model's folder. Programs often name one by its path on the author's machine, so failing that path, it
 * is looked for by its bare name.
 */
export async function findCompanion(written: string, source: Source): Promise<Uint8Array | undefined> {
  const path = written.replaceAll('\\', '/');
  const isLocal = !/^\/|:|(^|\/)\.\.(\/|$)/.test(path);
  for (const candidate of new Set([...(isLocal ? [path] : []), path.replace(/.*[/:]/, '')])) {
    if (/\0|^\.*$/.test(candidate)) continue;
    try {
      const bytes = await source.options.readCompanion?.(candidate);
      if (bytes) return bytes;
    } catch (error) {
      if (!(error instanceof TetsmithError)) throw error;
    }
  }
  return undefined;
}

/** Loads each image that a model names once, until the size limit is reached. */
export function imageLoader(source: Source): (path: string) => Promise<TextureImage> {
  const images = new Map<string, TextureImage>();
  let total = 0;
  return async (name) => {
    if (!images.has(name)) {
      const bytes = IMAGE_FILE.test(name) && total < source.maxBytes ? await findCompanion(name, source) : undefined;
      total += bytes?.length ?? 0;
      images.set(name, { name, ...(bytes && { bytes }) });
    }
    return images.get(name)!;
  };
}
