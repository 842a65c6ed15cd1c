import { expect, test } from 'vitest';
import { boundingBox } from '../../kernel/vectors.js';
import { pickTriangles } from '../../src/formats/boundary.js';
import { groupsOf } from '../../src/base/labels.js';
import { enclosedVolume, readFirst } from './fixtures.js';
import { boxOf, modelXml, threeMf } from './samples.js';

const BODY = boxOf([0, 0, 0], [4, 2, 1]);
const SLOT = boxOf([1, -1, 0.5], [2, 3, 2]);
const PLUG = boxOf([1, 0, 0.5], [2, 1, 1]);
const BESIDE = boxOf([3, 0, 0], [9, 1, 1]);

function meshXml(...boxes) {
  const vertices = boxes.flatMap(({ points }) => points.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`));
  const triangles = boxes.flatMap(({ faces }, i) =>
    faces.map(([a, b, c]) => `<triangle v1="${a + 8 * i}" v2="${b + 8 * i}" v3="${c + 8 * i}"/>`),
  );
  return `<mesh><vertices>${vertices.join('')}</vertices><triangles>${triangles.join('')}</triangles></mesh>`;
}

const setting = (key, value) => `<metadata key="${key}" value="${value}"/>`;
const TWICE = '<item objectid="9"/><item objectid="9" transform="2 0 0 0 1 0 0 0 1 0 5 0"/>';

function prusa(volumes, build = '<item objectid="9"/>') {
  const ranges = volumes.map(
    ([name, type], i) =>
      `<volume firstid="${12 * i}" lastid="${12 * i + 11}">${setting('name', name)}${setting('volume_type', type)}</volume>`,
  );
  return threeMf(modelXml(`<object id="9">${meshXml(...volumes.map((volume) => volume[2]))}</object>`, build), {
    'Metadata/Slic3r_PE_model.config': `<config><object id="9">${setting('name', 'whole')}${ranges.join('')}</object></config>`,
  });
}

function bambu(volumes, build = '<item objectid="9"/>') {
  const components = volumes.map((_, i) => `<component p:path="/3D/Objects/a.model" objectid="${i + 1}"/>`);
  const parts = volumes.map(
    ([name, type], i) => `<part id="${i + 1}" subtype="${type}">${setting('name', name)}</part>`,
  );
  const objects = volumes.map((volume, i) => `<object id="${i + 1}">${meshXml(volume[2])}</object>`);
  return threeMf(modelXml(`<object id="9"><components>${components.join('')}</components></object>`, build), {
    '3D/Objects/a.model': modelXml(objects.join(''), ''),
    'Metadata/model_settings.config': `<config><object id="9">${setting('name', 'whole')}${parts.join('')}</object>
<plate>${setting('name', 'plate')}</plate></config>`,
  });
}

async function volumesIn(file) {
  const { positions, triangles, parts } = (await readFirst({ a: file })).surface;
  const volumeOf = (items) => Number(enclosedVolume(pickTriangles(positions, triangles, items)).toFixed(5));
  return Object.fromEntries(groupsOf(parts).map(({ name, items }) => [name, volumeOf(items)]));
}

const SLICERS = [
  [prusa, 'ModelPart', 'NegativeVolume', ['ParameterModifier', 'SupportBlocker', 'SupportEnforcer']],
  [bambu, 'normal_part', 'negative_part', ['modifier_part', 'support_blocker', 'support_enforcer']],
];

test.each(SLICERS)('%o: what only steers the print is left out, with a warning', async (project, part, _, helpers) => {
  const file = project([['body', part, BODY], ...helpers.map((type) => ['helper', type, BESIDE])]);
  const { surface, warnings } = await readFirst({ a: file });
  expect([...boundingBox(surface.positions)]).toEqual([0, 0, 0, 4, 2, 1]);
  expect(surface.parts.names).toEqual(['whole']);
  expect(warnings).toEqual([expect.stringContaining('modifiers were left out (3)')]);
});

test.each(SLICERS)(
  '%o: a negative volume cuts the parts before it, in each instance',
  async (project, part, negative) => {
    const volumes = [
      ['body', part, BODY],
      ['slot', negative, SLOT],
      ['plug', part, PLUG],
    ];
    expect(await volumesIn(project(volumes, TWICE))).toEqual({ body: 7, plug: 0.5, 'body 2': 14, 'plug 2': 1 });
    expect(await volumesIn(project([volumes[0], volumes[2], volumes[1]]))).toEqual({ body: 7 });
  },
);

test.each(['anti_overhang', 'support', 'infill', 'cutting'])("Cura's %s mesh is left out", async (kind) => {
  const object = (id, name, value, box) =>
    `<object id="${id}" name="${name}"><metadatagroup><metadata name="cura:${kind}_mesh">${value}</metadata></metadatagroup>${meshXml(box)}</object>`;
  const objects = object(1, 'body', 'False', BODY) + object(2, 'helper', 'True', BESIDE);
  expect(await volumesIn(threeMf(modelXml(objects, '<item objectid="1"/><item objectid="2"/>')))).toEqual({ body: 8 });
});

test('an item that is not to be printed is left out, unless all are', async () => {
  const volumes = [['body', 'ModelPart', BODY]];
  expect(await volumesIn(prusa(volumes, TWICE.replace('/>', ' printable="0"/>')))).toEqual({ whole: 16 });
  expect(await volumesIn(prusa(volumes, '<item objectid="9" printable="0"/>'))).toEqual({ whole: 8 });
});

test('the vertices of slices are not those of the mesh', async () => {
  const slices =
    '<s:slicestack id="5"><s:slice><s:vertices><s:vertex x="7" y="7"/></s:vertices></s:slice></s:slicestack>';
  const file = threeMf(modelXml(`${slices}<object id="1" name="body">${meshXml(BODY)}</object>`));
  expect(await volumesIn(file)).toEqual({ body: 8 });
});
