// Meshes of several kinds of cell. Side k of cell c is named by the number 6c + k.
import { IndexTable } from '../../kernel/index-table.js';
import type { VolumeMesh } from '../base/types.js';

export type CellShape = 'tetrahedron' | 'prism' | 'pyramid' | 'hexahedron';

/** The arrays that hold cells, in the order in which cells are numbered. */
export const CELL_ARRAYS = {
  tetrahedron: 'tetrahedra',
  prism: 'prisms',
  pyramid: 'pyramids',
  hexahedron: 'hexahedra',
} as const;
export const CELL_SHAPES = Object.keys(CELL_ARRAYS) as CellShape[];

export const CELL_CORNERS: Record<CellShape, number> = { tetrahedron: 4, prism: 6, pyramid: 5, hexahedron: 8 };

/** The corners of each side, anticlockwise seen from outside. A tetrahedron's are those of `faceSlot`. */
// prettier-ignore
export const CELL_SIDES: Record<CellShape, number[][]> = {
  tetrahedron: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
  prism: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  pyramid: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  hexahedron: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
};

/** Each corner with its three neighbours. The Jacobian there is positive if they make a right-handed tetrahedron. */
// prettier-ignore
export const CORNER_TETRAHEDRA: Record<CellShape, number[][]> = {
  tetrahedron: [[0, 1, 2, 3]],
  prism: [[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]],
  pyramid: [[0, 1, 3, 4], [1, 2, 0, 4], [2, 3, 1, 4], [3, 0, 2, 4]],
  hexahedron: [[0, 1, 3, 4], [1, 2, 0, 5], [2, 3, 1, 6], [3, 0, 2, 7], [4, 7, 5, 0], [5, 4, 6, 1], [6, 5, 7, 2], [7, 6, 4, 3]],
};

export type CellArrays = Pick<VolumeMesh, (typeof CELL_ARRAYS)[CellShape]>;

/** The cells of one shape, which are numbered from `first` on. */
export interface CellBlock {
  shape: CellShape;
  corners: Uint32Array;
  first: number;
  count: number;
}

/** Whether a mesh has any cell that is no tetrahedron. */
export function isMixed({ prisms, pyramids, hexahedra }: CellArrays): boolean {
  return Boolean(prisms?.length || pyramids?.length || hexahedra?.length);
}

export function cellOf(side: number): number {
  return Math.floor(side / 6);
}

/** The corners of each face of the boundary, in the order of the tags: triangles, then quadrilaterals. */
export function boundaryLoops(mesh: Pick<VolumeMesh, 'boundary' | 'boundaryQuadrilaterals'>): number[][] {
  const { boundary: t, boundaryQuadrilaterals: q = [] } = mesh;
  const loops: number[][] = [];
  for (let at = 0; at < t.length; at += 3) loops.push([t[at], t[at + 1], t[at + 2]]);
  for (let at = 0; at < q.length; at += 4) loops.push([q[at], q[at + 1], q[at + 2], q[at + 3]]);
  return loops;
}

/** The same loop from its lowest vertex on. */
export function lowestFirst(loop: number[]): number[] {
  const first = loop.indexOf(Math.min(...loop));
  return first === 0 ? loop : loop.map((_, k) => loop[(first + k) % loop.length]);
}

/** Whether two loops of the same vertices run the same way round. */
export function runSameWay(one: number[], other: number[]): boolean {
  return other[(other.indexOf(one[0]) + 1) % other.length] === one[1];
}

/** A hash table from triangles and quadrilaterals, whichever way round they run, to an integer. */
export class LoopTable {
  private readonly triangles: IndexTable;
  /** A quadrilateral's two diagonals are numbered, and it is keyed by those numbers. */
  private readonly diagonals: IndexTable = new IndexTable();
  private readonly quadrilaterals: IndexTable = new IndexTable();
  private diagonalCount: number = 0;

  constructor(expected: number) {
    this.triangles = new IndexTable(expected);
  }

