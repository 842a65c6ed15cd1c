import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { readFirst } from './fixtures.js';
import {
  binaryStl,
  gltf,
  MEDIT,
  modelXml,
  MSH2,
  MSH4,
  OBJ,
  OFF,
  pack,
  PLY,
  STL,
  threeMf,
  VTK,
  vtp,
} from './samples.js';

vi.mock('occt-import-js', () => Promise.reject(new Error('not installed')));

const withNaN = binaryStl();
withNaN.set(pack('Float32', [NaN]), 84 + 50 + 12);

// prettier-ignore
test.each<[string, string | Uint8Array, string]>([
  ['a.stl', '', 'is empty'],
  ['a.obj', '# nothing\n\n', 'holds no data'],
  ['a.stl', '\n<!DOCTYPE html>\n<html lang="en">', 'is a web page'],
  ['a.stl', 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n', 'git lfs pull'],
  ['a.stl', 'Not Found', 'is not in a known format'],
  ['a.stl', binaryStl('solid', 1204), 'ends after 4 of 1,204 triangles; the file may be cut short'],
  ['a.stl', binaryStl('', -1), 'ends after 4 of 4,294,967,295 triangles'],
  ['a.stl', STL.slice(0, STL.indexOf('endsolid')), 'ends after 4 triangles without "endsolid"'],
  ['a.stl', STL.slice(0, 60), 'cut short'],
  ['a.stl', withNaN, 'triangle 2 of 4 has the coordinate NaN'],
  ['a.stl', STL.replace('1.5', '1.#INF'), 'line 6: "1.#INF" is not a finite number'],
  ['a.obj', OBJ.replace('1.5', 'nan'), 'line 2: "nan" is not a finite number'],
  ['a.obj', OBJ.replace('1.5', '1e999'), 'line 2: "1e999" is not a finite number'],
  ['a.obj', OBJ.replace('1.5', '1,5'), 'line 2: "1,5" could be one number or two'],
  ['a.obj', OBJ.replace('1.5 0 0', '1.5 0'), 'line 2: expected a number but found the end of the line'],
  ['a.obj', OBJ.replace('f 2 3 4', 'f 2 3 9'), 'line 7: refers to vertex 9, but its vertices run from 1 to 4'],
  ['a.obj', OBJ.replace('f 2 3 4', 'f 0 3 4'), 'line 7: refers to vertex 0'],
  ['a.off', OFF.replace('4 4 6', '4000000000 4 6'), 'declares 4,000,000,000 vertices'],
  ['a.off', OFF.replace('3 1 2 3', '3 1 2 4'), 'line 9: refers to vertex 4'],
  ['a.off', OFF.replace('1.5 0 0', '1.5 0'), 'line 4: expected a number but found the end of the line'],
  ['a.ply', PLY.replace('face 4', 'face 99999999999'), 'declares 99,999,999,999 "face" elements'],
  ['a.ply', PLY.slice(0, -4), 'cut short'],
  ['a.ply', PLY.replace('1.5 0 0', '1.5 0 0 9'), 'line 11: expected the end of the line but found "9"'],
  ['a.ply', PLY.replace('3 0 1 3', '3 0 1'), 'line 15: has a face with fewer values'],
  ['a.mesh', MEDIT.replace('1 2 3 4 7', '1 2 3 5 7'), 'line 13: refers to vertex 5'],
  ['a.mesh', MEDIT.slice(0, MEDIT.indexOf('Tetrahedra')), 'cut short'],
  ['a.msh', MSH2.replace('30 40', '30 41'), 'line 13: refers to node 41'],
  ['a.msh', MSH4.replace('4.1', '4'), 'save it as version 4.1 or 2.2'],
  ['a.vtk', VTK.replace('POINTS 4', 'POINTS 4000000'), 'declares 4,000,000 points'],
  ['a.vtk', VTK.replace('6 0 2', '6 8 2'), 'cell 0 refers to vertex 8'],
  ['a.vtp', vtp('format="ascii">0 0 0'), 'has 3 of 12 values'],
  ['a.vtp', vtp('format="binary">', 'compressor="vtkLZ4DataCompressor"'), 'save it with ZLib'],
  ['a.ele', '1 4 0\n1 1 2 3 4\n', 'no .node file'],
  ['a.3mf', threeMf().slice(0, 150), 'cut short'],
  ['a.3mf', threeMf(modelXml().replace('v1="1"', 'v1="4"')), 'line 8: refers to vertex 4'],
  ['a.gltf', gltf({ extensionsRequired: ['ACME_voxels'] }), 'needs the extension "ACME_voxels"'],
  ['a.gltf', gltf().replace('"count": 4', '"count": 4000000000'), 'accessors[0] reaches past the end'],
  ['a.gltf', gltf({ nodes: [{ mesh: 3 }] }), 'nodes[0].mesh refers to item 3'],
  ['a.stl.gz', gzipSync(STL).subarray(0, 50), 'cut short'],
  ['a.step', 'ISO-10303-21;\nEND-ISO-10303-21;\n', 'npm install occt-import-js'],
])('%s, case %#, is refused with its place and cause', async (name, content, message) => {
  const error = await readFirst({ [name]: content }).catch((thrown) => thrown);
  expect(error.message).toContain(message);
  expect(error.message.startsWith(`${name}: `)).toBe(true);
  expect(error.code).toBe('bad-input');
});

test('the size limit holds for a file and for what it unpacks to', async () => {
  const padding = ' '.repeat(100_000);
  for (const content of [OBJ + padding, gzipSync(OBJ + padding), threeMf(modelXml() + padding)]) {
    await expect(readFirst({ a: content }, { maxBytes: 50_000 })).rejects.toMatchObject({ code: 'too-large' });
    await expect(readFirst({ a: content }, { maxBytes: 200_000 })).resolves.toBeDefined();
  }
});
