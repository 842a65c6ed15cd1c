import { IntList, Marks } from '../../kernel/arrays.js';
import type { Labels, VolumeMesh } from '../base/types.js';

/** The tetrahedra or the boundary faces of a mesh, as writers see them. */
export class Elements {
  readonly count: number;
  /** The nodes of one element, mid-nodes included. */
  readonly size: number;
  private readonly seen: Marks = new Marks();

  private constructor(
    readonly dimension: 2 | 3,
    private readonly corners: Uint32Array,
    private readonly midNodes: Uint32Array | undefined,
    readonly labels: Labels,
    private readonly vertexCount: number,
  ) {
    this.count = corners.length / (dimension + 1);
    this.size = dimension + 1 + (midNodes ? 3 * (dimension - 1) : 0);
  }

  static tetrahedra(mesh: VolumeMesh): Elements {
    return new Elements(3, mesh.tetrahedra, mesh.midNodes?.tetrahedra, mesh.regions, mesh.positions.length / 3);
  }

  static faces(mesh: VolumeMesh): Elements {
    return new Elements(2, mesh.boundary, mesh.midNodes?.boundary, mesh.tags, mesh.positions.length / 3);
  }

  /** The vertex at node `k`: first the corners, then the mid-nodes in the order of `VolumeMesh.midNodes`. */
  node(element: number, k: number): number {
    const cornerCount = this.dimension + 1;
    if (k < cornerCount) return this.corners[cornerCount * element + k];
    return this.midNodes![(this.size - cornerCount) * element + k - cornerCount];
  }

  /** The nodes of one element, numbered from 1. */
  nodeNumbers(element: number): number[] {
    return Array.from({ length: this.size }, (_, k) => this.node(element, k) + 1);
  }

  /** The distinct vertices at the nodes of some elements, in the order in which they come. */
  verticesOf(elements: number[]): Int32Array {
    const { size, seen } = this;
    const vertices = new IntList();
    seen.reset(this.vertexCount);
    for (let i = 0; i < elements.length; i++)
      for (let k = 0; k < size; k++) if (seen.add(this.node(elements[i], k))) vertices.push(this.node(elements[i], k));
    return vertices.view();
  }

  /** The distinct nodes of some elements, numbered from 1, in rising order. */
  nodeSet(elements: number[]): number[] {
    return Array.from(this.verticesOf(elements).sort(), (vertex) => vertex + 1);
  }
}
