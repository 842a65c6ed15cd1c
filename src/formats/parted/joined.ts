import { joined } from '../../../kernel/arrays.js';
import { type Group, labelNumbers } from '../../base/labels.js';
import { type MeshPart, type PartedMesh, partSizes } from '../../base/parted-mesh.js';
import type { Labels } from '../../base/types.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';
import { Elements } from '../elements.js';
import type { LongArray } from '../long-array.js';
import type { Sink } from '../sink.js';

export type Chunks = Generator<Uint8Array>;

/** The tetrahedra of one part, by the numbers that their vertices have in the whole. */
export interface Cells extends Pick<MeshPart, 'regions'> {
  corners: Int32Array;
  /** The number of the first. */
  first: number;
}

/** All the listed faces, the outer ones first. They are far fewer than the cells, and are held. */
export interface Faces {
  corners: Uint32Array;
  tags: Labels;
  elements: Elements;
  /** By face: the number of its cell, that cell's place among those of its region, and which of its sides the face is. */
  cells: Int32Array;
  places: Int32Array;
  sides: Int32Array;
  /** By face: its cell's region, and the one beyond it or -1. */
  regions: Int32Array;
  beyond: Int32Array;
}

export interface Region extends Omit<Group, 'items'> {
  id: number;
  count: number;
}

/** A mesh in parts as the writers of single files see it. Each pass over its cells reads the parts again. */
export class Joined {
  readonly cellCount: number;
  /** Those that have cells. */
  readonly regions: Region[];
  readonly points: LongArray<Float64Array>;
  private listed: Faces | undefined;

  constructor(readonly mesh: PartedMesh) {
    const { regionNames: names, counts } = mesh;
    this.cellCount = partSizes(mesh).reduce((sum, size) => sum + size);
    this.regions = labelNumbers({ names })
      .map((number, id) => ({ id, number, name: names[id], count: counts.reduce((sum, own) => sum + own[id], 0) }))
      .filter(({ count }) => count > 0);
    this.points = { kind: new Float64Array(), length: 3 * mesh.vertexCount, pieces: () => mesh.points() };
  }

  get faces(): Faces {
    return (this.listed ??= listFaces(this.mesh));
  }

  /** All parts, or those that have cells of a region. */
  *cells(region?: number): Generator<Cells> {
    let first = 0;
    for (const [index, size] of partSizes(this.mesh).entries()) {
      if (region === undefined || this.mesh.counts[index][region] > 0) {
        const { tetrahedra, numbers, regions } = this.mesh.part(index);
        const corners = new Int32Array(tetrahedra.length);
        for (let slot = 0; slot < corners.length; slot++) corners[slot] = numbers[tetrahedra[slot]];
        yield { corners, regions, first };
      }
      first += size;
    }
  }

  /** An array with `width` values for each cell, of all or of one region. */
  byCell<Values extends Int32Array | Uint8Array>(
    Kind: new (length: number) => Values,
    width: number,
    valueOf: (cells: Cells, tet: number, k: number) => number,
    region?: Region,
  ): LongArray<Values> {
    const all = (): Iterable<Cells> => this.cells(region?.id);
    return {
      kind: new Kind(0),
      length: width * (region?.count ?? this.cellCount),
      *pieces() {
        for (const cells of all()) {
          const values = new Kind(width * cells.regions.length);
          let at = 0;
          for (let tet = 0; tet < cells.regions.length; tet++)
            if (!region || cells.regions[tet] === region.id)
              for (let k = 0; k < width; k++) values[at++] = valueOf(cells, tet, k);
          yield values.subarray(0, at) as Values;
        }
      },
    };
  }

  /** Has some vertices at a time written to a sink, and passes on what that fills. So many have come `before` them. */
  *eachPoints(sink: Sink, write: (positions: Float64Array, before: number) => void): Chunks {
    let before = 0;
    for (const positions of this.mesh.points()) {
      write(positions, before);
      before += positions.length / 3;
      yield* sink.drain();
    }
  }

  /** The same for each cell, of all or of one region. */
  *eachCell(sink: Sink, write: (cells: Cells, tet: number) => void, region?: Region): Chunks {
    for (const cells of this.cells(region?.id)) {
      for (let tet = 0; tet < cells.regions.length; tet++)
        if (!region || cells.regions[tet] === region.id) write(cells, tet);
      yield* sink.drain();
    }
  }
}

/** The nodes of a tetrahedron, numbered from 1. */
export function nodeNumbers({ corners: c }: Cells, tet: number): number[] {
  return [c[4 * tet] + 1, c[4 * tet + 1] + 1, c[4 * tet + 2] + 1, c[4 * tet + 3] + 1];
}

function listFaces(mesh: PartedMesh): Faces {
  const inRegion = mesh.regionNames.map(() => 0);
  let first = 0;
  const own = mesh.counts.map((_, index) => {
    const { numbers, boundary, slots, tags, regions, beyond } = mesh.part(index);
    const places = regions.map((region) => inRegion[region]++);
    const cells = slots.map((slot) => first + tetOf(slot));
    first += regions.length;
    return {
      outerCount: beyond.lastIndexOf(-1) + 1,
      corners: boundary.map((vertex) => numbers[vertex]),
      // Copies, which let go of the rest of the part.
      tags: tags.slice(),
      beyond: beyond.slice(),
      cells,
      places: slots.map((slot) => places[tetOf(slot)]),
      sides: slots.map(cornerOf),
      regions: slots.map((slot) => regions[tetOf(slot)]),
    };
  });
  const outerFirst = (key: Exclude<keyof (typeof own)[0], 'outerCount'>, width: number = 1): ArrayLike<number>[] => [
    ...own.map((part) => part[key].subarray(0, width * part.outerCount)),
    ...own.map((part) => part[key].subarray(width * part.outerCount)),
  ];
  const corners = joined(Uint32Array, outerFirst('corners', 3));
  const tags = { ids: joined(Uint32Array, outerFirst('tags')), names: mesh.tagNames };
  const [cells, places, sides, regions, beyond] = (['cells', 'places', 'sides', 'regions', 'beyond'] as const).map(
    (key) => joined(Int32Array, outerFirst(key)),
  );
  return {
    corners,
    tags,
    elements: Elements.triangles(corners, tags, mesh.vertexCount),
    cells,
    places,
    sides,
    regions,
    beyond,
  };
}
