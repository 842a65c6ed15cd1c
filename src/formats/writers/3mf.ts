import { strToU8, zipSync } from 'fflate';
import type { Surface } from '../../base/types.js';
import { concatenate } from '../bytes.js';
import { Sink } from '../sink.js';
import { xmlText } from './names.js';
import { partsOf } from './parts.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const UNITS = ['micron', 'millimeter', 'centimeter', 'inch', 'foot', 'meter'];
const MODEL_PATH = '3D/3dmodel.model';
const MATERIALS_ID = 1;

const CONTENT_TYPES = `${DECLARATION}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
`;
const RELATIONSHIPS = `${DECLARATION}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/${MODEL_PATH}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
`;

/** Writes an object for each part, and a base material for each tag. */
export function write(surface: Surface): Uint8Array[] {
  const entries = {
    '[Content_Types].xml': strToU8(CONTENT_TYPES),
    '_rels/.rels': strToU8(RELATIONSHIPS),
    [MODEL_PATH]: modelOf(surface),
  };
  // ZIP stores local time, so a fixed local date gives the same bytes at any time and in any zone.
  return [zipSync(entries, { mtime: new Date(2000, 0, 1) })];
}

function modelOf(surface: Surface): Uint8Array {
  const sink = new Sink();
  const unit = UNITS.find((name) => name === surface.unit) ?? 'millimeter';
  sink.text(
    `${DECLARATION}<model unit="${unit}" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n<resources>\n`,
  );
  const { tags } = surface;
  if (tags?.names.length) {
    const bases = tags.names.map((name) => `<base name="${xmlText(name)}" displaycolor="#C0C0C0"/>\n`);
    sink.text(`<basematerials id="${MATERIALS_ID}">\n${bases.join('')}</basematerials>\n`);
  }
  let build = '';
  let id = MATERIALS_ID;
  for (const { name, items, positions, triangles } of partsOf(surface)) {
    const material = tags ? ` pid="${MATERIALS_ID}" pindex="0"` : '';
    sink.text(`<object id="${++id}" name="${xmlText(name)}" type="model"${material}>\n<mesh>\n<vertices>\n`);
    for (let i = 0; i < positions.length; i += 3) {
      sink.text(`<vertex x="${positions[i]}" y="${positions[i + 1]}" z="${positions[i + 2]}"/>\n`);
    }
    sink.text('</vertices>\n<triangles>\n');
    items.forEach((item, i) => {
      const tag = tags?.ids[item] ? ` pid="${MATERIALS_ID}" p1="${tags.ids[item]}"` : '';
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
