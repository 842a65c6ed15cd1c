import { IntList, Marks } from '../../../kernel/arrays.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import type { Piece } from '../../features/compose/pieces.js';
import { TriangleMesh } from '../../stages/prepare/triangle-mesh.js';

/** A closed manifold that stays one as its vertices merge. Its sources are the origins of its triangles. */
export class ClosedMesh extends TriangleMesh {
  private readonly other: IntList = new IntList();
  private readonly marks: Marks = new Marks();

  constructor({ positions, triangles, origins }: Piece) {
    super(positions, triangles, new Uint8Array(positions.length / 3), origins);
  }

  /** The link condition: the vertex with this fan and its neighbour v share only the two neighbours across their edge. */
  canMerge(fan: IntList, v: number): boolean {
    const { other, marks } = this;
    marks.reset(this.vertexCount);
    for (let i = 0; i < fan.length; i++) marks.add(this.after(fan.items[i]));
    this.fan(v, other);
    let shared = 0;
    for (let i = 0; i < other.length; i++) if (marks.has(this.after(other.items[i]))) shared++;
    return shared === 2 && fan.length + other.length > 6;
  }

  merge(fan: IntList, v: number): void {
    for (let i = 0; i < fan.length; i++) {
      const corner = fan.items[i];
      if (this.after(corner) === v || this.before(corner) === v) this.remove(triangleOf(corner));
      else this.reattach(corner, v);
    }
  }

  /** The triangles that are left, on the vertices as they were numbered. */
  toPiece(): Piece {
    const { triangles, sources } = this.live();
    return { positions: this.positions, triangles, origins: sources };
  }
}
