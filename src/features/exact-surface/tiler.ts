// Once the sides of a triangle are edges of the mesh, it is tiled from them inward by splitting the edges that pierce it.
import { IntList, grown } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { orient } from '../../../kernel/predicates.js';
import type { Operations } from '../../stages/improve/operations.js';
import type { Segments } from './segments.js';
import type { TilingGuard } from './tiling-guard.js';

export class Tiler {
  /** Three vertices and a triangle for each tile, which faces as its triangle does. */
  readonly tiles: IntList = new IntList();
  /** The edges, with their triangle, that have a tile on their left. */
  private readonly done: IndexTable = new IndexTable();
  /** By vertex: the last triangle that it was found on, plus one. Rounding has moved it off the plane. */
  private lastOn: Int32Array = new Int32Array(0);

  constructor(
    private readonly operations: Operations,
    private readonly guard: TilingGuard,
    private readonly triangles: Int32Array,
    private readonly segments: Segments,
  ) {}

  /** Returns false if doubles are too coarse for it. No later triangle disturbs the tiles, since none crosses them. */
  tile(triangle: number): boolean {
    const { done, segments } = this;
    const front: number[] = [];
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const chain = segments.along(side);
      for (let i = 1; i < chain.length; i++) {
        this.mark(chain[i], triangle);
        front.push(chain[i - 1], chain[i]);
      }
    }
    for (let at = 0; at < front.length; at += 2) {
      const u = front[at];
      const v = front[at + 1];
      if (done.get(u, v, triangle) >= 0) continue;
      const w = this.apexOn(u, v, triangle);
      const tile = this.tiles.length;
      if (w < 0 || done.claim(v, w, triangle, tile) !== tile || done.claim(w, u, triangle, tile) !== tile) return false;
      done.claim(u, v, triangle, tile);
      this.tiles.push4(u, v, w, triangle);
      if (!segments.has(w, v)) front.push(w, v);
      if (!segments.has(u, w)) front.push(u, w);
    }
    return true;
  }

  /** The third corner of the tile left of uv: where the ring around that edge rises through the triangle. Else -1. */
  private apexOn(u: number, v: number, triangle: number): number {
    const { operations, guard } = this;
    const { mesh, ring } = operations;
    const tet = mesh.findEdge(Math.max(u, v), Math.min(u, v));
    if (tet < 0) return -1;
    ring.gather(mesh.slotOf(tet, u), mesh.slotOf(tet, v));
    const { items, length } = ring.vertices;
    for (let i = 1; i < length; i++)
      if (this.lastOn[items[i]] === triangle + 1 && this.sideOf(items[i - 1], triangle) < 0) return items[i];
    for (let i = 1; i < length; i++) {
      const below = items[i - 1];
      const above = items[i];
      if (this.sideOf(below, triangle) >= 0 || this.sideOf(above, triangle) <= 0) continue;
      const depth = -guard.heightOver(triangle, mesh.positions, below);
      const share = depth / (depth + guard.heightOver(triangle, mesh.positions, above));
      const apex = operations.splitEdge(below, above, share, Infinity);
      if (apex < 0 || !guard.holds(triangle, mesh.positions, apex)) return -1;
      this.mark(apex, triangle);
      return apex;
    }
    // Nothing is below where an element as flat as rounding lies under the edge. The tile is then its top.
    for (let i = 1; i < length; i++)
      if (this.lastOn[items[i - 1]] === triangle + 1 && this.sideOf(items[i], triangle) > 0) return items[i - 1];
    return -1;
  }

  private sideOf(vertex: number, triangle: number): number {
    const { triangles: t } = this;
    if (this.lastOn[vertex] === triangle + 1) return 0;
    return orient(this.operations.mesh.positions, t[3 * triangle], t[3 * triangle + 1], t[3 * triangle + 2], vertex);
  }

  private mark(vertex: number, triangle: number): void {
    this.lastOn = grown(this.lastOn, this.operations.mesh.vertexCount);
    this.lastOn[vertex] = triangle + 1;
  }
}
