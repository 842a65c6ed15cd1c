import { itemOf, materialOf } from '../../base/appearance.js';
import type { Surface, TextureImage } from '../../base/types.js';
import { toHex } from '../colours.js';
import { isEmbeddable, kindOf, short, usedMaterials } from './appearance.js';
import { xmlText } from './names.js';

const GREY = '#C0C0C0';
const [BASES_ID, COLOURS_ID] = [1, 2];

/** A list of distinct elements, which gives each its index. */
class Resource {
  private readonly indices = new Map<string, number>();

  constructor(readonly id: number) {}

  indexOf(element: string): number {
    if (!this.indices.has(element)) this.indices.set(element, this.indices.size);
    return this.indices.get(element)!;
  }

  within(tag: string, attributes: string = ''): string {
    const elements = [...this.indices.keys()].join('\n');
    return elements && `<${tag} id="${this.id}"${attributes}>\n${elements}\n</${tag}>\n`;
  }
}

/** A triangle has one property: its texture, or else its colours, or else its material. Without materials, tags stand in. */
export class Properties {
  /** For each triangle, the resource that it uses and the index of each corner there. */
  readonly uses: (number[] | undefined)[];
  readonly images: Record<string, Uint8Array> = {};
  /** The highest id that is taken. */
  lastId: number = BASES_ID;
  private readonly bases = new Resource(BASES_ID);
  private readonly colours = new Resource(COLOURS_ID);
  private readonly textures = new Map<TextureImage, Resource>();

  constructor(surface: Surface) {
    const { appearance, tags } = surface;
    const materials = usedMaterials(surface);
    const base = (name: string, colour?: number[]): number =>
      this.bases.indexOf(`<base name="${xmlText(name)}" displaycolor="${colour ? toHex(colour) : GREY}"/>`);
    const ofTags = materials.size === 0 ? tags?.names.map((name) => base(name)) : undefined;
    if (appearance) this.lastId = COLOURS_ID;
    this.uses = Array.from({ length: surface.triangles.length / 3 }, (_, t) => {
      const material = materialOf(appearance, t);
      const image = material?.textures.map_Kd;
      const corners = [3 * t, 3 * t + 1, 3 * t + 2];
      const uvs = corners.map((corner) => itemOf(appearance?.uvs, 2, corner)?.map(short));
      if (isEmbeddable(image) && uvs.every((uv) => uv !== undefined)) {
        const group = this.groupFor(image);
        return [group.id, ...uvs.map(([u, v]) => group.indexOf(`<m:tex2coord u="${u}" v="${v}"/>`))];
      }
      const colours = corners.map(
        (corner) => itemOf(appearance?.cornerColours, 4, corner) ?? itemOf(appearance?.faceColours, 4, t),
      );
      if (colours.every((colour) => colour !== undefined))
        return [COLOURS_ID, ...colours.map((colour) => this.colours.indexOf(`<m:color color="${toHex(colour)}"/>`))];
      if (material) return [BASES_ID, base(materials.get(material)!, material.colour)];
      return ofTags && [BASES_ID, ofTags[tags!.ids[t]]];
    });
    // An object with any property must have a default one, which triangles without one would take.
    if (this.uses.some((use) => use)) this.uses = this.uses.map((use) => use ?? [BASES_ID, base('default')]);
  }

  resources(): string {
    const textures = [...this.textures].map(([image, group]) => {
      const type = kindOf(image) === 'png' ? 'png' : 'jpeg';
      const texture = `<m:texture2d id="${group.id - 1}" path="/${pathOf(image, group)}" contenttype="image/${type}"/>\n`;
      return texture + group.within('m:texture2dgroup', ` texid="${group.id - 1}"`);
    });
    return this.bases.within('basematerials') + this.colours.within('m:colorgroup') + textures.join('');
  }

  private groupFor(image: Required<TextureImage>): Resource {
    if (!this.textures.has(image)) {
      this.textures.set(image, new Resource((this.lastId += 2)));
      this.images[pathOf(image, this.textures.get(image)!)] = image.bytes;
    }
    return this.textures.get(image)!;
  }
}

function pathOf(image: TextureImage, { id }: Resource): string {
  return `3D/Textures/texture${id / 2 - 1}.${kindOf(image)}`;
}
