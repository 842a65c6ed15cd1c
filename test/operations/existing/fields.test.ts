import { expect, test } from 'vitest';
import { writeVolume } from '../../../src/formats/write.js';
import { improve, refine } from '../../../src/index.js';
import { carryFields } from '../../../src/operations/existing/carry-fields.js';
import { Workspace } from '../../apps/cli/harness.js';
import { barWithFields, block, filesOf, readFirst, textOf, VOLUME_FORMS } from '../../formats/fixtures.js';
import { labelledBlock, shaken } from './meshes.js';

const pointsOf = ({ positions }) =>
  Array.from({ length: positions.length / 3 }, (_, i) => [...positions.subarray(3 * i, 3 * i + 3)]);
const marksOn = (mesh, markOf) => ({
  name: 'medit:ref',
  components: 1,
  isWhole: true,
  values: Float64Array.from(pointsOf(mesh), markOf),
});

test.each(VOLUME_FORMS.filter(([name]) => /msh|vt/.test(name)))(
  '%s with %j gives back its fields',
  async (name, options) => {
    const mesh = barWithFields();
    const { volume, warnings } = await readFirst(filesOf(await writeVolume(mesh, name, options)), { keepFields: true });
    expect(volume).toMatchObject({ vertexFields: mesh.vertexFields, cellFields: mesh.cellFields });
    expect(warnings).toEqual([]);
  },
);

test('improve interpolates a linear field exactly, and gives each cell a value from its own region', async () => {
  const mesh = shaken(labelledBlock(), 0.2, [0, 3, 6]);
  mesh.vertexFields = [{ name: 'place', components: 3, values: mesh.positions }];
  mesh.cellFields = [{ name: 'k', components: 1, values: Float64Array.from(mesh.regions.ids, (id) => 7 + id) }];
  const better = await improve(mesh);
  expect(better.positions).not.toEqual(mesh.positions);
  // A vertex may lie outside the old mesh by epsilon.
  better.positions.forEach((x, i) =>
    expect(Math.abs(better.vertexFields[0].values[i] - x)).toBeLessThan(2 * better.report.epsilon),
  );
  expect([...better.cellFields[0].values]).toEqual([...better.regions.ids].map((id) => 7 + id));
  await expect(improve({ ...mesh, cellFields: mesh.vertexFields })).rejects.toThrow('not 3 for each of 1296 cells');
});

test('the mark of a face spreads to its new vertices, and that of a corner does not', () => {
  const markOf = ([x, y, z]) => (x === 0 ? 3 : x + y + z === 6 ? 9 : 0);
  const coarse = block(2);
  const fine = refine(coarse, { edgeLength: 0.9 });
  const { fields, warnings } = carryFields({ ...coarse, vertexFields: [marksOn(coarse, markOf)] }, fine);
  expect(fields.vertexFields).toEqual([marksOn(fine, markOf)]);
  expect(warnings).toEqual([]);
});

test('a lone mark whose vertex is gone goes to the nearest one, with a warning', () => {
  const coarse = block(1);
  const fine = refine(coarse, { edgeLength: 0.9 });
  const { fields, warnings } = carryFields(
    { ...fine, vertexFields: [marksOn(fine, (p) => (p.join() === '0.5,0,0' ? 4 : 0))] },
    coarse,
  );
  expect(fields.vertexFields[0].values.filter(Boolean)).toEqual(Float64Array.of(4));
  expect(warnings[0].message).toContain('up to 0.5 away');
});

test("the command keeps Medit's vertex references, and says where a format cannot", async () => {
  const mesh = block(1);
  const workspace = new Workspace({
    'a.mesh': await textOf(
      { ...mesh, vertexFields: [marksOn(mesh, ([x, y, z]) => (x + y + z === 3 ? 9 : 0))] },
      'a.mesh',
    ),
  });
  const { stderr } = await workspace.run('improve a.mesh -o b.mesh -o b.inp --fixed-boundary');
  expect(workspace.read('b.mesh')).toContain('\n1 1 1 9\n');
  expect(stderr).toContain('b.inp: has no place for the fields or vertex marks "medit:ref"');
});
