import { describe, expect, test } from 'vitest';
import type { VolumeMesh } from '../../src/base/types.js';
import { concatenate } from '../../src/formats/bytes.js';
import { writePiece } from '../../src/formats/parted/vtk.js';
import { canJoin, joinParts } from '../../src/formats/parted/write.js';
import { OUTPUT_FORMATS, type WriteOptions, writeVolume } from '../../src/formats/write.js';
import { indexFile } from '../../src/formats/writers/pvtu.js';
import { wholeOf } from '../operations/parts/harness.js';
import { bar, barWithFields, filesOf, readFirst } from './fixtures.js';
import { dealtOut, layeredBlock } from './parted-fixtures.js';

// The third part is empty.
const parted = dealtOut(layeredBlock(3), 4, (tet) => [0, 1, 3][Math.floor(tet / 7) % 3]);
const whole = wholeOf(parted);

async function joinedFiles(name: string, options: WriteOptions) {
  return filesOf(await joinParts(parted, name, { ...options, writeHdf5: async () => [] }));
}

const latin1 = (files: Record<string, Uint8Array>) =>
  Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('latin1')]);

/** The cells and the faces by their places and names, in no order. */
function contentOf({ positions, tetrahedra, boundary, regions, tags }: VolumeMesh) {
  const listed = (corners: Uint32Array, size: number, { ids, names }: VolumeMesh['tags']) =>
    Array.from(ids, (id, i) => {
      const points = Array.from(corners.subarray(size * i, size * i + size), (v) =>
        positions.subarray(3 * v, 3 * v + 3).join(),
      );
      return `${names[id]} ${points.sort()}`;
    }).sort();
  return [positions.length, listed(tetrahedra, 4, regions), listed(boundary, 3, tags)];
}

describe('a mesh in parts', () => {
  // Gmsh's files have partitions besides, HDF5's grow in blocks, and SU2's list an interface from another corner.
  const alike = OUTPUT_FORMATS.map(({ extension }) => `a${extension}`).filter(
    (name) => canJoin(name) && !/msh|xdmf|su2/.test(name),
  );

  test.each(alike)('is joined into the bytes of %s that the whole mesh gives', async (name) => {
    for (const options of [{}, { binary: true }, { volumeOnly: true }])
      expect(latin1(await joinedFiles(name, options))).toEqual(
        latin1(filesOf(await writeVolume(whole, name, options))),
      );
  });

  test('is joined into the zones and markers of SU2', async () => {
    const fromLowest = (files: Record<string, Uint8Array>) =>
      latin1(files)[0][1].replace(/^5 (\d+ \d+ \d+)$/gm, (_, corners: string) => {
        const loop = corners.split(' ').map(Number);
        return [0, 1, 2].map((k) => loop[(loop.indexOf(Math.min(...loop)) + k) % 3]).join();
      });
    expect(fromLowest(await joinedFiles('a.su2', {}))).toBe(fromLowest(filesOf(await writeVolume(whole, 'a.su2'))));
  });

  test.each([{}, { binary: true }, { mshVersion: '2.2' }, { mshVersion: '2.2', binary: true }] as WriteOptions[])(
    'is read back from MSH with %j',
    async (options) => {
      const { volume, warnings } = await readFirst(await joinedFiles('a.msh', options));
      expect(contentOf(volume!)).toEqual(contentOf(whole));
      expect(warnings).toEqual([]);
    },
  );

  test('has the partition of each element in MSH 2.2', async () => {
    const text = latin1(await joinedFiles('a.msh', { mshVersion: '2.2' }))[0][1];
    const partitions = [...text.matchAll(/^\d+ 4 4 \d+ \d+ 1 (\d+) /gm)].map(([, part]) => part);
    expect(['1', '2', '3', '4'].map((part) => partitions.filter((own) => own === part).length)).toEqual([
      56, 56, 0, 50,
    ]);
  });
});

describe('a .pvtu', () => {
  function piecesOf(options: WriteOptions): Record<string, Uint8Array> {
    const pieces = parted.counts.map((_, i) => [
      `a_${i}.vtu`,
      concatenate([...writePiece(parted.part(i), { ...parted, options })]),
    ]);
    return { ...filesOf([indexFile('a.pvtu', 4, { cellData: [['region'], ['tag']] })]), ...Object.fromEntries(pieces) };
  }
  const edited = (files: Record<string, Uint8Array>, edit: (text: string, name: string) => string) =>
    Object.fromEntries(latin1(files).map(([name, text]) => [name, edit(text, name)]));

  test.each([{}, { binary: true }])(
    'is read as one mesh, with its vertices by their global numbers, with %j',
    async (options) => {
      const { volume } = await readFirst(piecesOf(options));
      expect(volume).toMatchObject({ positions: whole.positions, tetrahedra: whole.tetrahedra });
      expect(contentOf(volume!)).toEqual(contentOf(whole));
    },
  );

  test('without global numbers is merged by place', async () => {
    const files = edited(piecesOf({}), (text) => text.replaceAll('GlobalNodeId', 'x').replace(' GlobalIds="x"', ''));
    expect(contentOf((await readFirst(files)).volume!)).toEqual(contentOf(whole));
  });

  test('is refused if a piece is missing, or the pieces disagree', async () => {
    const others = piecesOf({});
    delete others['a_1.vtu'];
    await expect(readFirst(others)).rejects.toThrow('a.pvtu: needs its piece "a_1.vtu"');
    const moved = edited(piecesOf({}), (text, name) =>
      name === 'a_1.vtu' ? text.replaceAll('0.3333333333333333', '0.3') : text,
    );
    await expect(readFirst(moved)).rejects.toThrow(/put the point \d+ in different places/);
  });

  test('of a mesh that was made whole has one piece, which holds all of it', async () => {
    for (const mesh of [bar(2), barWithFields()]) {
      const files = filesOf(await writeVolume(mesh, 'a.pvtu'));
      expect(Object.keys(files)).toEqual(['a.pvtu', 'a_0.vtu']);
      expect((await readFirst(files, { keepFields: true })).volume).toMatchObject(mesh);
    }
  });
});
