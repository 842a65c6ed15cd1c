import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { type MeshOptions, tetrahedralize } from '../../../src/index.js';
import { readSizing } from '../../../src/formats/sizing-file.js';
import { Workspace, cubeObj } from '../../apps/cli/harness.js';
import { CUBE, labelled } from './edges.js';

const point = { type: 'point', at: [1, 2, 3], length: 1 };
const background = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], tetrahedra: [0, 1, 2, 3], lengths: [1, 1, 1, 1] };
const source = (fields: object): object => ({ sizing: { sources: [{ ...point, ...fields }] } });
const tagged = { ...CUBE, tags: labelled(CUBE, ([, , z]) => (z === 10 ? 'top' : 'rest')) };

// prettier-ignore
it.each<[object, RegExp]>([
  [{ grading: 1.3 }, /^grading is 1.3, but must be above 0 and at most 0.7/],
  [{ curvature: 2 }, /^curvature is 2/],
  [{ layers: 1.5 }, /^layers is 1.5/],
  [{ coarsen: 'yes' }, /^coarsen is "yes"/],
  [{ order: 3 }, /^order is 3, but must be 1 or 2$/],
  [{ scale: -1 }, /^scale is -1/],
  [{ scale: 1e308 }, /^scale is 1e\+308, which takes the input beyond/],
  [{ targetElements: 100, edgeLength: 1 }, /^targetElements chooses the edge length/],
  [{ edgeLength: 2, interiorEdgeLength: 1 }, /^interiorEdgeLength is 1, but must be at least the edge length, 2$/],
  [{ sizing: null }, /^sizing is null, but must be an object$/],
  [{ sizing: { version: 2 } }, /^sizing.version is 2/],
  [{ sizing: { source: [] } }, /^sizing.source is not known/],
  [source({ type: 'constructor' }), /^sizing.sources\[0\].type is "constructor", but must be one of point/],
  [source({ at: [1, 2] }), /^sizing.sources\[0\].at is \[1, 2\], but must be a point/],
  [source({ length: undefined }), /^sizing.sources\[0\].length is missing$/],
  [source({ length: 1e-9 }), /^sizing.sources\[0\].length is 1e-9, but must be a length of at least 0.000017$/],
  [source({ fallof: 2 }), /^sizing.sources\[0\].fallof is not known/],
  [source({ type: 'sphere' }), /radius is missing$/],
  [{ sizing: { sources: [{ type: 'box', min: [0, 2, 0], max: [1, 1, 1], length: 1 }] } }, /max is \[1, 1, 1\], but must be no lower/],
  [{ sizing: { tags: { Top: { length: 1 } } } }, /^sizing.tags\["Top"\] names nothing: the input's tags are "rest", "top"$/],
  [{ sizing: { parts: { top: { length: 1 } } } }, /the input has no parts$/],
  [{ sizing: { tags: { top: 1 } } }, /^sizing.tags\["top"\] is 1, but must be an object such as/],
  [{ sizing: { tags: { top: { epsilon: 100 } } } }, /^sizing.tags\["top"\].epsilon is .*, but for this input/],
  [{ sizing: { background: { ...background, tetrahedra: [1, 2, 3, 4] } } }, /tetrahedra\[3\] is 4, but must be an index from 0 to 3$/],
  [{ sizing: { background: { ...background, lengths: [1] } } }, /lengths has 1 numbers for 4 vertices$/],
  [{ sizing: { lengthAt: () => NaN } }, /^sizing.lengthAt\(5, 5, 5\) is NaN/],
])('refuses %j', async (options, message) => {
  await expect(tetrahedralize(tagged, options as MeshOptions)).rejects.toMatchObject({
    code: 'bad-option',
    message: expect.stringMatching(message),
  });
});

describe('the limit on elements', () => {
  it.each<[string, MeshOptions]>([
    ['a source', { sizing: { sources: [{ type: 'sphere', at: [3, 3, 3], radius: 0.2, length: 0.001 }] } }],
    ['a tag', { sizing: { tags: { top: { length: 0.002 } } } }],
    ['a function', { sizing: { lengthAt: () => 0.01 }, maxElements: 1e5 }],
    ['the surface', { edgeLength: 0.002, interiorEdgeLength: 5, layers: 2 }],
    ['a target', { targetElements: 1e9 }],
  ])('counts what %s asks for', async (_, options) => {
    await expect(tetrahedralize(tagged, options)).rejects.toMatchObject({ code: 'too-large' });
  });

  it('refuses well under the real count, and not well over it', async () => {
    const options = { edgeLength: 4, ...source({ length: 0.2 }) };
    const { tetrahedra } = (await tetrahedralize(CUBE, options)).report;
    await expect(tetrahedralize(CUBE, { ...options, maxElements: 1.5 * tetrahedra })).resolves.toBeDefined();
    await expect(tetrahedralize(CUBE, { ...options, maxElements: tetrahedra / 2 })).rejects.toThrow(/limit/);
  });
});

describe('a sizing file', () => {
  const sizing = { version: 1, sources: [point], tags: { 'Größe {"a": 1}': { length: '2%' } } };
  const text = JSON.stringify(sizing, null, 2);

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark and Windows line ends', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('is read as %s', (_, bytes) => {
    expect(readSizing(bytes, 's.json')).toEqual(sizing);
  });

  it.each([
    [Buffer.from(text, 'latin1'), /^s.json: is not Unicode text/],
    [Buffer.from('{\n"sources": [],\n}'), /^s.json: is not valid JSON: .* on line 3$/],
    [Buffer.from('{\n"sources": [],\n"sources": []}'), /^s.json: "sources" is given a second time on line 3/],
    [Buffer.from('[]'), /^s.json: the content is \[\], but must be an object$/],
    [Buffer.from('{"lengthAt": "x + y"}'), /^s.json: lengthAt is "x \+ y", but must be a function/],
  ])('is refused with the cause (%#)', (bytes, message) => {
    expect(() => readSizing(bytes, 's.json')).toThrow(message);
  });

  it('reaches the mesher from the command line, and is never written over', async () => {
    const content = JSON.stringify({ tags: { patch_1: { length: 0.3 } } });
    const space = new Workspace({ 'cube.obj': cubeObj(1), 's.json': content });
    const report = await space.json('cube.obj -o a.msh --sizing s.json --tag-patches --coarsen --scale 10');
    expect(report.volume).toBeCloseTo(1000, -1);
    expect(report.tetrahedra).toBeGreaterThan(30);
    expect(space.read('a.msh')).toContain('"patch_6"');
    expect(await space.run('cube.obj -o s.json --sizing s.json')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/is an input/),
    });
    expect(await space.run('cube.obj -o b.msh --sizing none.json')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/none.json: cannot be read/),
    });
    expect(space.read('s.json')).toBe(content);
    expect(readdirSync(space.root).sort()).toEqual(['a.msh', 'cube.obj', 's.json']);
  });
});
