import { describe, expect, it } from 'vitest';
import { itemOf, materialOf } from '../../../src/base/appearance.js';
import { concatenate } from '../../../src/formats/bytes.js';
import { type Surface, readModel, repair, subtract, writeSurface } from '../../../src/index.js';
import { weld } from '../../../src/mesh/weld.js';
import { type Triangles, box, together } from '../../measure/shapes.js';

/** Only its signature says that it is a PNG; no reader or writer decodes an image. */
const IMAGE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0xff, 0xfe, 1, 2, 3);
const uvAt = ([x, y, z]: ArrayLike<number> & Iterable<number>) => [x / 4 + z / 8, y / 2];
const colourAt = ([x, y, z]: ArrayLike<number> & Iterable<number>) => [x / 2, y / 2, z / 2, 1];
const cornersOf = ({ positions, triangles }: Triangles) =>
  Array.from(triangles, (v) => positions.subarray(3 * v, 3 * v + 3));

const BODY = box([0, 0, 0], [1, 1, 1], 2);
const HOLED = { ...BODY, triangles: BODY.triangles.slice(3) };
const PEG = box([0.7, 0.3, 0.3], [1.5, 0.6, 0.6]);

/** A textured body with a hole, and a red peg through it, as a modeller saves them. */
function objFiles(isColoured: boolean) {
  let count = 0;
  const facesOf = (shape: Triangles) =>
    cornersOf(shape).flatMap((point, i) => [
      `v ${point.join(' ')} ${isColoured ? colourAt(point).slice(0, 3).join(' ') : ''}`,
      `vt ${uvAt(point).join(' ')}`,
      ...(++count && i % 3 === 2 ? [`f ${count - 2}/-3 ${count - 1}/-2 ${count}/-1`] : []),
    ]);
  const lines = isColoured
    ? facesOf(together(HOLED, PEG))
    : ['mtllib my model.mtl', 'o body', 'usemtl wood', ...facesOf(HOLED), 'o peg', 'usemtl red', ...facesOf(PEG)];
  const library = 'newmtl wood\r\nmap_Kd -bm 1 C:\\Users\\me\\oak grain.png\r\nnewmtl red\r\nKd 1 0.2 0\r\nNs 40\r\n';
  const encode = (text: string) => new TextEncoder().encode(text);
  return new Map([
    ['in.obj', encode(lines.join('\n'))],
    ['my model.mtl', encode(library)],
    ['oak grain.png', IMAGE],
  ]);
}

const read = async (files: Map<string, Uint8Array>, name: string) =>
  (await readModel(files.get(name)!, name, { readCompanion: async (path) => files.get(path) })).surface;

async function through(surface: Surface, name: string, binary?: boolean) {
  const files = await writeSurface(surface, name, { binary });
  const back = await read(new Map(files.map((file) => [file.name, concatenate([...file.chunks])])), name);
  return { ...back, warnings: (files[0].warnings ?? []).map(({ message }) => message).join('\n') };
}

const FORMATS: [string, boolean?][] = [['out.obj'], ['out.ply'], ['out.ply', false], ['out.3mf'], ['out.glb']];

describe('what a surface carries', () => {
  it.each(FORMATS)('is there after repair, as materials and textures in %s', async (name, binary) => {
    const back = await through(await repair(await read(objFiles(false), 'in.obj')), name, binary);
    const corners = cornersOf(back);
    let inexact = 0;
    for (let t = 0; 3 * t < corners.length; t++) {
      const own = corners.slice(3 * t, 3 * t + 3);
      const material = materialOf(back.appearance, t);
      if (own.some(([x]) => x > 1.01)) {
        const colour = name.endsWith('ply') ? itemOf(back.appearance!.faceColours, 4, t) : material!.colour;
        expect(colour).toEqual([1, 0.2, 0, 1].map((x) => expect.closeTo(x, 2)));
        continue;
      }
      expect(material!.textures.map_Kd.bytes).toEqual(IMAGE);
      const error = own.flatMap((point, k) => uvAt(point).map((x, i) => x - back.appearance!.uvs![6 * t + 2 * k + i]));
      inexact += +!error.every((x) => Math.abs(x) < 1e-5);
    }
    // All but the patch, which takes the coordinates of one triangle beside it.
    expect(inexact).toBeLessThanOrEqual(1);
    expect(back.parts?.names).toEqual(
      { obj: ['body', 'peg'], glb: ['body', 'peg'], '3mf': ['body+peg'] }[name.slice(4)],
    );
    expect(back.warnings).toMatch({ ply: /part names, material names/, '3mf': /one object/ }[name.slice(4)] ?? /^$/);
    expect((await repair(back)).report.action).toBe('none');
  });

  it.each(FORMATS)('is there after repair, as colours of vertices in %s', async (name, binary) => {
    const back = await through(await repair(await read(objFiles(true), 'in.obj')), name, binary);
    cornersOf(back).forEach((point, corner) =>
      expect(itemOf(back.appearance!.cornerColours, 4, corner)).toEqual(
        colourAt(point).map((x) => expect.closeTo(x, 2)),
      ),
    );
  });

  it.each(FORMATS)('is there after a Boolean, as colours of faces in %s', async (name, binary) => {
    const painted = (shape: Triangles, colour: number[]) => ({
      ...weld(shape.positions, shape.triangles),
      appearance: {
        materials: [],
        faceColours: Float32Array.from({ length: (4 * shape.triangles.length) / 3 }, (_, i) => colour[i % 4]),
      },
    });
    const back = await through(
      await repair(subtract(painted(BODY, [1, 0, 0, 1]), painted(PEG, [0, 0, 1, 1]))),
      name,
      binary,
    );
    const corners = cornersOf(back);
    for (let t = 0; 3 * t < corners.length; t++) {
      const { faceColours, cornerColours } = back.appearance!;
      const colour =
        itemOf(faceColours, 4, t) ?? itemOf(cornerColours, 4, 3 * t) ?? materialOf(back.appearance, t)!.colour;
      const isInPocket = corners.slice(3 * t, 3 * t + 3).some(([x]) => Math.abs(x - 0.7) < 1e-3);
      expect(colour).toEqual((isInPocket ? [0, 0, 1, 1] : [1, 0, 0, 1]).map((x) => expect.closeTo(x, 4)));
    }
  });

  it('gets a warning where the format cannot hold it, or an image is missing', async () => {
    const files = objFiles(false);
    expect((await through(await read(files, 'in.obj'), 'out.stl')).warnings).toMatch(
      /out.stl: STL has no place.*part names, materials, texture coordinates, textures/,
    );
    files.delete('oak grain.png');
    expect((await through(await read(files, 'in.obj'), 'out.glb')).warnings).toMatch(/not found.*oak grain/);
  });

  it('is refused if its arrays do not fit the triangles', async () => {
    await expect(repair({ ...BODY, appearance: { materials: [], uvs: new Float32Array(5) } })).rejects.toThrow(
      'appearance.uvs has 5',
    );
  });
});
