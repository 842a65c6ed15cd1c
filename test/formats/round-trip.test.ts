import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { outerSurface } from '../../src/formats/boundary.js';
import { surfaceOf } from '../../src/formats/read.js';
import { OUTPUT_FORMATS, outputFormatOf, writeSurface, writeVolume } from '../../src/formats/write.js';
import {
  bar,
  BAR_VOLUME,
  block,
  census,
  cornersOf,
  enclosedVolume,
  filesOf,
  readFirst,
  SURFACE_FORMS,
  VOLUME_FORMS,
} from './fixtures.js';

describe.each(VOLUME_FORMS)('%s with %j', (name, options) => {
  test.each([1, 2] as const)('gives back a mesh of order %i with its regions and tags', async (order) => {
    const mesh = bar(order);
    const model = await readFirst(filesOf(await writeVolume(mesh, name, options)));
    const numbered = /mesh|ele/.test(name);
    const regions = numbered ? { ...mesh.regions, names: ['1', '2'] } : mesh.regions;
    const tags = numbered ? { ...mesh.tags, names: ['1', '2', '3'] } : mesh.tags;
    expect(model.volume).toEqual({ ...mesh, regions, tags });
    expect(model.warnings).toEqual([]);
    expect(Object.values(census(surfaceOf(model).tags))).toEqual([2, 18]);
    expect(enclosedVolume(surfaceOf(model))).toBeCloseTo(BAR_VOLUME, 14);
  });

  test('gives back any double exactly', async () => {
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const property = fc.asyncProperty(fc.array(doubles, { minLength: 36, maxLength: 36 }), async (values) => {
      const mesh = { ...bar(), positions: Float64Array.from(values) };
      expect((await readFirst(filesOf(await writeVolume(mesh, name, options)))).volume?.positions).toEqual(
        mesh.positions,
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 10 });
  });

  test('holds a mesh that spans several chunks', async () => {
    const mesh = block(13);
    const { volume } = await readFirst(filesOf(await writeVolume(mesh, name, options)));
    expect(volume?.tetrahedra.join()).toBe(mesh.tetrahedra.join());
    expect(volume?.positions.join()).toBe(mesh.positions.join());
  });
});

test.each(SURFACE_FORMS)('%s with %j gives back the outer boundary', async (name, options) => {
  const { surface, warnings } = await readFirst(filesOf(await writeVolume(bar(), name, options)));
  const corners = cornersOf(outerSurface(bar()));
  const rounded = outputFormatOf(name)!.float32 && options.binary !== false;
  expect(cornersOf(surface)).toEqual(rounded ? corners.map(Math.fround) : corners);
  expect(warnings).toEqual([]);
});

test.each(['a.obj', 'a.3mf', 'a.glb'])('%s keeps parts and tags', async (name) => {
  const outer = outerSurface(bar());
  const parts = { ids: outer.tags!.ids.map((_, face) => Number(face >= 5)), names: ['левая', '右'] };
  const { surface } = await readFirst(filesOf(await writeSurface({ ...outer, parts }, name)));
  expect(surface.parts).toEqual(parts);
  expect(surface.tags).toEqual(outer.tags);
});

test('3MF keeps the unit', async () => {
  expect((await readFirst(filesOf(await writeVolume({ ...bar(), unit: 'inch' }, 'a.3mf')))).surface.unit).toBe('inch');
});

test('every format in the table has a writer, whatever the case of its extension', async () => {
  for (const { extension, companions, inFolder } of OUTPUT_FORMATS.filter(({ kind }) => kind !== 'picture')) {
    const files = Object.values(filesOf(await writeVolume(bar(), `A${extension.toUpperCase()}`)));
    expect(files.filter((bytes) => bytes.length > 0)).toHaveLength(inFolder?.length ?? 1 + companions.length);
  }
});
