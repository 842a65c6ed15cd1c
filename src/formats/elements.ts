import { IntList, Marks } from '../../kernel/arrays.js';
import { type TriangleMesh, isPlanar, orderOf } from '../base/drawing.js';
import { type Group, groupsOf } from '../base/labels.js';
import type { Labels, VolumeMesh } from '../base/types.js';
import { CELL_CORNERS, type CellShape, Cells } from '../mesh/cells.js';

/** A shape, and for a quadratic element its number of nodes. */
export type ElementType = PlanarType | CellShape | 'triangle' | 'quadrilateral' | 'triangle6' | 'tetrahedron10';
type PlanarType = 'line' | 'line3' | 'line4' | 'triangle10';

/** What a format that also holds meshes of the plane is given. */
export type AnyMesh = VolumeMesh | (TriangleMesh & { space?: undefined; periodic?: undefined });

/** The elements of one type, which are numbered from `first` on. */
export interface ElementBlock {
  type: ElementType;
  first: number;
  count: number;
  /** The nodes of one element, mid-nodes included. */
  size: number;
  cornerCount: number;
  corners: Uint32Array;
  midNodes?: Uint32Array;
}

/** The elements that share a label and a type. */
export interface Run extends Group {
  block: ElementBlock;
}

/** The cells or the boundary faces of a mesh, as writers see them. */
export class Elements {
  /** One for each type that occurs. */
  readonly blocks: ElementBlock[] = [];
  readonly count: number = 0;
  private readonly seen: Marks = new Marks();

  private constructor(
    readonly dimension: 1 | 2 | 3,
    blocks: Pick<ElementBlock, 'type' | 'cornerCount' | 'corners' | 'midNodes'>[],
    readonly labels: Labels,
    private readonly vertexCount: number,
  ) {
    for (const block of blocks) {
      const count = block.corners.length / block.cornerCount;
      if (count === 0) continue;
      const size = block.cornerCount + (block.midNodes?.length ?? 0) / count;
      this.blocks.push({ ...block, first: this.count, count, size });
      this.count += count;
    }
  }

  static cells(mesh: AnyMesh): Elements {
    if (isPlanar(mesh)) {
      const type = (['triangle', 'triangle6', 'triangle10'] as const)[orderOf(mesh) - 1];
      const block = { type, cornerCount: 3, corners: mesh.triangles, midNodes: mesh.midNodes?.triangles };
      const quadrilaterals = {
        type: 'quadrilateral' as const,
        cornerCount: 4,
        corners: mesh.quadrilaterals ?? new Uint32Array(0),
      };
      return new Elements(2, [block, quadrilaterals], mesh.regions, mesh.positions.length / 3);
    }
    const midNodes = mesh.midNodes?.tetrahedra;
    const blocks = new Cells(mesh).blocks.map(({ shape, corners }) => ({
      type: midNodes ? ('tetrahedron10' as const) : shape,
      cornerCount: CELL_CORNERS[shape],
      corners,
      midNodes,
    }));
    return new Elements(3, blocks, mesh.regions, mesh.positions.length / 3);
  }

  static faces(mesh: AnyMesh): Elements {
    const midNodes = mesh.midNodes?.boundary;
    if (isPlanar(mesh)) {
      const type = (['line', 'line3', 'line4'] as const)[orderOf(mesh) - 1];
      const block = { type, cornerCount: 2, corners: mesh.boundary, midNodes };
      return new Elements(1, [block], mesh.tags, mesh.positions.length / 3);
    }
    return new Elements(
      2,
      [
        { type: midNodes ? 'triangle6' : 'triangle', cornerCount: 3, corners: mesh.boundary, midNodes },
        { type: 'quadrilateral', cornerCount: 4, corners: mesh.boundaryQuadrilaterals ?? new Uint32Array(0) },
      ],
      mesh.tags,
      mesh.positions.length / 3,
    );
  }

  /** Triangles on vertices whose positions are not at hand. */
  static triangles(corners: Uint32Array, labels: Labels, vertexCount: number): Elements {
    return new Elements(2, [{ type: 'triangle', cornerCount: 3, corners }], labels, vertexCount);
  }

  blockOf(element: number): ElementBlock {
    let at = this.blocks.length - 1;
    while (this.blocks[at].first > element) at--;
    return this.blocks[at];
  }

  /** The vertex at node `k`: first the corners, then the mid-nodes in the order of `VolumeMesh.midNodes`. */
  node(element: number, k: number): number {
    const { first, size, cornerCount, corners, midNodes } = this.blockOf(element);
    if (k < cornerCount) return corners[cornerCount * (element - first) + k];
    return midNodes![(size - cornerCount) * (element - first) + k - cornerCount];
  }

  /** The nodes of one element, numbered from 1. */
  nodeNumbers(element: number): number[] {
    return Array.from({ length: this.blockOf(element).size }, (_, k) => this.node(element, k) + 1);
  }

  /** Some elements by type. */
  byType(elements: number[]): { block: ElementBlock; items: number[] }[] {
    if (this.blocks.length === 1) return [{ block: this.blocks[0], items: elements }];
    return this.blocks
      .map((block) => ({ block, items: elements.filter((element) => this.blockOf(element) === block) }))
      .filter(({ items }) => items.length > 0);
  }

  /** All the elements by label, and within each label by type. */
  runs(): Run[] {
    return groupsOf(this.labels).flatMap((group) => this.byType(group.items).map((run) => ({ ...group, ...run })));
  }

  /** The distinct vertices at the nodes of some elements, in the order in which they come. */
  verticesOf(elements: number[]): Int32Array {
    const { seen } = this;
    const vertices = new IntList();
    seen.reset(this.vertexCount);
    for (const element of elements)
      for (let k = 0, { size } = this.blockOf(element); k < size; k++)
        if (seen.add(this.node(element, k))) vertices.push(this.node(element, k));
    return vertices.view();
  }

  /** The distinct nodes of some elements, numbered from 1, in rising order. */
  nodeSet(elements: number[]): number[] {
    return Array.from(this.verticesOf(elements).sort(), (vertex) => vertex + 1);
  }
}
