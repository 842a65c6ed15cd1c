// Cutting in one missing triangle makes some fifty to a hundred tetrahedra, which must then be classified and cleared away. Most of
// those that the Delaunay mesh lacks can be had by a flip instead.
import { IntList, indicesWhere } from '../../../kernel/arrays.js';
import { nextCorner, previousCorner } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { orient } from '../../../kernel/predicates.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { ConeFlipper, type Kept } from './cone-flip.js';

/** A flip often clears the way for another, so what failed is tried again while this share of it succeeds. */
const PROGRESS = 0.1;

/** Makes faces of as many of the triangles as flips can, and loses none of their edges or faces that the mesh has. Returns how many are still missing. */
export function* recoverFaces(mesh: TetMesh, triangles: Int32Array): Generator<void, number> {
  const isMissing = (t: number): boolean =>
    mesh.findFace(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) < 0;
  let missing = indicesWhere(triangles.length / 3, isMissing);
  if (missing.length === 0) return 0;
  const recovery = new Recovery(mesh, triangles);
  for (let before = Infinity; missing.length < (1 - PROGRESS) * before;) {
    before = missing.length;
    missing = missing.filter((t) => isMissing(t) && !recovery.recover(t));
    yield;
  }
  mesh.compact();
  return missing.length;
}

class Recovery implements Kept {
  private readonly edges: IndexTable;
  private readonly faces: IndexTable;
  private readonly flipper: ConeFlipper;
  private readonly star: IntList = new IntList();

  constructor(
    private readonly mesh: TetMesh,
    private readonly triangles: Int32Array,
  ) {
    this.edges = new IndexTable(triangles.length / 2);
    this.faces = new IndexTable(triangles.length / 3);
    for (let side = 0; side < triangles.length; side++) {
      const a = triangles[side];
      const b = triangles[nextCorner(side)];
      this.edges.claim(Math.min(a, b), Math.max(a, b), 0, side);
      if (side % 3 === 0) this.faces.claimUnordered(a, b, triangles[side + 2], side);
    }
    this.flipper = new ConeFlipper(mesh, this);
  }

  hasEdge(a: number, b: number): boolean {
    return this.edges.get(Math.min(a, b), Math.max(a, b), 0) >= 0;
  }

  hasFace(a: number, b: number, c: number): boolean {
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    return this.faces.get(low, a + b + c - low - high, high) >= 0;
  }

  /** Tries for a triangle's edges, and then for the triangle. Returns whether it is a face now. */
  recover(t: number): boolean {
    const { mesh, triangles } = this;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const a = triangles[side];
      const b = triangles[nextCorner(side)];
      if (mesh.findEdge(a, b) < 0 && !this.join(a, b, b) && !this.join(b, a, a)) return false;
    }
    if (mesh.findFace(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) >= 0) return true;
    for (let side = 3 * t; side < 3 * t + 3; side++)
      if (this.join(triangles[side], triangles[nextCorner(side)], triangles[previousCorner(side)])) return true;
    return false;
  }

  /** Joins a vertex to the edge ab, or to the vertex a if that is b too. */
  private join(apex: number, a: number, b: number): boolean {
    const { mesh, star } = this;
    const { corners, positions } = mesh;
    mesh.star(a, star);
    // The way to the apex starts in the tetrahedron that has it before all its faces on the edge, or at the vertex.
    nextTet: for (let i = 0; i < star.length; i++) {
      const slot = star.items[i];
      if (mesh.slotOf(tetOf(slot), b) < 0) continue;
      for (let k = 1; k < 4; k++) {
        const face = otherSlot(slot, k);
        if (corners[face] === b) continue;
        if (
          orient(
            positions,
            apex,
            corners[otherSlot(face, 1)],
            corners[otherSlot(face, 2)],
            corners[otherSlot(face, 3)],
          ) < 0
        )
          continue nextTet;
      }
      return this.flipper.flip(apex, tetOf(slot));
    }
    return false;
  }
}
