// The resources that give a 3MF's triangles their materials, colours and textures.
import { newMaterial } from '../../base/appearance.js';
import type { Material, TextureImage } from '../../base/types.js';
import { fromHex } from '../colours.js';
import type { Paint } from '../paint.js';
import type { Attributes } from './xml.js';

/** Only the list that goes with its kind is filled. */
interface Group {
  materials: number[];
  colours: (number[] | undefined)[];
  uvs: number[][];
  /** Of a group of texture coordinates: the material that shows their image. */
  textured?: number;
  /** Of a group of layers: the groups that they are from, and for each item its index in each of those. */
  layers?: { ids: string[]; items: number[][] };
}

export class Properties {
  readonly materials: Material[] = [];
  private readonly groups = new Map<string | undefined, Group>();
  private readonly textures = new Map<string | undefined, number>();
  private group: Group | undefined;

  constructor(private readonly imageAt: (path: string) => TextureImage) {}

  /** Takes note of an element, if it is one of these resources. */
  open(name: string, attributes: Attributes): void {
    const { group, materials } = this;
    const words = (text: string = ''): string[] => text.match(/\S+/g) ?? [];
    if (/^(basematerials|colorgroup|texture2dgroup|multiproperties)$/.test(name)) {
      const layers = name === 'multiproperties' ? { ids: words(attributes.pids).slice(0, 4), items: [] } : undefined;
      this.group = { materials: [], colours: [], uvs: [], textured: this.textures.get(attributes.texid ?? ''), layers };
      this.groups.set(attributes.id, this.group);
    } else if (name === 'texture2d') {
      const image = this.imageAt(attributes.path ?? '');
      const material = newMaterial(image.name.replace(/.*\/|\.\w+$/g, ''));
      this.textures.set(attributes.id, materials.push({ ...material, textures: { map_Kd: image } }) - 1);
    } else if (name === 'base') {
      const colour = fromHex(attributes.displaycolor);
      group?.materials.push(materials.push({ ...newMaterial(attributes.name ?? ''), ...(colour && { colour }) }) - 1);
    } else if (name === 'color') group?.colours.push(fromHex(attributes.color));
    else if (name === 'tex2coord') group?.uvs.push([Number(attributes.u), Number(attributes.v)]);
    else if (name === 'multi') group?.layers?.items.push(words(attributes.pindices).map(Number));
  }

  /** Paints a triangle with the items of a group at its corners. Returns the name of its base material, if any. */
  apply(id: string | undefined, items: number[], paint: Paint, face: number, isLayer: boolean = false): string {
    const group = this.groups.get(id);
    if (!group) return '';
    const { layers } = group;
    if (layers && !isLayer) {
      const itemsIn = (layer: number): number[] => items.map((item) => layers.items[item]?.[layer] ?? 0);
      return layers.ids.map((own, layer) => this.apply(own, itemsIn(layer), paint, face, true)).join('');
    }
    const base: number | undefined = group.materials[items[0]];
    const material = base ?? group.textured;
    if (material !== undefined) paint.faceMaterials.set(face, [material]);
    items.forEach((item, k) => {
      if (group.colours[item]) paint.cornerColours.set(3 * face + k, group.colours[item]);
      if (group.uvs[item]) paint.cornerUvs.set(3 * face + k, group.uvs[item]);
    });
    return this.materials[base]?.name ?? '';
  }
}
