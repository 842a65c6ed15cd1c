import { strToU8, zipSync } from 'fflate';
import type { Surface } from '../../base/types.js';
import { concatenate } from '../bytes.js';
import { Sink } from '../sink.js';
import { xmlText } from './names.js';
import { Properties } from './3mf-properties.js';
import { partsOf } from './parts.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const UNITS = ['micron', 'millimeter', 'centimeter', 'inch', 'foot', 'meter'];
const MODEL_PATH = '3D/3dmodel.model';
const MATERIALS = 'http://schemas.microsoft.com/3dmanufacturing/material/2015/02';
const IMAGE_TYPES =
  '<Default Extension="png" ContentType="image/png"/>\n<Default Extension="jpg" ContentType="image/jpeg"/>\n';

const contentTypes = (
  others: string,
): string => `${DECLARATION}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
${others}</Types>
`;

function relationships(targets: string[], type: string): Uint8Array {
  const lines = targets.map(
    (target, i) =>
      `<Relationship Id="${type.slice(2)}${i || ''}" Target="/${target}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/${type}"/>\n`,
  );
  const namespace = 'http://schemas.openxmlformats.org/package/2006/relationships';
  return strToU8(`${DECLARATION}<Relationships xmlns="${namespace}">\n${lines.join('')}</Relationships>\n`);
}

/** Writes an object for each part, and its materials, colours and textures. */
export function write(surface: Surface): Uint8Array[] {
  const properties = new Properties(surface);
  const images = Object.keys(properties.images);
  const entries = {
    '[Content_Types].xml': strToU8(contentTypes(images.length > 0 ? IMAGE_TYPES : '')),
    '_rels/.rels': relationships([MODEL_PATH], '3dmodel'),
    [MODEL_PATH]: modelOf({ ...surface, parts: surface.solids ?? surface.parts }, properties),
    ...(images.length > 0 && { '3D/_rels/3dmodel.model.rels': relationships(images, '3dtexture') }),
    ...properties.images,
  };
  // ZIP stores local time, so a fixed local date gives the same bytes at any time and in any zone.
  return [zipSync(entries, { mtime: new Date(2000, 0, 1) })];
}

function modelOf(surface: Surface, properties: Properties): Uint8Array {
  const sink = new Sink();
  const unit = UNITS.find((name) => name === surface.unit) ?? 'millimeter';
  sink.text(
    `${DECLARATION}<model unit="${unit}" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"${surface.appearance ? ` xmlns:m="${MATERIALS}"` : ''}>\n<resources>\n`,
  );
  sink.text(properties.resources());
  let build = '';
  let id = properties.lastId;
  for (const { name, items, positions, triangles } of partsOf(surface)) {
    const usual = properties.uses[items[0]];
    const material = usual ? ` pid="${usual[0]}" pindex="${usual[1]}"` : '';
    sink.text(`<object id="${++id}" name="${xmlText(name)}" type="model"${material}>\n<mesh>\n<vertices>\n`);
    for (let i = 0; i < positions.length; i += 3) {
      sink.text(`<vertex x="${positions[i]}" y="${positions[i + 1]}" z="${positions[i + 2]}"/>\n`);
    }
    sink.text('</vertices>\n<triangles>\n');
    items.forEach((item, i) => {
      const [group, ...indices] = properties.uses[item] ?? [];
      const tag = group ? ` pid="${group}"${indices.map((index, k) => ` p${k + 1}="${index}"`).join('')}` : '';
      sink.text(
        `<triangle v1="${triangles[3 * i]}" v2="${triangles[3 * i + 1]}" v3="${triangles[3 * i + 2]}"${tag}/>\n`,
      );
    });
    sink.text('</triangles>\n</mesh>\n</object>\n');
    build += `<item objectid="${id}"/>\n`;
  }
  sink.text(`</resources>\n<build>\n${build}</build>\n</model>\n`);
  return concatenate(sink.finish());
}
