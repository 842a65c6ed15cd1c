import { IntList, Marks } from '../../../kernel/arrays.js';
import { otherSlot } from '../../mesh/faces.js';
import { sortByGroup } from '../../parallel/groups.js';
import { WorkerPool } from '../../parallel/worker-pool.js';

/** Which vertices of some tetrahedra share an edge. */
export class VertexGraph {
  private readonly starts: Int32Array;
  private readonly items: IntList = new IntList();

  constructor(tetrahedra: ArrayLike<number>, vertexCount: number) {
    const { members, starts } = sortByGroup(Int32Array.from(tetrahedra), vertexCount, new WorkerPool(1));
    const seen = new Marks();
    this.starts = new Int32Array(vertexCount + 1);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      seen.reset(vertexCount);
      for (let i = starts[vertex]; i < starts[vertex + 1]; i++)
        for (let k = 1; k < 4; k++) {
          const other = tetrahedra[otherSlot(members[i], k)];
          if (seen.add(other)) this.items.push(other);
        }
      this.starts[vertex + 1] = this.items.length;
    }
  }

  neighboursOf(vertex: number): Int32Array {
    return this.items.items.subarray(this.starts[vertex], this.starts[vertex + 1]);
  }
}
