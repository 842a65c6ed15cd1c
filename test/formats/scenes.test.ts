import { WebIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';
import { describe, expect, test } from 'vitest';
import { writeSurface } from '../../src/formats/write.js';
import { census, enclosedVolume, filesOf, readFirst } from './fixtures.js';
import { base64, gltf, GLTF_BUFFER, join, MESH_OBJECT, modelXml, pack, threeMf } from './samples.js';

describe('3MF', () => {
  /** Objects 2 to `last`, each of which holds the one before so many times. */
  const nested = (last: number, copies: number) => {
    const objects = Array.from(
      { length: last - 1 },
      (_, i) =>
        `<object id="${i + 2}"><components>${`<component objectid="${i + 1}"/>`.repeat(copies)}</components></object>`,
    );
    return threeMf(modelXml(MESH_OBJECT + objects.join(''), `<item objectid="${last}"/>`));
  };

  test('transforms compose from the inside out, across model parts, and a mirror keeps normals outward', async () => {
    const holder =
      '<object id="1"><components><component p:path="/3D/Other%20Part.model" objectid="1" transform="1 0 0 0 1 0 0 0 1 10 0 0"/></components></object>';
    const build =
      '<item objectid="1" transform="0 2 0 -1 0 0 0 0 1 0 0 5"/><item objectid="1" transform="-1 0 0 0 1 0 0 0 1 0 0 0"/>';
    const { surface } = await readFirst({
      a: threeMf(modelXml(holder, build), { '3D/other part.model': modelXml(MESH_OBJECT, '') }),
    });
    expect([...surface.positions.subarray(3, 6)]).toEqual([0, 23, 5]);
    expect(enclosedVolume(surface)).toBeCloseTo(1.5, 12);
    expect(census(surface.parts)).toEqual({ tooth: 4, 'tooth 2': 4 });
    expect(surface.unit).toBe('inch');
  });

  test('an object outside the build is reported', async () => {
    const { warnings } = await readFirst({
      a: threeMf(modelXml(MESH_OBJECT + MESH_OBJECT.replace('id="1"', 'id="2"'))),
    });
    expect(warnings).toEqual([expect.stringContaining('not in its build')]);
  });

  test('nesting and multiplying are bounded', async () => {
    expect((await readFirst({ a: nested(5, 2) })).surface.triangles).toHaveLength(16 * 12);
    await expect(readFirst({ a: nested(60, 2) })).rejects.toMatchObject({ code: 'too-large' });
    await expect(readFirst({ a: nested(5000, 1) })).rejects.toThrow('nest more than');
    const loop = '<object id="1"><components><component objectid="1"/></components></object>';
    await expect(readFirst({ a: threeMf(modelXml(loop)) })).rejects.toThrow('contain themselves');
  });
});

describe('glTF', () => {
  const withData = (extra: Uint8Array) => ({
    bufferViews: [{ buffer: 0, byteLength: 72 + extra.length }],
    buffers: [{ uri: `data:;base64,${base64(join(GLTF_BUFFER, extra))}` }],
  });

  test('a node scales, turns and then moves, inside its parent', async () => {
    const nodes = [
      { name: 'arm', children: [1], matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 7, 1] },
      { mesh: 0, scale: [2, 1, 1], rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2], translation: [1, 0, 0] },
    ];
    const { surface } = await readFirst({ a: gltf({ nodes }) });
    [1, 3, 7].forEach((value, axis) => expect(surface.positions[3 + axis]).toBeCloseTo(value, 12));
    expect(census(surface.parts)).toEqual({ arm: 4 });
    expect(surface.unit).toBe('meter');
  });

  test('a sparse accessor replaces values', async () => {
    const { accessors } = JSON.parse(gltf());
    accessors[0].sparse = {
      count: 1,
      indices: { bufferView: 0, byteOffset: 72, componentType: 5125 },
      values: { bufferView: 0, byteOffset: 76 },
    };
    const { surface } = await readFirst({
      a: gltf({ accessors, ...withData(join(pack('Int32', [3]), pack('Float32', [0, 0, 4]))) }),
    });
    expect(enclosedVolume(surface)).toBe(1);
  });

  test('GPU instances are placed', async () => {
    const accessors = [
      ...JSON.parse(gltf()).accessors,
      { bufferView: 0, byteOffset: 72, componentType: 5126, count: 2, type: 'VEC3' },
    ];
    const nodes = [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { SCALE: 2 } } } }];
    const { surface } = await readFirst({
      a: gltf({ accessors, nodes, ...withData(pack('Float32', [1, 1, 1, 2, 2, 2])) }),
    });
    expect(enclosedVolume(surface)).toBe(4.5);
  });

  test('a skinned mesh is placed by its joints, and not by its node', async () => {
    const accessors = [
      ...JSON.parse(gltf()).accessors,
      { bufferView: 0, byteOffset: 72, componentType: 5121, count: 4, type: 'VEC4' },
      { bufferView: 0, byteOffset: 88, componentType: 5121, normalized: true, count: 4, type: 'VEC4' },
    ];
    const joints = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0];
    const weights = [255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 51, 204, 0, 0];
    const file = gltf({
      accessors,
      nodes: [
        { translation: [1, 0, 0], children: [1, 2] },
        { translation: [0, 0, 5] },
        { mesh: 0, skin: 0, scale: [9, 9, 9] },
      ],
      skins: [{ joints: [0, 1] }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0, JOINTS_0: 2, WEIGHTS_0: 3 }, indices: 1 }] }],
      ...withData(pack('Uint8', [...joints, ...weights])),
    });
    const { positions } = (await readFirst({ a: file })).surface;
    [1, 0, 0, 2.5, 0, 0, 1, 1, 0, 1, 0, 6].forEach((value, i) => expect(positions[i]).toBeCloseTo(value, 12));
  });

  test('morph targets have their default weights, and a primitive without positions is passed over', async () => {
    const primitives = [{ attributes: { POSITION: 0 }, indices: 1, targets: [{ POSITION: 0 }] }, { attributes: {} }];
    const { surface, warnings } = await readFirst({ a: gltf({ meshes: [{ primitives, weights: [1] }] }) });
    expect(enclosedVolume(surface)).toBe(4);
    expect(warnings).toEqual(['a: primitives without positions were left out']);
  });

  test('a matrix keeps its shear', async () => {
    const nodes = [{ mesh: 0, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 3, 0, 1, 0, 0, 0, 0, 1] }];
    expect([...(await readFirst({ a: gltf({ nodes }) })).surface.positions.subarray(9)]).toEqual([6, 0, 2]);
  });

  test.each([KHRDracoMeshCompression, EXTMeshoptCompression])(
    'compressed data, kind %#, are decoded',
    async (extension) => {
      await MeshoptEncoder.ready;
      const io = new WebIO().registerExtensions([extension]).registerDependencies({
        'draco3d.encoder': await draco.createEncoderModule(),
        'meshopt.encoder': MeshoptEncoder,
      });
      const document = await io.readJSON({ json: JSON.parse(gltf()), resources: {} });
      document.createExtension(extension).setRequired(true);
      const packed = await io.writeBinary(document);
      expect(enclosedVolume((await readFirst({ a: packed })).surface)).toBeCloseTo(0.5, 3);
      const damaged = packed.slice().fill(7, 28 + new DataView(packed.buffer).getUint32(12, true));
      await expect(readFirst({ a: damaged })).rejects.toThrow('its data cannot be decoded');
    },
  );

  test('a surface in inches is written in metres', async () => {
    const { surface } = await readFirst({ a: threeMf() });
    const written = await readFirst(filesOf(await writeSurface(surface, 'a.glb')));
    expect(Math.max(...written.surface.positions)).toBeCloseTo(2 * 0.0254, 15);
  });

  test('a fan turns about its first vertex', async () => {
    const { surface } = await readFirst({
      a: gltf({ meshes: [{ primitives: [{ attributes: { POSITION: 0 }, mode: 6 }] }] }),
    });
    expect([...surface.triangles]).toEqual([0, 1, 2, 0, 2, 3]);
  });

  test('a buffer may lie in the folder, and nowhere else', async () => {
    const read = (uri: string, path = uri) => readFirst({ a: gltf({ buffers: [{ uri }] }), [path]: GLTF_BUFFER });
    expect(enclosedVolume((await read('data/a%20b.bin', 'data/a b.bin')).surface)).toBe(0.5);
    await expect(read('a.bin', 'b.bin')).rejects.toThrow('needs the file "a.bin"');
    for (const uri of ['../a.bin', '%2e%2e/a.bin', 'x/../../a.bin', '..\\a.bin', '/a.bin', 'file:a.bin', 'C:/a.bin']) {
      await expect(read(uri)).rejects.toThrow("outside the model's folder");
    }
  });
});
