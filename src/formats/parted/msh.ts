// Gmsh's format with a partition for each part, numbered from 1.
import { boundingBox } from '../../../kernel/vectors.js';
import { type Group, groupsOf } from '../../base/labels.js';
import type { MeshPart, PartedMesh } from '../../base/parted-mesh.js';
import { WRITE_OPTIONS } from '../../options/file-options.js';
import type { WriteOptions } from '../outputs.js';
import { type Rows, Sink, rowsOf } from '../sink.js';
import { TYPES, writeBlockHeader, writeNames } from '../writers/msh.js';
import type { Chunks, Joined } from './joined.js';

/** A tag or a region, or what one part has of it. */
interface Entity extends Omit<Group, 'items'> {
  dimension: 2 | 3;
  box: Float64Array;
}

interface Share extends Entity {
  part: number;
  count: number;
  /** Its own number as an entity, where `number` is its parent's. */
  own: number;
}

/** The elements of one part that bear one label. */
interface Run extends Group {
  dimension: 2 | 3;
  corners: Uint32Array;
}

export function* joinMsh(whole: Joined, options: WriteOptions): Chunks {
  const { mesh } = whole;
  const { binary = false, mshVersion = WRITE_OPTIONS.mshVersion.default } = options;
  const sink = new Sink();
  const rows = rowsOf(sink, binary);
  function* section(name: string, write: () => Chunks | void): Chunks {
    sink.text(`$${name}\n`);
    yield* write() ?? [];
    rows.endBlock();
    sink.text(`$End${name}\n`);
  }
  const runsOf = (part: MeshPart): Run[] => [
    ...(options.volumeOnly ? [] : groupsOf({ ids: part.tags, names: mesh.tagNames })).map((group) => ({
      ...group,
      dimension: 2 as const,
      corners: part.boundary,
    })),
    ...groupsOf({ ids: part.regions, names: mesh.regionNames }).map((group) => ({
      ...group,
      dimension: 3 as const,
      corners: part.tetrahedra,
    })),
  ];
  const { parents, shares } = entitiesOf(mesh, runsOf);
  const isOld = mshVersion === '2.2';

  yield* section('MeshFormat', () => {
    sink.text(`${mshVersion} ${Number(binary)} 8\n`);
    if (binary) sink.int32(1);
  });
  writeNames(
    sink,
    parents.map((parent) => ({ ...parent, elements: parent })),
  );
  if (!isOld) {
    yield* section('Entities', () => writeEntities(rows, parents, ({ number }) => rows.int32(number)));
    yield* section('PartitionedEntities', () => {
      // No ghost cells are listed.
      for (const count of [mesh.counts.length, 0]) writeCounts(rows, [count]);
      writeEntities(rows, shares, ({ own, dimension, number, part }) => {
        [own, dimension, number].forEach(rows.int32);
        rows.uint64(1);
        rows.int32(part + 1);
      });
    });
  }
  yield* section('Nodes', () => (isOld ? writeNodes2(whole, sink, rows) : writeNodes4(mesh, sink, rows, shares)));
  yield* section('Elements', function* () {
    const total = shares.reduce((sum, { count }) => sum + count, 0);
    if (isOld) sink.text(`${total}\n`);
    else writeCounts(rows, [shares.length, total, 1, total]);
    const put = isOld ? rows.int32 : rows.uint64;
    let [id, share] = [0, 0];
    for (const index of mesh.counts.keys()) {
      const part = mesh.part(index);
      for (const { dimension, corners, number, items } of runsOf(part)) {
        const type = dimension === 3 ? TYPES.tetrahedron : TYPES.triangle;
        // Version 2.2 has four tags an element: its group, its entity, and the count and list of its partitions.
        const prefix = !isOld ? [] : [...(binary ? [] : [type, 4]), number, number, 1, index + 1];
        if (!isOld) writeBlockHeader(rows, [dimension, shares[share++].own, type], items.length);
        else if (binary) [type, items.length, 4].forEach(rows.int32);
        for (const element of items) {
          put(++id);
          prefix.forEach(rows.int32);
          for (let k = 0; k <= dimension; k++) put(part.numbers[corners[(dimension + 1) * element + k]] + 1);
          rows.endRow();
        }
      }
      yield* sink.drain();
    }
  });
  yield* sink.finish();
}

function entitiesOf(mesh: PartedMesh, runsOf: (part: MeshPart) => Run[]): { parents: Entity[]; shares: Share[] } {
  const parents = new Map<string, Entity>();
  const shares = mesh.counts.flatMap((_, index) => {
    const part = mesh.part(index);
    return runsOf(part).map(({ name, number, dimension, corners, items }): Share => {
      const size = dimension + 1;
      const box = boundingBox(
        part.positions,
        new Uint32Array(size * items.length).map((_, i) => corners[size * items[(i / size) | 0] + (i % size)]),
      );
      const before = parents.get(`${dimension} ${number}`)?.box ?? box;
      const both = box.map((x, k) => (k < 3 ? Math.min : Math.max)(x, before[k]));
      parents.set(`${dimension} ${number}`, { name, number, dimension, box: both });
      return { name, number, dimension, box, part: index, count: items.length, own: 0 };
    });
  });
  const sorted = [...parents.values()].sort((a, b) => a.dimension - b.dimension || a.number - b.number);
  const last = sorted.reduce((most, { number }) => Math.max(most, number), 0);
  shares.forEach((share, i) => (share.own = last + 1 + i));
  return { parents: sorted, shares };
}

function writeCounts(rows: Rows, counts: number[]): void {
  counts.forEach(rows.uint64);
  rows.endRow();
}

function writeEntities<Own extends Entity>(rows: Rows, entities: Own[], writeHead: (entity: Own) => void): void {
  const byDimension = [0, 1, 2, 3].map((dimension) => entities.filter((entity) => entity.dimension === dimension));
  writeCounts(
    rows,
    byDimension.map(({ length }) => length),
  );
  for (const entity of byDimension.flat()) {
    writeHead(entity);
    entity.box.forEach(rows.float64);
    rows.uint64(1);
    rows.int32(entity.number);
    writeCounts(rows, [0]);
  }
}

function* writeNodes2(whole: Joined, sink: Sink, rows: Rows): Chunks {
  sink.text(`${whole.mesh.vertexCount}\n`);
  yield* whole.eachPoints(sink, (positions, before) => {
    for (let at = 0; at < positions.length; at += 3) {
      rows.int32(before + at / 3 + 1);
      for (let k = 0; k < 3; k++) rows.float64(positions[at + k]);
      rows.endRow();
    }
  });
}

/** A node belongs to a volume of the first part that has it. */
function* writeNodes4(mesh: PartedMesh, sink: Sink, rows: Rows, shares: Share[]): Chunks {
  const volumes = new Map(shares.filter(({ dimension }) => dimension === 3).map(({ part, own }) => [part, own]));
  writeCounts(rows, [volumes.size, mesh.vertexCount, 1, mesh.vertexCount]);
  const isWritten = new Uint8Array(mesh.vertexCount);
  for (const [index, entity] of volumes) {
    const { positions, numbers } = mesh.part(index);
    const fresh = numbers.filter((vertex) => !isWritten[vertex]);
    writeBlockHeader(rows, [3, entity, 0], fresh.length);
    for (const vertex of fresh) writeCounts(rows, [vertex + 1]);
    rows.points(positions.filter((_, i) => !isWritten[numbers[(i / 3) | 0]]));
    for (const vertex of fresh) isWritten[vertex] = 1;
    yield* sink.drain();
  }
}
