// Says what a surface carries that a format has no place for.
import { isHoleName } from '../../base/labels.js';
import type { Labels, Surface } from '../../base/types.js';
import type { OutputFormat, WriteOptions } from '../outputs.js';
import { MTL_TEXTURES } from '../readers/mtl.js';
import { quoted } from '../source.js';
import { isEmbeddable, usedMaterials } from './appearance.js';

const ROLES: Record<string, string[]> = {
  '.obj': MTL_TEXTURES,
  '.ply': ['map_Kd'],
  '.3mf': ['map_Kd'],
  '.glb': ['map_Kd', 'map_Ke', 'norm', 'occlusion', 'metallicRoughness'],
};

/** One line for each kind of loss. A single name, such as every STL file has, is not worth one. */
export function lossesIn(surface: Surface, { extension, title }: OutputFormat, { binary }: WriteOptions): string[] {
  const { parts, tags, appearance } = surface;
  const is = (...extensions: string[]): boolean => extensions.includes(extension);
  const areSeveral = (labels?: Labels): boolean => (labels?.names.filter((name) => !isHoleName(name)).length ?? 0) > 1;
  const materials = [...usedMaterials(surface).keys()];
  const uses = materials.flatMap(({ textures }) => Object.entries(textures));
  const isEmbedded = is('.3mf', '.glb');
  const isHeld = ([role, image]: (typeof uses)[number]): boolean =>
    ROLES[extension]?.includes(role) && (!isEmbedded || !image.bytes || isEmbeddable(image));
  const isTextured = uses.some(([role, image]) => role === 'map_Kd' && isEmbeddable(image));
  const isColoured = appearance?.cornerColours || appearance?.faceColours;
  const isPlain = is('.stl', '.off');
  const hasSolids = is('.stl') && binary === false;
  const losses = Object.entries({
    'part names': areSeveral(parts) && (is('.ply') || (isPlain && !(hasSolids && !tags))),
    'names of groups':
      areSeveral(tags) && !hasSolids && !is('.obj') && (materials.length > 0 ? splitsMaterials(surface) : !isEmbedded),
    materials: materials.length > 0 && isPlain,
    'material names':
      materials.length > 0 &&
      (is('.ply') ? materials.some(({ colour }) => colour) || materials.length > 1 : is('.3mf') && isColoured),
    colours: isColoured && (isPlain || (is('.3mf') && isTextured)),
    'face colours beside vertex colours': isEmbedded && appearance?.cornerColours && appearance.faceColours,
    'opacity at vertices': is('.obj') && appearance?.cornerColours?.some((value, i) => i % 4 === 3 && value < 1),
    'texture coordinates': appearance?.uvs && (isPlain || (is('.3mf') && !isTextured)),
    [isPlain ? 'textures' : 'textures of some kinds']: !uses.every(isHeld),
  }).flatMap(([what, isLost]) => (isLost ? [what] : []));

  const missing = [...new Set(uses.filter((use) => isHeld(use) && !use[1].bytes).map(([, { name }]) => quoted(name)))];
  const isJoined = is('.3mf') && surface.solids !== undefined;
  return [
    losses.length > 0 && `${title} has no place for these, so they were left out: ${losses.join(', ')}`,
    missing.length > 0 &&
      `these images were not found beside the input, and were left out: ${missing.slice(0, 5).join(', ')}`,
    isJoined && 'parts that make one solid were written as one object, since each object must be closed',
  ].filter((line) => line !== false);
}

/** Whether some material is on several tags, which then cannot be told apart by it. */
function splitsMaterials({ tags, appearance }: Surface): boolean {
  const tagOf = new Map<number, number>();
  return tags!.ids.some((tag, t) => {
    const material = appearance!.materialIds![t];
    if (isHoleName(tags!.names[tag])) return false;
    if (!tagOf.has(material)) tagOf.set(material, tag);
    return tagOf.get(material) !== tag;
  });
}
