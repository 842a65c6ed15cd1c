// What the writers of colours, materials and textures share.
import { itemOf, materialOf } from '../../base/appearance.js';
import { distinctNames } from '../../base/labels.js';
import type { Material, Surface, TextureImage } from '../../base/types.js';
import { hasAt } from '../bytes.js';
import type { OutputFile } from '../outputs.js';
import { IMAGE_FILE } from '../paint.js';

export const WHITE = [1, 1, 1, 1];

/** The materials that some triangle has, each with a name that no other has once it is `spelt`. */
export function usedMaterials(
  { triangles, appearance }: Surface,
  spelt: (name: string) => string = String,
): Map<Material, string> {
  const names = new Map<Material, string>();
  const distinct = distinctNames('_');
  for (let t = 0; appearance?.materialIds && 3 * t < triangles.length; t++) {
    const material = materialOf(appearance, t);
    if (material && !names.has(material)) names.set(material, distinct(spelt(material.name || 'material')));
  }
  return names;
}

/** The kind of an image, as the extension of its file. */
export function kindOf({ name, bytes }: TextureImage): string {
  if (bytes && hasAt(bytes, 1, 'PNG')) return 'png';
  if (bytes?.[0] === 0xff && bytes[1] === 0xd8) return 'jpg';
  return IMAGE_FILE.exec(name)?.[1].toLowerCase() ?? 'img';
}

/** Whether 3MF and glTF can hold an image. */
export function isEmbeddable(image: TextureImage | undefined): image is Required<TextureImage> {
  return !!image?.bytes && ['png', 'jpg'].includes(kindOf({ ...image, name: '' }));
}

/** The files beside an output, which are named after it so that they replace nothing of another model's. */
export class Companions {
  readonly files: OutputFile[] = [];
  private readonly images = new Map<TextureImage, string>();

  constructor(private readonly output: string) {}

  /** Adds a file, and returns the name by which the output refers to it. */
  add(ending: string, chunks: Uint8Array[]): string {
    const folder = this.output.replace(/[^/\\]*$/, '');
    const name =
      this.output
        .slice(folder.length)
        .replace(/\.\w+$/, '')
        .replace(/[\s#\p{Cc}]/gu, '_') + ending;
    this.files.push({ name: folder + name, chunks });
    return name;
  }

  /** An image that was not found keeps the name that it had, so that it can be put there. */
  image(image: TextureImage): string {
    if (!image.bytes) return image.name.replace(/.*[/\\]/s, '').replace(/\p{Cc}/gu, '_');
    if (!this.images.has(image))
      this.images.set(image, this.add(`_texture${this.files.length + 1}.${kindOf(image)}`, [image.bytes]));
    return this.images.get(image)!;
  }
}

/** Four numbers a vertex: the mean of the colours at its corners, or white. */
export function vertexColours({ positions, triangles, appearance }: Surface): Float64Array | undefined {
  if (!appearance?.cornerColours) return undefined;
  const counts = new Uint32Array(positions.length / 3);
  const sums = new Float64Array(4 * counts.length);
  triangles.forEach((vertex, corner) => {
    const colour = itemOf(appearance.cornerColours, 4, corner);
    colour?.forEach((value, k) => (sums[4 * vertex + k] += value));
    if (colour) counts[vertex]++;
  });
  return sums.map((sum, i) => (counts[i >> 2] > 0 ? sum / counts[i >> 2] : 1));
}

/** A 32-bit number without the digits that 64 bits would add. */
export function short(value: number): number {
  return Number(value.toPrecision(7));
}
