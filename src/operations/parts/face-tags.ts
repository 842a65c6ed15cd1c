// Carries the tags of the coarse mesh over to the faces that it is refined into.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { dot, triangleCentre, triangleNormal } from '../../../kernel/vectors.js';
import { HOLE } from '../../mesh/tet-mesh.js';

/** The record `faces` of the plan: the listed faces of the coarse mesh, at the working scale. */
export interface CoarseFaces {
  positions: Float64Array;
  boundary: Uint32Array;
  tags: Uint32Array;
  /** Three numbers a face: its source, and the higher and the lower of the regions beside it. */
  kinds: Int32Array;
  /** By source. */
  patchIds: Int32Array;
}

/** Faces of one patch between the same regions. Mostly they have one tag, but a selector may take just some of them. */
interface Group {
  faces: number[];
  isMixed: boolean;
  tree?: TriangleTree;
}

export class FaceTags {
  private readonly groups: Group[] = [];
  private readonly places: IndexTable = new IndexTable();
  private readonly all: Group;
  private readonly vectors: Float64Array[] = [0, 1, 2].map(() => new Float64Array(3));

  constructor(private readonly coarse: CoarseFaces) {
    const { tags, kinds } = coarse;
    this.all = { faces: [...tags.keys()], isMixed: true };
    tags.forEach((tag, face) => {
      const [source, region, beyond] = kinds.subarray(3 * face);
      const place = this.places.claim(this.patchOf(source), region, beyond, this.groups.length);
      const group = (this.groups[place] ??= { faces: [], isMixed: false });
      group.faces.push(face);
      group.isMixed ||= tag !== tags[group.faces[0]];
    });
  }

  /** The tag of a face with these corners. A sheet's face is turned, in place, to face the way that the sheet does. */
  tagOf(positions: Float64Array, corners: Uint32Array, source: number, region: number, beyond: number): number {
    const { positions: p, boundary: b, tags } = this.coarse;
    const group = this.groups[this.places.get(this.patchOf(source), region, beyond)] ?? this.all;
    if (!group.isMixed && region !== beyond) return tags[group.faces[0]];
    group.tree ??= new TriangleTree(
      p,
      group.faces.flatMap((face) => [...b.subarray(3 * face, 3 * face + 3)]),
    );
    const [centre, own, other] = this.vectors;
    triangleCentre(positions, corners[0], corners[1], corners[2], centre);
    const face = group.faces[group.tree.nearest(centre)];
    triangleNormal(positions, corners[0], corners[1], corners[2], own);
    triangleNormal(p, b[3 * face], b[3 * face + 1], b[3 * face + 2], other);
    if (region === beyond && dot(own, other) < 0) corners.reverse();
    return tags[face];
  }

  private patchOf(source: number): number {
    return source === HOLE ? 0 : 1 + this.coarse.patchIds[source];
  }
}
