// The edges of a mesh of triangles. Side k of triangle t runs from its corner k to the next, and is named 3t + k.
import { nextCorner, triangleOf } from '../../kernel/edge-rings.js';
import { IndexTable } from '../../kernel/index-table.js';
import type { TriangleMesh } from '../base/drawing.js';
import { UNNAMED_FACE, distinctLabels } from '../base/labels.js';
import type { Labels } from '../base/types.js';

export class TriangleSides {
  private readonly table: IndexTable;

  constructor(readonly triangles: ArrayLike<number>) {
    this.table = new IndexTable(triangles.length);
    for (let side = 0; side < triangles.length; side++)
      this.table.claim(triangles[side], triangles[nextCorner(side)], 0, side);
  }

  /** The first side that runs from a to b, or -1. */
  from(a: number, b: number): number {
    return this.table.get(a, b, 0);
  }

  /** The same, or else the one from b to a. */
  between(a: number, b: number): number {
    return this.from(a, b) >= 0 ? this.from(a, b) : this.from(b, a);
  }

  endsOf(side: number): [number, number] {
    return [this.triangles[side], this.triangles[nextCorner(side)]];
  }

  /** The side that runs the other way, or -1. */
  twinOf(side: number): number {
    return this.from(this.triangles[nextCorner(side)], this.triangles[side]);
  }
}

/**
 * The `boundary` of some triangles: the outer sides, then the inner ones that are `listed` or part two regions. Each
 * listed edge gives its name, and the others are named for what they part.
 */
export function boundaryOf(
  { triangles, regions }: Pick<TriangleMesh, 'triangles' | 'regions'>,
  listed: Iterable<[a: number, b: number, name: string]>,
): { sides: number[]; boundary: Uint32Array; tags: Labels } {
  const all = new TriangleSides(triangles);
  const names = new Map<number, string>();
  const add = (side: number, name: string): void => {
    if (side >= 0 && !names.has(side) && !names.has(all.twinOf(side))) names.set(side, name);
  };
  const isUsual = (side: number): boolean =>
    all.twinOf(side) >= 0 && regions.ids[triangleOf(side)] === regions.ids[triangleOf(all.twinOf(side))];
  for (const [a, b, name] of listed) if (name) add(all.between(a, b), name);
  for (let side = 0; side < triangles.length; side++)
    if (!isUsual(side)) add(side, all.twinOf(side) < 0 ? UNNAMED_FACE : 'interface');
  const sides = [...names.keys()].sort((a, b) => Number(all.twinOf(a) >= 0) - Number(all.twinOf(b) >= 0));
  const boundary = Uint32Array.from(sides.flatMap((side) => all.endsOf(side)));
  return { sides, boundary, tags: distinctLabels(sides.map((side) => names.get(side)!)) };
}
