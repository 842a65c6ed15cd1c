import { IntList, Marks } from '../../../kernel/arrays.js';
import { orient } from '../../../kernel/predicates.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { firstSlot, tetOf } from '../../mesh/faces.js';

/** Finds, exactly, the tetrahedra that a triangle passes through and the faces that it lies on. */
export class Crossings {
  /** After `find`: the tetrahedra whose interior the triangle meets. */
  readonly tets: IntList = new IntList();
  /** After `find`: the slots of the faces that share some area with the triangle, each from behind the triangle. */
  readonly faces: IntList = new IntList();
  private readonly queue: IntList = new IntList();
  private readonly visited: Marks = new Marks();
  private readonly sides: Int32Array = new Int32Array(4);
  private readonly triangle: Int32Array = new Int32Array(4);

  constructor(private readonly mesh: TetMesh) {}

  /** The corner a must be a vertex of the mesh; b and c may be any of the `positions`, which begin with the mesh's. */
  find(positions: Float64Array, a: number, b: number, c: number): void {
    const { mesh, queue, visited, sides, triangle } = this;
    triangle[0] = triangle[3] = a;
    triangle[1] = b;
    triangle[2] = c;
    this.tets.clear();
    this.faces.clear();
    // The tetrahedra that touch the triangle's interior hang together over faces, and one of them has the corner a.
    mesh.star(a, queue);
    visited.reset(mesh.tetCount);
    for (let i = 0; i < queue.length; i++) visited.add(tetOf(queue.items[i]));
    for (let i = 0; i < queue.length; i++) {
      const at = firstSlot(queue.items[i]);
      let above = 0;
      let below = 0;
      for (let k = 0; k < 4; k++) {
        sides[k] = orient(positions, a, b, c, mesh.corners[at + k]);
        if (sides[k] > 0) above++;
        else if (sides[k] < 0) below++;
      }
      if (above === 4 || below === 4 || this.isBeyondASide(positions, at) || this.isBeyondAFace(positions, at))
        continue;
      if (above > 0 && below > 0) this.tets.push(tetOf(at));
      else if (below === 1 && above === 0) this.faces.push(at + sides.indexOf(-1));
      for (let slot = at; slot < at + 4; slot++)
        if (mesh.neighbours[slot] >= 0 && visited.add(tetOf(mesh.neighbours[slot]))) queue.push(mesh.neighbours[slot]);
    }
  }

  /** Whether the tetrahedron's section by the triangle's plane lies on or beyond one side of the triangle. */
  private isBeyondASide(p: Float64Array, at: number): boolean {
    const { sides, triangle } = this;
    const { corners } = this.mesh;
    nextSide: for (let side = 0; side < 3; side++) {
      // The section's corners lie on the edges from a vertex i on or above the plane to a vertex j on or below it.
      for (let i = 0; i < 4; i++)
        for (let j = 0; j < 4; j++)
          if (
            sides[i] > sides[j] &&
            orient(p, triangle[side], triangle[side + 1], corners[at + j], corners[at + i]) > 0
          )
            continue nextSide;
      return true;
    }
    return false;
  }

  /** Whether the triangle's interior lies strictly beyond one face of the tetrahedron. */
  private isBeyondAFace(p: Float64Array, at: number): boolean {
    const { mesh, triangle } = this;
    for (let slot = at; slot < at + 4; slot++) {
      let sum = 0;
      for (let k = 0; k < 3 && sum >= 0; k++) {
        const side = orient(
          p,
          mesh.faceVertex(slot, 0),
          mesh.faceVertex(slot, 1),
          mesh.faceVertex(slot, 2),
          triangle[k],
        );
        sum = side < 0 ? -1 : sum + side;
      }
      if (sum > 0) return true;
    }
    return false;
  }
}
