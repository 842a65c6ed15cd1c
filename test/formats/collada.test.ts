import { expect, test } from 'vitest';
import { boundingBox } from '../../kernel/vectors.js';
import { roughMeasures } from '../../src/pipeline/intake.js';
import { census, enclosedVolume, readFirst } from './fixtures.js';
import { collada, FACES } from './samples.js';

const INPUT = '<input semantic="VERTEX" source="#v" offset="0"/>';
const read = async (changes) => (await readFirst({ a: collada(changes) })).surface;

test.each([
  `<polylist>${INPUT}<vcount>3 3 3 3</vcount><p>${FACES.flat().join(' ')}</p></polylist>`,
  `<polygons>${INPUT}${FACES.map((face) => `<p>${face.join(' ')}</p>`).join('')}</polygons>`,
  `<tristrips>${INPUT}<p>0 2 1 3 0 2</p></tristrips>`,
  `<trifans>${INPUT}<p>3 0 1 2 0</p><p>0 2 <!-- base --> 1</p></trifans>`,
])('faces of kind %# enclose the solid', async (faces) => {
  expect(enclosedVolume(await read({ faces }))).toBe(0.5);
});

test('a polygon keeps its hole', async () => {
  const square = (low, high) => [
    [low, low, 0],
    [low, high, 0],
    [high, high, 0],
    [high, low, 0],
  ];
  const faces = `<polygons>${INPUT}<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph></polygons>`;
  const { positions, triangles } = await read({ points: [...square(0, 3), ...square(1, 2)], faces });
  expect(roughMeasures(positions, triangles).area).toBe(8);
  expect(
    enclosedVolume({ positions: Float64Array.of(0, 0, 1, ...positions), triangles: triangles.map((v) => v + 1) }),
  ).toBeCloseTo(8 / 3, 12);
});

test('transforms apply from the last to the first, in every instance, and materials are tags', async () => {
  const library = `<library_materials><material id="m" name="steel"/></library_materials><library_nodes><node id="leg" name="leg">
<instance_geometry url="#g"><bind_material><technique_common><instance_material symbol="s" target="#m"/></technique_common></bind_material>
</instance_geometry></node></library_nodes>`;
  const nodes = `<node><translate>5 0 0</translate><rotate>0 0 2 90</rotate><scale>2 1 1</scale><instance_node url="#leg"/></node>
<node><matrix>1 0 0 5 0 1 0 0 0 0 -1 -1 0 0 0 1</matrix><instance_node url="#leg"/></node>`;
  const surface = await read({ library, nodes });
  expect([...boundingBox(surface.positions)]).toEqual([4, 0, -3, 6.5, 3, 2]);
  expect(enclosedVolume(surface)).toBeCloseTo(1.5, 12);
  expect([census(surface.parts), census(surface.tags)]).toEqual([{ leg: 4, 'leg 2': 4 }, { steel: 8 }]);
});

test('a unit with a name is kept, and another becomes metres', async () => {
  expect((await read({ metres: 0.0254 })).unit).toBe('inch');
  const surface = await read({ metres: 2 });
  expect([surface.unit, enclosedVolume(surface)]).toEqual(['meter', 4]);
});

test.each([
  [{ nodes: '<node id="n"><instance_node url="#n"/></node>' }, 'contain themselves'],
  [{ nodes: '<node><instance_geometry url="other.dae#g"/></node>' }, 'export the model as one file'],
  [{ faces: `<triangles>${INPUT}\n<p>0 1 4</p></triangles>` }, 'line 9: the element "p" refers to vertex 4'],
])('file %# is refused', async (changes, message) => {
  await expect(read(changes)).rejects.toThrow(message);
});
