import {
  Document,
  Logger,
  type Material as GltfMaterial,
  type Texture,
  VertexLayout,
  WebIO,
} from '@gltf-transform/core';
import { itemOf, materialOf } from '../../base/appearance.js';
import type { Appearance, Material, Surface, TextureImage } from '../../base/types.js';
import { metresIn } from '../../base/units.js';
import { toLinear } from '../colours.js';
import { WHITE, isEmbeddable, kindOf, usedMaterials } from './appearance.js';
import { toFloat32 } from './float32.js';
import { partsOf } from './parts.js';

/**
 * Writes a node for each part, and in it a primitive for each material; without materials, tags stand in for them. glTF
 * is in metres. The nodes do that scaling, so that the coordinates stay the numbers in which a repaired surface was verified.
 */
export async function write(surface: Surface): Promise<Uint8Array[]> {
  const { tags, unit, appearance } = surface;
  const metres = metresIn(unit) ?? 1;
  const document = new Document();
  const buffer = document.createBuffer();
  const scene = document.createScene();
  const root = document.getRoot().setDefaultScene(scene);
  root.getAsset().generator = 'tetsmith';
  const accessor = (
    type: 'SCALAR' | 'VEC2' | 'VEC3' | 'VEC4',
    values: Float32Array | Uint32Array,
  ): ReturnType<Document['createAccessor']> =>
    document
      .createAccessor('', buffer)
      .setType(type)
      .setArray(values as Float32Array<ArrayBuffer>);
  const materials = addMaterials(document, usedMaterials(surface));
  const ofTags =
    materials.size === 0 ? tags?.names.map((name) => document.createMaterial(name).setMetallicFactor(0)) : undefined;

  for (const part of partsOf(surface)) {
    const { positions, triangles, colours, uvs } = splitVertices(part, part.items, appearance);
    const attributes = Object.entries({
      POSITION: accessor('VEC3', toFloat32(positions)),
      COLOR_0: colours && accessor('VEC4', colours),
      TEXCOORD_0: uvs && accessor('VEC2', uvs),
    });
    const corners = new Map<GltfMaterial | undefined, number[]>();
    part.items.forEach((item, t) => {
      const material = ofTags?.[tags!.ids[item]] ?? materials.get(materialOf(appearance, item));
      if (!corners.has(material)) corners.set(material, []);
      corners.get(material)!.push(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    });
    const mesh = document.createMesh(part.name);
    for (const material of [...(ofTags ?? materials.values()), undefined].filter((one) => corners.has(one))) {
      const indices = accessor('SCALAR', Uint32Array.from(corners.get(material)!));
      const primitive = document
        .createPrimitive()
        .setIndices(indices)
        .setMaterial(material ?? null);
      for (const [name, values] of attributes) if (values) primitive.setAttribute(name, values);
      mesh.addPrimitive(primitive);
    }
    scene.addChild(document.createNode(part.name).setMesh(mesh).setScale([metres, metres, metres]));
  }
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).setVertexLayout(VertexLayout.SEPARATE);
  return [await io.writeBinary(document)];
}

function addMaterials(document: Document, names: Map<Material, string>): Map<Material | undefined, GltfMaterial> {
  const textures = new Map<TextureImage, Texture>();
  const textureOf = (image: TextureImage | undefined): Texture | null => {
    if (!isEmbeddable(image)) return null;
    const type = kindOf(image) === 'png' ? 'image/png' : 'image/jpeg';
    if (!textures.has(image)) textures.set(image, document.createTexture().setImage(image.bytes).setMimeType(type));
    return textures.get(image)!;
  };
  const unit = (value: number): number => Math.max(0, Math.min(1, value));
  return new Map(
    [...names].map(([material, name]) => {
      const { colour = WHITE, factors, textures: images } = material;
      const [red, green, blue, opacity] = colour.map(unit).map(toLinear);
      const [first = 0, second = first, third = first] = factors.Ke?.map(unit) ?? [];
      const added = document
        .createMaterial(name)
        .setBaseColorFactor([red, green, blue, opacity])
        .setAlphaMode(opacity < 1 ? 'BLEND' : 'OPAQUE')
        .setMetallicFactor(unit(factors.Pm?.[0] ?? 0))
        .setRoughnessFactor(unit(factors.Pr?.[0] ?? 1))
        .setEmissiveFactor([first, second, third])
        .setBaseColorTexture(textureOf(images.map_Kd))
        .setEmissiveTexture(textureOf(images.map_Ke))
        .setNormalTexture(textureOf(images.norm))
        .setOcclusionTexture(textureOf(images.occlusion))
        .setMetallicRoughnessTexture(textureOf(images.metallicRoughness));
      return [material, added];
    }),
  );
}

/** glTF has colours and texture coordinates only at vertices, so a vertex is repeated for each set of them that it has. */
function splitVertices(
  part: Surface,
  items: number[],
  { cornerColours, faceColours, uvs: given }: Partial<Appearance> = {},
): Surface & { colours?: Float32Array; uvs?: Float32Array } {
  const isColoured = cornerColours || faceColours;
  if (!isColoured && !given) return part;
  const [positions, colours, uvs]: number[][] = [[], [], []];
  const numbers = new Map<string, number>();
  const triangles = part.triangles.map((vertex, corner) => {
    const item = items[Math.floor(corner / 3)];
    const colour = itemOf(cornerColours, 4, 3 * item + (corner % 3)) ?? itemOf(faceColours, 4, item) ?? WHITE;
    const [u, v] = itemOf(given, 2, 3 * item + (corner % 3)) ?? [0, 0];
    const key = `${vertex} ${colour} ${u} ${v}`;
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size);
      positions.push(...part.positions.subarray(3 * vertex, 3 * vertex + 3));
      colours.push(...colour.map(toLinear));
      uvs.push(u, 1 - v);
    }
    return numbers.get(key)!;
  });
  return {
    positions: Float64Array.from(positions),
    triangles,
    ...(isColoured && { colours: Float32Array.from(colours) }),
    ...(given && { uvs: Float32Array.from(uvs) }),
  };
}
