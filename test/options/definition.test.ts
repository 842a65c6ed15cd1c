import { expect, test } from 'vitest';
import { flagsOf } from '../../src/apps/cli/flags.js';
import { dual, improve, readModel, refine, repair, tetrahedralize } from '../../src/index.js';
import { checkOptions } from '../../src/options/definition.js';
import { MESH_OPTIONS } from '../../src/options/mesh-options.js';
import { COUNT, SWITCH } from '../../src/options/values.js';

const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const surface = { positions, triangles: [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2] };
const volume = { positions, tetrahedra: [0, 1, 2, 3] };

test.each([
  ['edgelength', 'edgeLength'],
  ['edge_length', 'edgeLength'],
  ['epslion', 'epsilon'],
  ['thread', 'threads'],
])('the unknown option %s gets a warning that names %s', (typed, meant) => {
  expect(checkOptions(MESH_OPTIONS, { [typed]: 1 })).toEqual([
    { code: 'unknown-option', message: expect.stringMatching(new RegExp(`"${typed}".* the nearest is ${meant}$`)) },
  ]);
});

test('known options, and unknown ones without a value, get none', () => {
  expect(checkOptions(MESH_OPTIONS, { edgeLength: '2%', colour: undefined })).toEqual([]);
});

test('each operation reports the options that it does not have', async () => {
  const results = [
    (await tetrahedralize(surface, { edgeLength: '100%', threads: 1, minangle: 20 })).report,
    (await repair(surface, { keeplargest: true })).report,
    (await improve(volume, { fixedboundary: true })).report,
    refine(volume, { elements: [0], maxelements: 5 }),
    dual(volume, { Kind: 'voronoi' }),
  ];
  const nearest = results.map(({ warnings }) => warnings[0].message.split(' ').at(-1));
  expect(nearest).toEqual(['minAngle', 'keepLargest', 'fixedBoundary', 'maxElements', 'kind']);
  const model = await readModel(new TextEncoder().encode('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'), 'a.obj', {
    maxbytes: 1,
  });
  expect(model.warnings).toEqual([expect.stringContaining('the nearest is maxBytes')]);
});

test('one row gives the check, the flag and its help', () => {
  const table = {
    wallCount: { type: COUNT, default: 2, placeholder: 'count', help: 'how many walls' },
    hollow: { type: SWITCH, conflict: ({ wallCount }) => !wallCount && 'hollow needs walls' },
  };
  const { flags } = flagsOf('Walls:', table);
  expect(flags.map(([flag, option, , help]) => [flag, option, help])).toEqual([
    ['--wall-count <count>', 'wallCount', 'how many walls (default: 2)'],
  ]);
  expect(() => checkOptions(table, { wallCount: 1.5 })).toThrow('wallCount is 1.5, but must be a whole number');
  expect(() => checkOptions(table, { hollow: true })).toThrow('hollow needs walls');
  expect(checkOptions(table, { hollow: false })).toEqual([]);
});
