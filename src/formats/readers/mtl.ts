import type { Material } from '../../base/types.js';
import { toUtf8 } from '../encoding.js';
import { findCompanion, imageLoader } from '../paint.js';
import type { Source } from '../source.js';

/** Real libraries have a few lines for each material. */
const MOST_BYTES = 1 << 26;
const FACTORS = ['Ka', 'Ks', 'Ke', 'Tf', 'Ns', 'Ni', 'illum', 'Pr', 'Pm', 'Ps', 'Pc', 'Pcr'];
// prettier-ignore
export const MTL_TEXTURES = ['map_Kd', 'map_Ka', 'map_Ks', 'map_Ke', 'map_Ns', 'map_d', 'map_Pr', 'map_Pm', 'map_Bump', 'bump', 'disp', 'norm', 'refl'];
/** The options before an image's name, each with its words or numbers. */
const OPTIONS = /^(-(blend[uv]|cc|clamp|imfchan|type)\s+\S+\s+|-(bm|boost|texres|mm|o|s|t)\s+([-+.\de]+\s+){1,3})*/i;

/** Fills in the materials that an OBJ file uses from the libraries that it names, as far as those can be found. */
export async function readLibraries(lines: string[], materials: Map<string, Material>, source: Source): Promise<void> {
  const load = imageLoader(source);
  // A line may name several libraries, or one with spaces in its name.
  for (const name of new Set(lines.flatMap((line) => [line, ...line.split(/\s+/)]))) {
    const bytes = /\.mtl$/i.test(name) ? await findCompanion(name, source) : undefined;
    if (!bytes || bytes.length > MOST_BYTES) continue;
    const folder = name.replace(/[^/\\]*$/, '');
    let material: Material | undefined;
    for (const line of decode(toUtf8(bytes)).split(/[\r\n]/)) {
      const [word] = line.trim().split(/\s/, 1);
      const rest = line.trim().slice(word.length).trim();
      const is = (keyword: string): boolean => keyword.toLowerCase() === word.toLowerCase();
      if (is('newmtl')) material = materials.get(rest);
      if (!material) continue;
      const numbers = rest.split('#')[0].trim().split(/\s+/, 3).map(Number);
      const [factor, texture] = [FACTORS.find(is), MTL_TEXTURES.find(is)];
      if (texture) material.textures[texture] = await load(folder + rest.replace(OPTIONS, ''));
      if (rest === '' || !numbers.every(Number.isFinite)) continue;
      const [first, second = first, third = first] = numbers;
      const [red, green, blue, opacity] = material.colour ?? [1, 1, 1, 1];
      if (is('Kd')) material.colour = [first, second, third, opacity];
      else if (is('d')) material.colour = [red, green, blue, first];
      else if (factor) material.factors[factor] = numbers;
    }
  }
}

/** As names in the OBJ file are decoded, so that they match. */
function decode(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes, { stream: true }) : text;
}
