// A piece of the mesh store as plain data. Fragments have no vertex numbers in common: equal positions are one vertex.
import { IndexTable } from '../../../kernel/index-table.js';
import { IntList, grown } from '../../../kernel/arrays.js';
import { cornerOf, findNeighbours, otherSlot, tetOf } from '../../mesh/faces.js';
import { PointTable } from '../../mesh/point-table.js';
import { DEAD, NO_SOURCE, OUTSIDE, TetMesh, roomFor } from '../../mesh/tet-mesh.js';

/** Some tetrahedra, inside the solid and outside it, at the working scale. */
export interface Fragment extends Pick<TetMesh, 'positions' | 'featureTypes' | 'corners' | 'regions'> {
  /** By vertex: set if it may be a corner of the solid, here or in another fragment. All fragments agree on it. */
  inSolid: Uint8Array;
  /** For each side of a face of the surface: its slot, its source and the region beyond it. Slots rise. */
  faces: Int32Array;
}

/** The tetrahedra that pass a test, in rising order. */
export function tetsWhere({ regions }: Pick<Fragment, 'regions'>, test: (tet: number) => unknown): Int32Array {
  const tets = new IntList();
  for (let tet = 0; tet < regions.length; tet++) if (regions[tet] !== DEAD && test(tet)) tets.push(tet);
  return tets.view();
}

export function touches({ corners: c }: Pick<Fragment, 'corners'>, tet: number, isMarked: Uint8Array): boolean {
  return (isMarked[c[4 * tet]] | isMarked[c[4 * tet + 1]] | isMarked[c[4 * tet + 2]] | isMarked[c[4 * tet + 3]]) > 0;
}

/** Marks the corners of some tetrahedra. */
export function cornersOf({ corners, featureTypes }: Fragment, tets: Int32Array): Uint8Array {
  const isCorner = new Uint8Array(featureTypes.length);
  for (let i = 0; i < tets.length; i++) for (let k = 0; k < 4; k++) isCorner[corners[4 * tets[i] + k]] = 1;
  return isCorner;
}

/** Makes one fragment of tetrahedra from several. */
export class FragmentBuilder {
  private readonly points: PointTable = new PointTable();
  private featureTypes: Uint8Array = new Uint8Array(0);
  private inSolid: Uint8Array = new Uint8Array(0);
  private readonly corners: IntList;
  private readonly regions: IntList;
  private readonly faces: IntList = new IntList();

  constructor(expected: number = 16) {
    this.corners = new IntList(4 * expected);
    this.regions = new IntList(expected);
  }

  /** The tetrahedra must be in rising order. */
  add(from: Fragment, tets: Int32Array): this {
    const { corners, regions, faces } = this;
    const numbers = new Int32Array(from.featureTypes.length);
    for (let i = 0, at = 0; i < tets.length; i++) {
      const tet = tets[i];
      for (; at < from.faces.length && tetOf(from.faces[at]) <= tet; at += 3)
        if (tetOf(from.faces[at]) === tet)
          faces.push3(corners.length + cornerOf(from.faces[at]), from.faces[at + 1], from.faces[at + 2]);
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
        corners.push((numbers[from.corners[slot]] ||= this.addVertex(from, from.corners[slot]) + 1) - 1);
      regions.push(from.regions[tet]);
    }
    return this;
  }

  finish(): Fragment {
    const { count, positions } = this.points;
    return {
      positions: positions.slice(),
      featureTypes: this.featureTypes.subarray(0, count),
      inSolid: this.inSolid.subarray(0, count),
      corners: this.corners.view(),
      regions: this.regions.view(),
      faces: this.faces.view(),
    };
  }

  private addVertex(from: Fragment, vertex: number): number {
    const own = this.points.add(from.positions, vertex);
    this.featureTypes = grown(this.featureTypes, own + 1);
    this.inSolid = grown(this.inSolid, own + 1);
    // Only a fragment that has the faces at a vertex can tell that it lies on a crease.
    this.featureTypes[own] = Math.max(this.featureTypes[own], from.featureTypes[vertex]);
    this.inSolid[own] = from.inSolid[vertex];
    return own;
  }
}

/** Improving adds few elements, and a store that outgrows its room must be copied. */
const ROOM = 1.2;

/** A store on a fragment's own vertices. Its hull is where the fragment meets others. */
export function storeOf(fragment: Fragment): TetMesh {
  const { positions, corners, regions, faces } = fragment;
  const room = roomFor(ROOM * regions.length, false);
  room.neighbours.set(findNeighbours(corners, positions.length / 3));
  room.corners.set(corners);
  room.regions.set(regions);
  room.sources.fill(NO_SOURCE, 0, corners.length);
  const mesh = TetMesh.within(room, regions.length, positions);
  mesh.featureTypes = fragment.featureTypes;
  for (let at = 0; at < faces.length; at += 3) mesh.sources[faces[at]] = faces[at + 1];
  return mesh;
}

/**
 * Returns what turns a store into a fragment once it has been worked on. A store knows nothing beyond its hull, so that
 * is noted now, from the fragment that it was made of. The result has the store's dead tetrahedra and unused vertices.
 */
export function fragmentMaker(mesh: TetMesh, original?: Fragment): () => Fragment {
  const regionsBeyond = new IndexTable();
  const claim = (slot: number, region: number): number => {
    const { corners: c } = mesh;
    return regionsBeyond.claimUnordered(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], region);
  };
  const listed = original?.faces ?? [];
  for (let at = 0; at < listed.length; at += 3) if (mesh.neighbours[listed[at]] < 0) claim(listed[at], listed[at + 2]);

  return () => {
    const { corners, regions, sources, neighbours, tetCount, vertexCount } = mesh;
    const inSolid = new Uint8Array(vertexCount);
    const faces = new IntList();
    for (let slot = 0; slot < 4 * tetCount; slot++) {
      if (regions[tetOf(slot)] === DEAD) continue;
      if (regions[tetOf(slot)] !== OUTSIDE) inSolid[corners[slot]] = 1;
      if (sources[slot] !== NO_SOURCE)
        faces.push3(slot, sources[slot], neighbours[slot] < 0 ? claim(slot, OUTSIDE) : mesh.regionBeyond(slot));
      for (let k = 1; k < 4 && neighbours[slot] < 0 && original; k++)
        inSolid[corners[otherSlot(slot, k)]] |= original.inSolid[corners[otherSlot(slot, k)]];
    }
    return {
      positions: mesh.positions.subarray(0, 3 * vertexCount),
      featureTypes: mesh.featureTypes.subarray(0, vertexCount),
      inSolid,
      corners: corners.subarray(0, 4 * tetCount),
      regions: regions.subarray(0, tetCount),
      faces: faces.view(),
    };
  };
}
