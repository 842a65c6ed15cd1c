import { itemOf, materialOf, newMaterial } from '../../base/appearance.js';
import type { Labels, Material, Surface } from '../../base/types.js';
import { toHex } from '../colours.js';
import type { OutputFile } from '../outputs.js';
import { MTL_TEXTURES } from '../readers/mtl.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { Companions, short, usedMaterials, vertexColours } from './appearance.js';
import { asWord } from './names.js';

/** The OBJ file, and where there are materials, their library and its images. */
export function writeFiles(given: Surface, name: string): OutputFile[] {
  const surface = withColoursAsMaterials(given);
  const { positions, triangles, parts, tags, space, appearance } = surface;
  const sink = new Sink();
  sink.text(spaceRemark(space, '# ', '\n'));
  const companions = new Companions(name);
  const materials = usedMaterials(surface, asWord);
  if (materials.size > 0) sink.text(`mtllib ${companions.add('.mtl', libraryOf(materials, companions))}\n`);

  const colours = vertexColours(surface);
  for (let i = 0; i < positions.length; i += 3) {
    const colour = colours ? ` ${[0, 1, 2].map((k) => short(colours[(4 * i) / 3 + k])).join(' ')}` : '';
    sink.text(`v ${positions[i]} ${positions[i + 1]} ${positions[i + 2]}${colour}\n`);
  }
  const numbers = new Map<string, number>();
  const uvs = triangles.map((_, corner) => {
    const text = itemOf(appearance?.uvs, 2, corner)?.map(short).join(' ');
    if (text && !numbers.has(text)) sink.text(`vt ${text}\n`);
    if (text && !numbers.has(text)) numbers.set(text, numbers.size + 1);
    return text ? numbers.get(text)! : 0;
  });
  let current: Material | undefined;
  for (let t = 0; t < triangles.length / 3; t++) {
    announce(sink, 'o', parts, t);
    announce(sink, 'g', tags, t);
    const material = materialOf(appearance, t);
    if (material !== current) sink.text(`usemtl ${(material && materials.get(material)) ?? '(null)'}\n`);
    current = material;
    sink.text('f ');
    const isMapped = uvs[3 * t] > 0 && uvs[3 * t + 1] > 0 && uvs[3 * t + 2] > 0;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++)
      if (isMapped) sink.text(`${triangles[corner] + 1}/${uvs[corner]} `);
      else sink.integer(triangles[corner] + 1);
    sink.endLine();
  }
  return [{ name, chunks: sink.finish() }, ...companions.files];
}

function announce(sink: Sink, keyword: string, labels: Labels | undefined, triangle: number): void {
  if (labels && labels.ids[triangle] !== labels.ids[triangle - 1])
    sink.text(`${keyword} ${asWord(labels.names[labels.ids[triangle]])}\n`);
}

function libraryOf(materials: Map<Material, string>, companions: Companions): Uint8Array[] {
  const sink = new Sink();
  for (const [{ colour, factors, textures }, name] of materials) {
    sink.text(`newmtl ${name}\n`);
    if (colour) sink.text(`Kd ${colour.slice(0, 3).map(short).join(' ')}\nd ${short(colour[3])}\n`);
    for (const [keyword, values] of Object.entries(factors))
      sink.text(`${asWord(keyword)} ${values.map(short).join(' ')}\n`);
    for (const role of MTL_TEXTURES) if (textures[role]) sink.text(`${role} ${companions.image(textures[role])}\n`);
    sink.text('\n');
  }
  return sink.finish();
}

/** OBJ colours a face only through its material, so each colour gets one. */
function withColoursAsMaterials(surface: Surface): Surface {
  const { appearance } = surface;
  if (!appearance?.faceColours) return surface;
  const materials = [...appearance.materials];
  const known = new Map<string, number>();
  const materialIds = new Float32Array(surface.triangles.length / 3).map((_, t) => {
    const [colour, own] = [itemOf(appearance.faceColours, 4, t), materialOf(appearance, t)];
    if (!colour) return appearance.materialIds?.[t] ?? NaN;
    const name = `${own?.name ?? 'colour'}_${toHex(colour).slice(1)}`;
    if (!known.has(name)) known.set(name, materials.push({ ...(own ?? newMaterial(name)), name, colour }) - 1);
    return known.get(name)!;
  });
  return { ...surface, appearance: { ...appearance, materials, materialIds } };
}