  /** The value under a loop, or -1. */
  get(loop: number[]): number {
    const [a, b, c, d] = loop;
    if (loop.length === 3) {
      const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
      return this.triangles.get(low, a + b + c - low - high, high);
    }
    const one = this.diagonals.get(Math.min(a, c), Math.max(a, c), 0);
    const other = this.diagonals.get(Math.min(b, d), Math.max(b, d), 0);
    return one < 0 || other < 0 ? -1 : this.quadrilaterals.get(Math.min(one, other), Math.max(one, other), 0);
  }

  /** The value under a loop; if there is none yet, stores `value` and returns that. */
  claim(loop: number[], value: number): number {
    if (loop.length === 3) return this.triangles.claimUnordered(loop[0], loop[1], loop[2], value);
    const [one, other] = [this.diagonal(loop[0], loop[2]), this.diagonal(loop[1], loop[3])];
    return this.quadrilaterals.claim(Math.min(one, other), Math.max(one, other), 0, value);
  }

  private diagonal(a: number, b: number): number {
    return this.diagonals.claim(Math.min(a, b), Math.max(a, b), 0, this.diagonalCount++);
  }
}

/** All the cells of a mesh under one numbering. */
export class Cells {
  /** One for each shape that occurs. */
  readonly blocks: CellBlock[] = [];
  readonly count: number = 0;

  constructor(mesh: CellArrays) {
    for (const shape of CELL_SHAPES) {
      const corners = mesh[CELL_ARRAYS[shape]];
      if (!corners?.length) continue;
      const count = corners.length / CELL_CORNERS[shape];
      this.blocks.push({ shape, corners, first: this.count, count });
      this.count += count;
    }
  }

  blockOf(cell: number): CellBlock {
    let at = this.blocks.length - 1;
    while (this.blocks[at].first > cell) at--;
    return this.blocks[at];
  }

  cornersOf(cell: number): Uint32Array {
    const { shape, corners, first } = this.blockOf(cell);
    return corners.subarray(CELL_CORNERS[shape] * (cell - first), CELL_CORNERS[shape] * (cell - first + 1));
  }

  /** The vertices of a side, anticlockwise seen from outside its cell. */
  loopOf(side: number): number[] {
    const cell = cellOf(side);
    const { shape, corners, first } = this.blockOf(cell);
    const at = CELL_CORNERS[shape] * (cell - first);
    const k = CELL_SIDES[shape][side - 6 * cell];
    const [a, b, c] = [corners[at + k[0]], corners[at + k[1]], corners[at + k[2]]];
    return k.length === 3 ? [a, b, c] : [a, b, c, corners[at + k[3]]];
  }

  forEachSide(visit: (side: number) => void): void {
    for (const { shape, first, count } of this.blocks)
      for (let cell = first; cell < first + count; cell++)
        for (let k = 0; k < CELL_SIDES[shape].length; k++) visit(6 * cell + k);
  }

  /** For each side the same face as a side of the cell beyond it, or -1. */
  findTwins(): Int32Array {
    const twins = new Int32Array(6 * this.count).fill(-1);
    const table = new LoopTable(2 * this.count);
    this.forEachSide((side) => {
      const other = table.claim(this.loopOf(side), side);
      if (other === side) return;
      twins[side] = other;
      twins[other] = side;
    });
    return twins;
  }

  /** The side that each loop is, or -1. Of the two at an inner face, it is the one that runs as the loop does. */
  findSides(loops: number[][]): Int32Array {
    const table = new LoopTable(loops.length);
    const firstAlike = loops.map((loop, face) => table.claim(loop, face));
    const sides = new Int32Array(loops.length).fill(-1);
    this.forEachSide((side) => {
      const loop = this.loopOf(side);
      const face = table.get(loop);
      if (face >= 0 && (sides[face] < 0 || runSameWay(loop, loops[face]))) sides[face] = side;
    });
    return Int32Array.from(firstAlike, (face) => sides[face]);
  }
}
