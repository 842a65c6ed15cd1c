/** The corners of the side opposite each corner of a tetrahedron, anticlockwise seen from outside. */
export const SIDE_CORNERS = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

/** The ends of a tetrahedron's edges, in the order of `midNodes`. */
export const EDGE_CORNERS = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];

/** The vertex at corner `k` of a side. Side `4 t + c` is the one opposite corner `c` of tetrahedron `t`. */
export function sideVertex(tetrahedra: Uint32Array, side: number, k: number): number {
  return tetrahedra[(side & ~3) + SIDE_CORNERS[side & 3][k]];
}

/** Finds the sides of tetrahedra by their three vertices. */
export class SideIndex {
  /** The side that each side lies against, or -1 on the outer boundary. */
  readonly twins: Int32Array;
  private readonly slots: Int32Array;

  constructor(private readonly tetrahedra: Uint32Array) {
    this.twins = new Int32Array(tetrahedra.length).fill(-1);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * tetrahedra.length + 2))).fill(-1);
    for (let side = 0; side < tetrahedra.length; side++) {
      const slot = this.slotOf(
        sideVertex(tetrahedra, side, 0),
        sideVertex(tetrahedra, side, 1),
        sideVertex(tetrahedra, side, 2),
      );
      const twin = this.slots[slot];
      if (twin < 0) {
        this.slots[slot] = side;
      } else {
        this.twins[side] = twin;
        this.twins[twin] = side;
      }
    }
  }

  /** The side that is triangle number `face`, or -1. Of two, it is the one that runs the same way round. */
  find(triangles: Uint32Array, face: number): number {
    const a = triangles[3 * face];
    const b = triangles[3 * face + 1];
    const side = this.slots[this.slotOf(a, b, triangles[3 * face + 2])];
    if (side < 0 || this.twins[side] < 0) return side;
    for (let k = 0; k < 3; k++) {
      if (sideVertex(this.tetrahedra, side, k) === a && sideVertex(this.tetrahedra, side, (k + 1) % 3) === b)
        return side;
    }
    return this.twins[side];
  }

  private slotOf(a: number, b: number, c: number): number {
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const sum = a + b + c;
    const hash = Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b) ^ Math.imul(sum, 0xc2b2ae35);
    const mask = this.slots.length - 1;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const side = this.slots[slot];
      if (side < 0) return slot;
      const p = sideVertex(this.tetrahedra, side, 0);
      const q = sideVertex(this.tetrahedra, side, 1);
      const r = sideVertex(this.tetrahedra, side, 2);
      if (p + q + r === sum && Math.min(p, q, r) === low && Math.max(p, q, r) === high) return slot;
    }
  }
}

/** The mid-nodes on the edges 01, 12 and 20 of a triangle that is a side of `tetrahedron`. */
export function sideMidNodes(
  tetrahedra: Uint32Array,
  midNodes: Uint32Array,
  tetrahedron: number,
  triangle: Uint32Array,
): number[] {
  const corners = tetrahedra.subarray(4 * tetrahedron, 4 * tetrahedron + 4);
  return [0, 1, 2].map((k) => {
    const ends = [triangle[k], triangle[(k + 1) % 3]];
    const edge = EDGE_CORNERS.findIndex(([p, q]) => ends.includes(corners[p]) && ends.includes(corners[q]));
    return midNodes[6 * tetrahedron + edge];
  });
}
