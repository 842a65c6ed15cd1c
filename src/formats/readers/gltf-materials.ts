import type { Primitive } from '@gltf-transform/core';
import { newMaterial } from '../../base/appearance.js';
import { TetsmithError } from '../../base/errors.js';
import type { Appearance, Material, TextureImage } from '../../base/types.js';
import { fromLinear } from '../colours.js';
import { Paint } from '../paint.js';
import type { GltfCopy } from './gltf-document.js';
import type { Json } from './gltf-json.js';
import { valuesOf } from './gltf-meshes.js';

/** A material, and what it does to texture coordinates: scaling, then turning, then moving them. */
export interface Finish {
  material: Material;
  placement: number[];
}

/** The materials that the copy's meshes use, in its order. One that is damaged keeps what was read of it. */
export async function readFinishes(json: Json, copy: GltfCopy): Promise<Finish[]> {
  const [textures, images] = [json.get('textures'), json.get('images')];
  const loaded = new Map<number, TextureImage>();
  const imageOf = async (use: Json): Promise<TextureImage> => {
    const texture = use.get('index').among(textures.items());
    const extensions = texture.get('extensions');
    const choices = [texture, ...extensions.keys().map((name) => extensions.get(name))].map((one) => one.get('source'));
    const index = choices.find(({ exists }) => exists) ?? choices[0];
    if (!loaded.has(index.whole()))
      loaded.set(index.whole(), await copy.image(index.among(images.items()), index.whole()));
    return loaded.get(index.whole())!;
  };
  const finishes: Finish[] = [];
  for (const [original, name] of copy.usedMaterials()) {
    const material = newMaterial(name);
    const finish = { material, placement: [1, 1, 0, 0, 0] };
    finishes.push(finish);
    const pbr = original.get('pbrMetallicRoughness');
    const uses = {
      map_Kd: pbr.get('baseColorTexture'),
      map_Ke: original.get('emissiveTexture'),
      norm: original.get('normalTexture'),
      occlusion: original.get('occlusionTexture'),
      metallicRoughness: pbr.get('metallicRoughnessTexture'),
    };
    try {
      if (pbr.get('baseColorFactor').exists)
        material.colour = pbr.get('baseColorFactor').numbers([1, 1, 1, 1]).map(fromLinear);
      material.factors = { Pm: [pbr.get('metallicFactor').number(1)], Pr: [pbr.get('roughnessFactor').number(1)] };
      if (original.get('emissiveFactor').exists)
        material.factors.Ke = original.get('emissiveFactor').numbers([0, 0, 0]);
      const placed = uses.map_Kd.get('extensions').get('KHR_texture_transform');
      finish.placement = [
        ...placed.get('scale').numbers([1, 1]),
        placed.get('rotation').number(0),
        ...placed.get('offset').numbers([0, 0]),
      ];
      for (const [role, use] of Object.entries(uses)) if (use.exists) material.textures[role] = await imageOf(use);
    } catch (error) {
      if (!(error instanceof TetsmithError)) throw error;
    }
  }
  return finishes;
}

export function appearanceOf(
  primitive: Primitive,
  triangles: ArrayLike<number>,
  finish: Finish | undefined,
): Appearance | undefined {
  const paint = new Paint();
  const [colours, uvs] = ['COLOR_0', 'TEXCOORD_0'].map((name) => primitive.getAttribute(name));
  if (colours) {
    const [values, size] = [valuesOf(colours), colours.getElementSize()];
    for (let v = 0; v < colours.getCount(); v++)
      paint.vertexColours.set(
        v,
        [0, 1, 2, 3].map((k) => (k < size ? fromLinear(values[size * v + k], k) : 1)),
      );
  }
  const [across, down, angle, left, top] = finish?.placement ?? [1, 1, 0, 0, 0];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const values = uvs ? valuesOf(uvs) : [];
  for (let v = 0; 2 * v < values.length; v++) {
    const [x, y] = [across * values[2 * v], down * values[2 * v + 1]];
    // glTF counts from the top of an image.
    paint.vertexUvs.set(v, [left + cos * x + sin * y, 1 - (top - sin * x + cos * y)]);
  }
  const appearance = paint.finish(triangles);
  if (!finish) return appearance;
  return { ...appearance, materials: [finish.material], materialIds: new Float32Array(triangles.length / 3) };
}
