import type { VolumeMesh } from './types.js';

/** One part of a mesh of tetrahedra. Its arrays are those of a `VolumeMesh`, on vertices of its own. */
export interface MeshPart {
  positions: Float64Array;
  /** The number of each vertex in the whole mesh, from zero. A vertex on a seam is in several parts. */
  numbers: Uint32Array;
  tetrahedra: Uint32Array;
  /** By tetrahedron: a place in `regionNames`. */
  regions: Uint32Array;
  /** The part's share of the whole mesh's listed faces, the outer ones first. Seams are not listed. */
  boundary: Uint32Array;
  /** By face: a place in `tagNames`, its slot among the part's tetrahedra, and the region beyond it or -1. */
  tags: Uint32Array;
  slots: Int32Array;
  beyond: Int32Array;
}

/** A mesh that is too large to hold, and is read a part at a time. Its cells are numbered through the parts in turn. */
export interface PartedMesh extends Pick<VolumeMesh, 'unit' | 'space'> {
  vertexCount: number;
  /** By part and region: how many tetrahedra there are. */
  counts: number[][];
  regionNames: string[];
  tagNames: string[];
  part(index: number): MeshPart;
  /** The coordinates of all vertices in the order of their numbers, some at a time. */
  points(): Iterable<Float64Array>;
}

/** How many tetrahedra each part has. */
export function partSizes({ counts }: Pick<PartedMesh, 'counts'>): number[] {
  return counts.map((byRegion) => byRegion.reduce((sum, count) => sum + count, 0));
}
