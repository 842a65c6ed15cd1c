import { IntList } from '../../../kernel/arrays.js';
import type { Piece } from './pieces.js';

/** Gathers pieces into one soup, each as an operand of its own. */
export class SoupBuilder {
  operandCount: number = 0;
  private readonly blocks: Float64Array[] = [];
  private vertexCount: number = 0;
  private readonly triangles: IntList = new IntList();
  private readonly operands: IntList = new IntList();
  private readonly tags: IntList = new IntList();
  private readonly origins: IntList = new IntList();

  /** Returns the piece's operand. `label` gives the tag of a triangle, and its origin in the input, by the piece's own. */
  add({ positions, triangles, origins }: Piece, label: (origin: number) => [tag: number, origin: number]): number {
    origins.forEach((own, t) => {
      const [tag, origin] = label(own);
      for (let k = 0; k < 3; k++) this.triangles.push(this.vertexCount + triangles[3 * t + k]);
      this.operands.push(this.operandCount);
      this.tags.push(tag);
      this.origins.push(origin);
    });
    this.blocks.push(positions);
    this.vertexCount += positions.length / 3;
    return this.operandCount++;
  }

  build(): {
    positions: Float64Array;
    triangles: Uint32Array;
    operands: Int32Array;
    tags: Uint32Array;
    origins: Int32Array;
  } {
    const positions = new Float64Array(3 * this.vertexCount);
    this.blocks.reduce((at, block) => (positions.set(block, at), at + block.length), 0);
    return {
      positions,
      triangles: Uint32Array.from(this.triangles.view()),
      operands: this.operands.toArray(),
      tags: Uint32Array.from(this.tags.view()),
      origins: this.origins.toArray(),
    };
  }
}
